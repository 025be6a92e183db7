//! The search loop.

use treize_unify::{Halt, Hint, Key, Mark, Record, Scope, Store, Term, Terms};

use crate::clause::{ClauseId, Goal, Step};
use crate::derivation::{Derivation, Log};
use crate::head::Matcher;
use crate::hypotheses::{Hypotheses, Hypothesis, HypothesisCursor};
use crate::index::RuleCursor;
use crate::program::{FamilyId, Program};
use crate::template::Template;

/// What a search keeps of how it got to a solution.
#[derive(Copy, Clone, PartialEq, Eq)]
pub enum Evidence {
    /// Nothing, which is faster and lets a deterministic run free its past.
    None,
    /// Enough for [`Search::derivation`].
    Derivation,
}

/// What to do once the present goal is solved.
///
/// A frame is a record labelled with its clause. It links to the frame to go on with after it,
/// whose `next` is its number, and to its scope and hypotheses. Its terms are its slots.
#[derive(Copy, Clone)]
struct Continuation {
    frame: Record,
    /// The premise to run, or for a cut, the number of choices to keep.
    next: u32,
}

/// The label of a frame that commits to the solution just found.
const CUT: u32 = (1 << 28) - 1;

/// The registers that a choice saves.
#[derive(Copy, Clone)]
struct State {
    family: FamilyId,
    continuation: Continuation,
    scope: Scope,
    log: Log,
}

#[derive(Copy, Clone)]
struct Cursor {
    hypotheses: HypothesisCursor,
    rules: RuleCursor,
}

/// A goal that has another clause to try.
struct Choice {
    mark: Mark,
    state: State,
    hypotheses: Hypothesis,
    cursor: Cursor,
    /// Where its arguments start in `saved`.
    arguments: usize,
}

/// The heap may grow by this many words between collections, which fits a cache.
const NURSERY: usize = 1 << 17;
const MOST_CHOICES: usize = 1 << 24;

/// A search in progress. It leaves each solution in the store, as the bindings of its goal.
pub struct Search {
    evidence: Evidence,
    /// The query, until the search starts.
    query: Option<Goal>,
    state: State,
    arguments: Vec<Term>,
    keys: Vec<Key>,
    matcher: Matcher,
    hypotheses: Hypotheses,
    choices: Vec<Choice>,
    saved: Vec<Term>,
    collect_at: usize,
}

impl Search {
    /// Sets out to inhabit the closed type `goal`. The program must be prepared.
    pub fn new(program: &mut Program, store: &mut Store, goal: Term, evidence: Evidence) -> Search {
        let query = program.compile_goal(store, goal, 0);
        let mut matcher = Matcher::default();
        matcher.typed = evidence == Evidence::Derivation;
        store.set_typed(matcher.typed);
        // The caller's terms are old from here on, so no collection moves them.
        store.mark();
        Search {
            evidence,
            state: State {
                family: query.family,
                continuation: Continuation {
                    frame: Record::NONE,
                    next: 0,
                },
                scope: Scope::EMPTY,
                log: Log::EMPTY,
            },
            query: Some(query),
            arguments: Vec::new(),
            keys: Vec::new(),
            matcher,
            hypotheses: Hypotheses::default(),
            choices: Vec::new(),
            saved: Vec::new(),
            collect_at: NURSERY,
        }
    }

    /// Finds the next solution, if there is one.
    pub fn next(&mut self, program: &Program, store: &mut Store) -> bool {
        let mut cursor = match self.query.take() {
            Some(query) => Some(self.call(program, store, &query)),
            None => self.backtrack(program, store),
        };
        while let Some(from) = cursor {
            cursor = match self.resolve(program, store, from) {
                Some(clause) => match self.proceed(program, store, clause) {
                    Some(goal) => Some(self.call(program, store, goal)),
                    None => return true,
                },
                None => self.backtrack(program, store),
            };
        }
        false
    }

    /// The proof of the present solution, if the search keeps that evidence.
    pub fn derivation(&self, program: &Program, store: &mut Store) -> Option<Derivation> {
        self.state.log.replay(program, store)
    }

    /// Makes `goal`, over the present slots, the present goal.
    #[inline]
    fn call(&mut self, program: &Program, store: &mut Store, goal: &Goal) -> Cursor {
        store.poll();
        self.matcher.slots.truncate(goal.visible);
        for step in &goal.steps {
            self.extend_context(program, store, step);
        }
        self.arguments.clear();
        for template in &goal.arguments {
            self.arguments
                .push(template.build(store, &self.matcher.slots));
        }
        self.state.family = goal.family;
        let family = &program.families[goal.family.0 as usize];
        if family.deterministic {
            self.cut_afterwards(store);
        }
        if store.young_size() > self.collect_at {
            self.collect_garbage(program, store);
        }
        let subject = || {
            self.arguments
                .get(family.subject)
                .map_or(Key::ANY, |&it| key(store, it))
        };
        Cursor {
            hypotheses: self.hypotheses.cursor(goal.family, subject),
            rules: RuleCursor::default(),
        }
    }

    fn extend_context(&mut self, program: &Program, store: &mut Store, step: &Step) {
        let slots = &mut self.matcher.slots;
        let (hint, mut ty) = match *step {
            Step::Parameter(hint, ty) => (hint, ty),
            Step::Assume { ty, .. } => (Hint::default(), ty),
        };
        if self.evidence == Evidence::Derivation {
            ty = store.instantiate(ty, slots);
        }
        let (scope, parameter) = store.extend(self.state.scope, hint, ty);
        self.state.scope = scope;
        let Step::Assume {
            clause, captures, ..
        } = step
        else {
            return slots.push(parameter);
        };
        let captured: Terms = captures.iter().map(|slot| slots[slot.0 as usize]).collect();
        let compiled = &program.clauses[clause.0 as usize];
        let subject = compiled
            .head
            .get(program.families[compiled.family.0 as usize].subject);
        let key = subject.map_or(Key::ANY, |subject| match *subject {
            Template::Slot(slot) => captured
                .get(slot.0 as usize)
                .map_or(Key::ANY, |&it| key(store, it)),
            _ => subject.key(store),
        });
        let hypothesis = Hypothesis::new(
            store,
            *clause,
            key,
            self.hypotheses.present(),
            scope,
            &captured,
        );
        self.hypotheses.push(program, store, hypothesis);
    }

    /// A cut that comes next anyway cuts at least as much, so a tail call stays one.
    fn cut_afterwards(&mut self, store: &mut Store) {
        let Continuation { frame, next } = self.state.continuation;
        if store.label(frame) != CUT {
            self.state.continuation = Continuation {
                frame: store.record(CUT, next, [frame], &[]),
                next: self.choices.len() as u32,
            };
        }
    }

    /// Unifies the present goal with the first clause from `cursor` on that it may match, and
    /// leaves a choice if it may match another.
    #[inline]
    fn resolve(
        &mut self,
        program: &Program,
        store: &mut Store,
        mut cursor: Cursor,
    ) -> Option<ClauseId> {
        let index = &program.families[self.state.family.0 as usize].index;
        if self.keys.len() < self.arguments.len() {
            self.keys.resize(self.arguments.len(), Key::ANY);
        }
        for &position in &index.watched {
            self.arguments[position] = store.resolve(self.arguments[position]);
            self.keys[position] = store.key(self.arguments[position]);
        }
        let rules = index.candidates(&self.keys);
        let next = |cursor: &mut Cursor| loop {
            let (hypothesis, id) = match self.hypotheses.next(&mut cursor.hypotheses) {
                Some(hypothesis) => (hypothesis, hypothesis.clause(store)),
                None => (Hypothesis::NONE, cursor.rules.next(rules)?),
            };
            if program.clauses[id.0 as usize].admits(&self.keys) {
                return Some((hypothesis, id));
            }
        };
        let (hypothesis, id) = next(&mut cursor)?;
        if next(&mut cursor.clone()).is_some() {
            self.push_choice(store, cursor);
        }
        self.matcher.slots.clear();
        if hypothesis != Hypothesis::NONE {
            self.matcher
                .slots
                .extend_from_slice(hypothesis.captured(store));
        }
        let clause = &program.clauses[id.0 as usize];
        if !self
            .matcher
            .unify(store, self.state.scope, clause, &self.arguments)
        {
            return None;
        }
        if self.evidence == Evidence::Derivation {
            let State { log, scope, .. } = self.state;
            self.state.log = log.push(store, id, hypothesis, scope, &self.matcher.slots);
        }
        Some(id)
    }

    /// The next goal after the head of `id` has matched, with its slots and context in place.
    #[inline]
    fn proceed<'p>(
        &mut self,
        program: &'p Program,
        store: &mut Store,
        id: ClauseId,
    ) -> Option<&'p Goal> {
        let premises = &program.clauses[id.0 as usize].premises;
        if premises.len() > 1 {
            let Continuation { frame, next } = self.state.continuation;
            let links = [frame, self.state.scope.0, self.hypotheses.present().0];
            let frame = store.record(id.0, next, links, &self.matcher.slots);
            self.state.continuation = Continuation { frame, next: 1 };
        }
        premises.first().or_else(|| self.resume(program, store))
    }

    /// Goes on with the continuation. A last premise runs without its frame.
    #[inline]
    fn resume<'p>(&mut self, program: &'p Program, store: &mut Store) -> Option<&'p Goal> {
        loop {
            let Continuation { frame, next } = self.state.continuation;
            if frame == Record::NONE {
                return None;
            }
            self.state.continuation = Continuation {
                frame: store.link(frame, 0),
                next: store.number(frame),
            };
            if store.label(frame) == CUT {
                self.cut(store, next as usize);
                continue;
            }
            let premises = &program.clauses[store.label(frame) as usize].premises;
            if next as usize + 1 < premises.len() {
                self.state.continuation = Continuation {
                    frame,
                    next: next + 1,
                };
            }
            self.state.scope = Scope(store.link(frame, 1));
            self.hypotheses
                .switch(program, store, Hypothesis(store.link(frame, 2)));
            self.matcher.slots.clear();
            self.matcher.slots.extend_from_slice(store.terms(frame, 3));
            return Some(&premises[next as usize]);
        }
    }

    fn push_choice(&mut self, store: &mut Store, cursor: Cursor) {
        if self.choices.len() == MOST_CHOICES {
            Halt::Memory(MOST_CHOICES * size_of::<Choice>()).raise();
        }
        self.choices.push(Choice {
            mark: store.mark(),
            state: self.state,
            hypotheses: self.hypotheses.present(),
            cursor,
            arguments: self.saved.len(),
        });
        self.saved.extend_from_slice(&self.arguments);
    }

    /// Returns to the newest goal that has another clause to try.
    #[inline]
    fn backtrack(&mut self, program: &Program, store: &mut Store) -> Option<Cursor> {
        let choice = self.choices.pop()?;
        self.hypotheses.switch(program, store, choice.hypotheses);
        store.undo(choice.mark);
        store.commit(choice.mark);
        self.state = choice.state;
        self.arguments.clear();
        self.arguments.extend(self.saved.drain(choice.arguments..));
        Some(choice.cursor)
    }

    /// Drops all but the oldest `kept` choices.
    fn cut(&mut self, store: &mut Store, kept: usize) {
        if let Some(oldest) = self.choices.get(kept) {
            store.commit(oldest.mark);
            self.saved.truncate(oldest.arguments);
            self.choices.truncate(kept);
        }
    }

    /// Between goals, the registers are the only roots: what a choice holds is older than it.
    #[cold]
    fn collect_garbage(&mut self, program: &Program, store: &mut Store) {
        let State {
            continuation,
            scope,
            log,
            ..
        } = &mut self.state;
        let mut hypotheses = self.hypotheses.present();
        self.hypotheses.switch(program, store, Hypothesis::NONE);
        let mut registers = [
            &mut continuation.frame,
            &mut scope.0,
            &mut log.0,
            &mut hypotheses.0,
        ];
        self.arguments
            .extend(registers.iter().map(|register| Term::from(**register)));
        store.collect_garbage(&mut self.arguments);
        let moved = self
            .arguments
            .drain(self.arguments.len() - registers.len()..);
        for (register, root) in registers.iter_mut().zip(moved) {
            **register = root.into();
        }
        self.hypotheses.switch(program, store, hypotheses);
        self.collect_at = NURSERY + 3 * store.young_size();
    }
}

fn key(store: &mut Store, term: Term) -> Key {
    let term = store.resolve(term);
    store.key(term)
}
