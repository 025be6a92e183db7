//! The search loop with a table.
//!
//! Each *stage* searches depth-first for the query. The first call of a tabled goal in a stage
//! takes the answers known so far and then runs its clauses, passing on only what is new. Any
//! other call just takes the answers known. A stage that adds no answer is the last.

use std::ops::Range;

use treize_unify::{Equation, Halt, Mark, Store, Term, limits};

use super::frames::{Continuation, TabledCallId};
use super::{Search, Start, State, Stop};
use crate::clause::{Clause, ClauseId, Goal};
use crate::hypotheses::Hypothesis;
use crate::observer::Nobody;
use crate::table::{Status, Subgoal, Subordination, Table, Tabling};
use crate::{Derivation, Evidence, Program};

/// A tabled goal that has a choice. The cursor of that choice says which.
struct TabledCall {
    subgoal: Subgoal,
    entry: usize,
    /// The known answers that it has yet to take.
    answers: Range<usize>,
    role: Role,
    caller: State,
    /// The caller's equations. They are set aside while clauses run, as answers are for everyone.
    equations: Vec<Equation>,
}

#[derive(Copy, Clone)]
enum Role {
    Consumer,
    /// It will run the clauses.
    Producer,
    /// It began to when there had been so many [`TabledSearch::loans`].
    Producing(u64),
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
    /// It is lent to the loop while that runs.
    query: Option<Goal>,
    /// The query's own entry and unknowns, to tell its new answers from those of earlier stages.
    root: (usize, Subgoal),
    start: (Mark, State),
    table: Table,
    tabling: Tabling,
    calls: Vec<TabledCall>,
    /// Stands in a derivation for an answer from the table.
    lemma: ClauseId,
    /// From 1, once the search has begun.
    stage: u64,
    most_stages: u64,
    /// How many answers the table had when the stage began.
    answers_before: usize,
    /// How often in this stage a call has made do with answers that may be too few.
    loans: u64,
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
        search.cuts = false;
        let Some(Start::Query(query)) = search.start.take() else {
            unreachable!("a new search starts with its query")
        };
        let lemma = program.place(Clause::of_solver(query.family));
        let mut table = Table::default();
        let root = Subgoal {
            ty: goal,
            unknowns: store.metas(&[goal]).into_iter().map(Term::from).collect(),
            kept: Vec::new(),
            repeats: Vec::new(),
            assumed: Vec::new(),
        };
        TabledSearch {
            query: Some(query),
            root: (table.private_entry(), root),
            start: (store.mark(), search.state),
            search,
            table,
            tabling,
            calls: Vec::new(),
            lemma,
            stage: 0,
            most_stages: stages.unwrap_or(u64::MAX),
            answers_before: 0,
            loans: 0,
        }
    }

    /// Finds the next answer, if there is one within the bound on stages.
    pub fn next(
        &mut self,
        program: &Program,
        store: &mut Store,
        order: Subordination,
    ) -> Result<bool, Halt> {
        let Some(query) = self.query.take() else {
            return Ok(false);
        };
        let strengthening = self.tabling.strengthen.then_some(order);
        let mut next = Move::Backtrack;
        loop {
            limits::check()?;
            let search = &mut self.search;
            next = match next {
                Move::Call(goal) => self.call(program, store, goal, strengthening),
                Move::Resolve => self.resolve(program, store),
                Move::Resume => {
                    (search.resume(program, store, &mut Nobody)).map_or(Move::Answer, Move::Call)
                }
                Move::Answer => match search.state.continuation.producer() {
                    None if self.is_new_answer(store) => break,
                    None => Move::Backtrack,
                    Some(call) => self.produce(program, store, call, strengthening),
                },
                Move::Backtrack if search.backtrack(program, store) => Move::Resolve,
                Move::Backtrack if self.begin_stage(program, store) => Move::Call(&query),
                Move::Backtrack => return Ok(false),
            };
        }
        self.query = Some(query);
        Ok(true)
    }

    /// The proof of the present answer.
    pub fn derivation(&self, program: &Program, store: &mut Store) -> Option<Derivation> {
        self.search.derivation(program, store)
    }

    fn begin_stage(&mut self, program: &Program, store: &mut Store) -> bool {
        let is_saturated = self.loans == 0 || self.table.answers == self.answers_before;
        if self.stage == self.most_stages || (self.stage > 0 && is_saturated) {
            return false;
        }
        let search = &mut self.search;
        search.hypotheses.switch(program, store, Hypothesis::NONE);
        store.undo(self.start.0);
        search.state = self.start.1;
        self.calls.clear();
        (self.stage, self.answers_before, self.loans) = (self.stage + 1, self.table.answers, 0);
        true
    }

    fn is_new_answer(&mut self, store: &mut Store) -> bool {
        // No call takes these answers, so any term will do for their proofs.
        let (entry, root) = &self.root;
        (self.table).record(store, *entry, root, None, |_| Some(root.ty))
    }

    fn call<'a>(
        &mut self,
        program: &Program,
        store: &mut Store,
        goal: &Goal,
        strengthening: Option<Subordination>,
    ) -> Move<'a> {
        if self.search.call(program, store, goal, &mut Nobody) == Some(Stop::Halted) {
            return Move::Backtrack;
        }
        let family = &program.families[goal.family.0 as usize];
        if !family.is_tabled() {
            return Move::Resolve;
        }
        let caller = self.search.state;
        let arguments = &self.search.arguments[..family.arity];
        let atom = store.application(store.head(family.constant), arguments);
        let hypotheses = self.search.hypotheses.levels(store);
        let Some(mut subgoal) = Subgoal::new(store, caller.scope, &hypotheses, atom, strengthening)
        else {
            return Move::Backtrack;
        };
        let mut entry = self.table.entry(store, goal.family, &subgoal);
        // Whether some call sees to the clauses of an entry in this stage, or none has to.
        let is_provided = |status| match status {
            Status::New => false,
            Status::Ran(stage) => stage == self.stage,
            Status::Running | Status::Complete => true,
        };
        if self.tabling.subsumption && !is_provided(self.table.entries[entry].status) {
            entry = (self.table)
                .generalize(store, goal.family, &mut subgoal, is_provided)
                .unwrap_or(entry);
        }
        let status = self.table.entries[entry].status;
        let id = TabledCallId::new(self.calls.len());
        let role = if is_provided(status) {
            self.loans += u64::from(status != Status::Complete);
            Role::Consumer
        } else {
            self.table.entries[entry].status = Status::Running;
            Role::Producer
        };
        self.calls.push(TabledCall {
            subgoal,
            entry,
            answers: 0..self.table.entries[entry].answers.len(),
            role,
            caller,
            equations: Vec::new(),
        });
        self.search.cursor.tabled_call = Some(id);
        Move::Resolve
    }

    /// Tries the next answer or clause for the present goal.
    fn resolve<'a>(&mut self, program: &'a Program, store: &mut Store) -> Move<'a> {
        let search = &mut self.search;
        let family = &program.families[search.state.family.0 as usize];
        let Some(id) = search.cursor.tabled_call else {
            return match search.resolve(program, store, &mut Nobody) {
                Some(clause) => (search.proceed(program, store, clause, &mut Nobody))
                    .map_or(Move::Answer, Move::Call),
                None => Move::Backtrack,
            };
        };
        limits::spend();
        self.calls.truncate(id.index() + 1);
        let call = &mut self.calls[id.index()];
        if let Some(answer) = call.answers.next() {
            search.push_choice(store, family);
            let Some(proof) = self.table.reuse(store, call.entry, answer, &call.subgoal) else {
                return Move::Backtrack;
            };
            let State { log, scope, .. } = search.state;
            search.state.log = log.push(store, self.lemma, Hypothesis::NONE, scope, &[proof]);
            return Move::Resume;
        }
        match call.role {
            Role::Producer => {
                call.role = Role::Producing(self.loans);
                search.push_choice(store, family);
                call.equations = store.withdraw();
                search.cursor.tabled_call = None;
                search.state.continuation = Continuation::answering(id);
                return Move::Resolve;
            }
            Role::Producing(loans) => {
                self.table.entries[call.entry].status = if loans == self.loans {
                    Status::Complete
                } else {
                    Status::Ran(self.stage)
                };
            }
            Role::Consumer => {}
        }
        self.calls.pop();
        Move::Backtrack
    }

    /// The clauses of a producer have found an answer. If it is new, its caller goes on with it.
    fn produce<'a>(
        &mut self,
        program: &Program,
        store: &mut Store,
        call: TabledCallId,
        strengthening: Option<Subordination>,
    ) -> Move<'a> {
        let (call, log) = (&self.calls[call.index()], self.search.state.log);
        let prove = |store: &mut Store| Some(log.replay(call.caller.log, program, store)?.term);
        if (self.table).record(store, call.entry, &call.subgoal, strengthening, prove)
            && call
                .equations
                .iter()
                .all(|&equation| store.impose(equation).is_ok())
        {
            self.search.state.continuation = call.caller.continuation;
            return Move::Resume;
        }
        Move::Backtrack
    }
}
