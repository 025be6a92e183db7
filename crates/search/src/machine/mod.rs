//! The search loop.

mod choices;
mod context;
mod frames;

use std::ops::ControlFlow;

use treize_unify::{Key, Scope, Store, Term};

pub(crate) use self::choices::Bookmark;
use self::choices::Choice;
use self::frames::Continuation;
use crate::clause::{ClauseId, Goal};
use crate::derivation::{Derivation, Log};
use crate::head::Matcher;
use crate::hypotheses::{Hypotheses, Hypothesis, HypothesisCursor};
use crate::index::RuleCursor;
use crate::observer::Nobody;
use crate::program::{FamilyId, Program};
use crate::{CallNumber, Observer, Used};

/// Where a run of the search stopped.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// At a solution.
    Solved,
    /// There is no further solution.
    Exhausted,
    /// At a call, as the observer asked.
    Paused,
}

/// How the next run begins, if not by backtracking.
enum Start {
    Query(Goal),
    Paused(Cursor),
}

/// What a search keeps of how it got to a solution.
#[derive(Copy, Clone, PartialEq, Eq)]
pub enum Evidence {
    /// Nothing, which is faster and lets a deterministic run free its past.
    None,
    /// Enough for [`Search::derivation`].
    Derivation,
}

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

/// The heap may grow by this many words between collections, which fits a cache.
const NURSERY: usize = 1 << 17;

/// A search in progress. It leaves each solution in the store, as the bindings of its goal.
pub struct Search {
    evidence: Evidence,
    start: Option<Start>,
    /// How many goals an observer has been told of.
    calls: u32,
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
                continuation: Continuation::DONE,
                scope: Scope::EMPTY,
                log: Log::EMPTY,
            },
            start: Some(Start::Query(query)),
            calls: 0,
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
        self.run(program, store, &mut Nobody) == Stop::Solved
    }

    /// Goes on, and tells `observer` of each step. A search is observed throughout or not at all.
    pub fn run<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        observer: &mut O,
    ) -> Stop {
        let mut next = match self.start.take() {
            Some(Start::Query(query)) => self.call(program, store, &query, observer),
            Some(Start::Paused(cursor)) => ControlFlow::Continue(cursor),
            None => self.retreat(program, store),
        };
        loop {
            let cursor = match next {
                ControlFlow::Continue(cursor) => cursor,
                ControlFlow::Break(stop) => return stop,
            };
            next = match self.resolve(program, store, cursor, observer) {
                Some(clause) => match self.proceed(program, store, clause, observer) {
                    Some(goal) => self.call(program, store, goal, observer),
                    None => return Stop::Solved,
                },
                None => self.retreat(program, store),
            };
        }
    }

    #[inline]
    fn retreat(&mut self, program: &Program, store: &mut Store) -> ControlFlow<Stop, Cursor> {
        self.backtrack(program, store)
            .map_or(ControlFlow::Break(Stop::Exhausted), ControlFlow::Continue)
    }

    /// The proof of the present solution, if the search keeps that evidence.
    pub fn derivation(&self, program: &Program, store: &mut Store) -> Option<Derivation> {
        self.state.log.replay(program, store)
    }

    /// Makes `goal`, over the present slots, the present goal.
    #[inline]
    fn call<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        goal: &Goal,
        observer: &mut O,
    ) -> ControlFlow<Stop, Cursor> {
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
        let cursor = self.cursor(program, store);
        if observer.is_active() {
            let call = self.announce(program, store);
            if observer.call(store, call).is_break() {
                self.start = Some(Start::Paused(cursor));
                return ControlFlow::Break(Stop::Paused);
            }
        }
        ControlFlow::Continue(cursor)
    }

    /// The first clause for the present goal.
    #[inline]
    fn cursor(&self, program: &Program, store: &mut Store) -> Cursor {
        let subject = || {
            let subject = program.families[self.state.family.0 as usize].subject;
            self.arguments
                .get(subject)
                .map_or(Key::ANY, |&it| key(store, it))
        };
        Cursor {
            hypotheses: self.hypotheses.cursor(self.state.family, subject),
            rules: RuleCursor::default(),
        }
    }

    /// Unifies the present goal with the first clause from `cursor` on that it may match, and
    /// leaves a choice if it may match another.
    #[inline]
    fn resolve<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        mut cursor: Cursor,
        observer: &mut O,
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
        let matched = self
            .matcher
            .unify(store, self.state.scope, clause, &self.arguments);
        if observer.is_active() {
            let used = clause
                .rule
                .map_or_else(|| Used::Hypothesis(hypothesis.level(store)), Used::Rule);
            observer.attempt(
                store,
                CallNumber(self.state.continuation.next),
                used,
                matched,
            );
        }
        if !matched {
            return None;
        }
        if self.evidence == Evidence::Derivation {
            let State { log, scope, .. } = self.state;
            self.state.log = log.push(store, id, hypothesis, scope, &self.matcher.slots);
        }
        Some(id)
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
