//! The search loop with a table: SLG resolution.
//!
//! The first call of a tabled goal is its *producer*. It runs the clauses, once, and its caller
//! goes on with each new answer. Any other call is a *consumer*, and takes the answers known.
//! When a call has no more to give but its goal may, it is suspended. When no choice is left, the
//! [`Agenda`] resumes one that has answers to take.

mod agenda;
mod suspend;

use std::ops::Range;

use treize_unify::{Base, Constant, Equation, Halt, Store, Term, limits};

use self::agenda::Agenda;
use super::frames::{Continuation, TabledCallId};
use super::{Search, Start, State, Stop};
use crate::clause::{Clause, ClauseId, Goal};
use crate::derivation::Log;
use crate::hypotheses::Hypothesis;
use crate::observer::Nobody;
use crate::table::{Closed, EntryId, Lookup, Subgoal, Subordination, Table, Tabling};
use crate::{Derivation, Evidence, Lemma, Program, Sketch};

/// A tabled goal that has a choice.
struct TabledCall {
    subgoal: Subgoal,
    entry: EntryId,
    /// The known answers that it has yet to take.
    answers: Range<usize>,
    role: Role,
}

enum Role {
    Consumer,
    /// It is on the agenda already.
    Resumed,
    /// It is running the clauses.
    Producing {
        caller: State,
        /// The caller's. They are set aside meanwhile, as answers are for everyone.
        equations: Vec<Equation>,
        /// How many calls had been suspended when it began.
        suspended: usize,
    },
}

enum Move<'a> {
    Call(&'a Goal),
    Resolve,
    /// The present goal is solved.
    Resume,
    /// No frame is left, of a producer or of the query.
    Answer,
    Backtrack,
}

/// A search that finds each answer once, and does not loop on a tabled goal that it has met.
pub struct TabledSearch {
    search: Search,
    /// Until the search has begun: the query, and the equations that it came with.
    start: Option<(Goal, Vec<Equation>)>,
    /// The query's own entry, to tell its new answers from old ones.
    root: EntryId,
    base: Base,
    table: Table,
    tabling: Tabling,
    agenda: Agenda,
    /// Oldest first.
    calls: Vec<TabledCall>,
    /// By entry, the position among `calls` of its producer, while that runs.
    producers: Vec<Option<usize>>,
    /// The goal that is being answered below all `calls`: the query, or that of a resumed rule.
    outermost: Subgoal,
    /// Stands in a derivation for an answer from the table.
    lemma: ClauseId,
}

impl TabledSearch {
    /// Sets out to inhabit the closed type `goal`. The program must be prepared.
    pub fn new(
        program: &mut Program,
        store: &mut Store,
        goal: Term,
        tabling: Tabling,
        stages: Option<u64>,
    ) -> TabledSearch {
        let mut search = Search::new(program, store, goal, Evidence::Derivation);
        // Calls hold terms that a collection would not know of.
        search.collect_at = usize::MAX;
        // As in Twelf. So a producer always runs to its end, and every answer is found.
        search.ignore_cuts();
        let Some(Start::Query(query)) = search.start.take() else {
            unreachable!("a new search starts with its query")
        };
        let equations = store.withdraw();
        let mut terms = vec![goal];
        for equation in &equations {
            terms.extend([equation.left, equation.right]);
        }
        let (mut table, stages) = (Table::default(), stages.unwrap_or(u64::MAX));
        TabledSearch {
            lemma: program.place(Clause::of_solver(query.family)),
            start: (stages > 0).then_some((query, equations)),
            root: table.private_entry(store),
            outermost: Subgoal::of_query(store, goal),
            base: store.base(&terms),
            search,
            table,
            tabling,
            agenda: Agenda::new(stages.saturating_sub(1)),
            calls: Vec::new(),
            producers: Vec::new(),
        }
    }

    /// Finds the next answer, if there is one within the bound on stages.
    pub fn next(
        &mut self,
        program: &Program,
        store: &mut Store,
        order: Subordination,
    ) -> Result<bool, Halt> {
        if self.table[self.root].is_complete {
            return Ok(false);
        }
        let strengthening = self.tabling.strengthen.then_some(order);
        let start = self.start.take();
        let mut next = match &start {
            Some((query, equations)) if impose_all(store, equations) => Move::Call(query),
            _ => Move::Backtrack,
        };
        loop {
            limits::check()?;
            let search = &mut self.search;
            next = match next {
                Move::Call(goal) => self.call(program, store, goal, strengthening),
                Move::Resolve => self.resolve(program, store),
                Move::Resume => {
                    (search.resume(program, store, &mut Nobody)).map_or(Move::Answer, Move::Call)
                }
                Move::Answer => match self.answered_by(self.search.state.continuation) {
                    entry if entry != self.root => {
                        self.produce(program, store, entry, strengthening)
                    }
                    _ if self.table.note(store, self.root, &self.outermost) => return Ok(true),
                    _ => Move::Backtrack,
                },
                Move::Backtrack if search.backtrack(program, store) => Move::Resolve,
                Move::Backtrack if self.resume_suspended(program, store) => Move::Resolve,
                Move::Backtrack => return Ok(false),
            };
        }
    }

    /// The proof of the present answer, in full.
    pub fn derivation(&mut self, program: &Program, store: &mut Store) -> Option<Derivation> {
        let sketch = self.sketch(program, store)?;
        Some(self.table.write_out(store, &sketch))
    }

    /// The proof of the present answer, down to the answers that it took from the table.
    pub fn sketch(&mut self, program: &Program, store: &mut Store) -> Option<Sketch> {
        let derivation = self.search.derivation(program, store)?;
        self.table.sketch(store, derivation)
    }

    /// `sketch`, with constants for those answers. `define` gives each answer its constant, once
    /// in the whole search, and after those that it rests on.
    pub fn abridge<E>(
        &mut self,
        store: &mut Store,
        sketch: &Sketch,
        define: impl FnMut(&mut Store, Lemma) -> Result<Constant, E>,
    ) -> Result<Derivation, E> {
        self.table.abridge(store, sketch, define)
    }

    /// Whose answer is found when no frame is left of `continuation`.
    fn answered_by(&self, continuation: Continuation) -> EntryId {
        (continuation.producer()).map_or(self.root, |id| EntryId(id.index() as u32))
    }

    fn producer(&self, entry: EntryId) -> Option<usize> {
        *self.producers.get(entry.0 as usize)?
    }

    fn call<'a>(
        &mut self,
        program: &Program,
        store: &mut Store,
        goal: &Goal,
        strengthening: Option<Subordination>,
    ) -> Move<'a> {
        let search = &mut self.search;
        if search.call(program, store, goal, &mut Nobody) == Some(Stop::Halted) {
            return Move::Backtrack;
        }
        let family = &program.families[goal.family.0 as usize];
        if !family.is_tabled() {
            return Move::Resolve;
        }
        let caller = search.state;
        let arguments = &search.registers.0[..family.arity];
        let atom = store.application(store.head(family.constant), arguments);
        let hypotheses = search.hypotheses.levels(store);
        let Some(mut closed) = Closed::new(store, caller.scope, &hypotheses, atom, strengthening)
        else {
            return Move::Backtrack;
        };
        let position = self.calls.len();
        search.cursor.tabled_call = Some(TabledCallId::new(position));
        let found = (self.table).look_up(store, goal.family, &mut closed, self.tabling.subsumption);
        let (entry, role) = match found {
            Lookup::Old(entry) => (entry, Role::Consumer),
            Lookup::New(entry) => {
                search.push_choice(store, family);
                search.cursor.tabled_call = None;
                let id = TabledCallId::new(entry.0 as usize);
                (search.state.continuation, search.state.log) =
                    (Continuation::answering(id), Log::EMPTY);
                self.producers.resize(entry.0 as usize, None);
                self.producers.push(Some(position));
                let role = Role::Producing {
                    caller,
                    equations: store.withdraw(),
                    suspended: self.agenda.count(),
                };
                (entry, role)
            }
        };
        self.calls.push(TabledCall {
            subgoal: closed.subgoal,
            entry,
            answers: 0..self.table[entry].answer_count(),
            role,
        });
        Move::Resolve
    }

    /// Tries the next answer or clause for the present goal.
    fn resolve<'a>(&mut self, program: &'a Program, store: &mut Store) -> Move<'a> {
        let search = &mut self.search;
        let Some(id) = search.cursor.tabled_call else {
            return match search.resolve(program, store, &mut Nobody) {
                Some(id) => {
                    let clause = (id, &program.clauses[id.0 as usize]);
                    let next = search.proceed(program, store, clause, &mut Nobody);
                    next.map_or(Move::Answer, Move::Call)
                }
                None => Move::Backtrack,
            };
        };
        limits::spend();
        let call = &mut self.calls[id.index()];
        let Some(answer) = call.answers.next() else {
            self.retire(store);
            return Move::Backtrack;
        };
        search.push_choice(store, &program.families[search.state.family.0 as usize]);
        match self.table.reuse(store, call.entry, answer, &call.subgoal) {
            Some(proof) => self.go_on_with(store, proof),
            None => Move::Backtrack,
        }
    }

    /// The newest call has no more to give for now.
    fn retire(&mut self, store: &Store) {
        let mut call = self.calls.pop().expect("its choice was the last one taken");
        let entry = &mut self.table[call.entry];
        match call.role {
            Role::Resumed => return,
            Role::Consumer => {}
            Role::Producing { suspended, .. } => {
                self.producers[call.entry.0 as usize] = None;
                // Only a suspended call can lead to a further answer.
                entry.is_complete |= suspended == self.agenda.count();
                call.answers.end = entry.answer_count();
            }
        }
        if !entry.is_complete || call.answers.end < entry.answer_count() {
            self.suspend(store, call);
        }
    }

    /// A rule has found an answer for `entry`. If it is new and the producer is still running, the
    /// caller goes on with it.
    fn produce<'a>(
        &mut self,
        program: &Program,
        store: &mut Store,
        entry: EntryId,
        strengthening: Option<Subordination>,
    ) -> Move<'a> {
        let producer = self.producer(entry).map(|position| &self.calls[position]);
        let subgoal = producer.map_or(&self.outermost, |call| &call.subgoal);
        let prove = |store: &mut Store| self.search.derivation(program, store);
        let Some(proof) = (self.table).record(store, entry, subgoal, strengthening, prove) else {
            return Move::Backtrack;
        };
        self.agenda.wake(entry);
        match producer.map(|call| &call.role) {
            Some(Role::Producing {
                caller, equations, ..
            }) if impose_all(store, equations) => {
                self.search.state = *caller;
                self.go_on_with(store, proof)
            }
            _ => Move::Backtrack,
        }
    }

    /// The present goal is solved by an answer that has this `proof`.
    fn go_on_with<'a>(&mut self, store: &mut Store, proof: Term) -> Move<'a> {
        let State { log, scope, .. } = self.search.state;
        self.search.state.log = log.push(store, self.lemma, Hypothesis::NONE, scope, &[proof]);
        Move::Resume
    }
}

fn impose_all(store: &mut Store, equations: &[Equation]) -> bool {
    (equations.iter()).all(|&equation| store.impose(equation).is_ok())
}
