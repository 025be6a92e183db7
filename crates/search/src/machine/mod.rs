//! The search loop.

mod choices;
mod context;
mod foreign;
mod frames;
mod head;
mod memory;
mod proceed;
mod select;
mod tabled;

use treize_unify::{Halt, Scope, Store, Term, Terms, limits};

pub(crate) use self::choices::Bookmark;
use self::choices::Choice;
use self::frames::Continuation;
use self::head::Deferred;
pub use self::memory::Leftovers;
use self::select::Cursor;
pub use self::tabled::TabledSearch;
use crate::clause::{Clause, ClauseId, Goal};
use crate::code::{Bank, Fresh};
use crate::derivation::{Derivation, Log};
use crate::hypotheses::{Hypotheses, Hypothesis};
use crate::observer::Nobody;
use crate::program::{Family, FamilyId, Program};
use crate::{Observer, Used};

/// Where a run of the search stopped.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// At a solution.
    Solved,
    /// There is no further solution.
    Exhausted,
    /// At a call, as the observer asked, or [for a piece](Search::pause_for_pieces).
    Paused,
    /// At a call, since a [halt](limits::check) is noted. It cannot go on.
    Halted,
}

/// How the next run begins, if not by backtracking.
enum Start {
    Query(Goal),
    Paused,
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
    fresh: Fresh,
    continuation: Continuation,
    scope: Scope,
    log: Log,
}

/// The heap may grow by this many words between collections, which fits a cache.
const NURSERY: usize = 1 << 17;

/// A search in progress. It leaves each solution in the store, as the bindings of its goal.
pub struct Search {
    evidence: Evidence,
    /// Where the clauses of the query's hypotheses begin.
    first_clause: usize,
    /// Whether `%deterministic` is heeded.
    cuts: bool,
    start: Option<Start>,
    /// How many goals an observer has been told of.
    calls: u32,
    state: State,
    cursor: Cursor,
    /// The arguments of the present goal come first.
    registers: Bank,
    /// Where the next goal's arguments are gathered.
    spare: Bank,
    deferred: Deferred,
    hypotheses: Hypotheses,
    choices: Vec<Choice>,
    saved: Vec<Term>,
    collect_at: usize,
    /// See [`Search::pause_for_pieces`].
    pauses: bool,
}

impl Search {
    /// Sets out to inhabit the closed type `goal`. The program must be prepared.
    pub fn new(program: &mut Program, store: &mut Store, goal: Term, evidence: Evidence) -> Search {
        let first_clause = program.compiled.next;
        let query = program.compile_query(store, goal);
        let typed = evidence == Evidence::Derivation;
        store.set_typed(typed);
        // The caller's terms are old from here on, so no collection moves them.
        store.mark();
        Search {
            evidence,
            first_clause,
            cuts: true,
            state: State {
                family: query.family,
                fresh: Fresh::default(),
                continuation: Continuation::DONE,
                scope: Scope::EMPTY,
                log: Log::EMPTY,
            },
            start: Some(Start::Query(query)),
            calls: 0,
            cursor: Cursor::default(),
            registers: Bank(vec![Term::NONE; program.registers].into()),
            spare: Bank(vec![Term::NONE; program.registers].into()),
            deferred: Deferred::default(),
            hypotheses: Hypotheses::default(),
            choices: Vec::new(),
            saved: Vec::new(),
            // A derivation keeps nearly everything alive.
            collect_at: if typed { 256 * NURSERY } else { NURSERY },
            pauses: false,
        }
    }

    /// Has `%deterministic` prune nothing.
    pub fn ignore_cuts(&mut self) {
        self.cuts = false;
    }

    /// Fails the goal that an observer has paused the search at.
    pub fn give_up(&mut self) {
        self.start = None;
    }

    /// Frees the clauses of the query's hypotheses. Between two runs of a search others may be made,
    /// on the same program and store, and each must end before those around it.
    pub fn end(self, program: &mut Program) {
        program.compiled.next = self.first_clause;
    }

    /// Finds the next solution, if there is one.
    pub fn next(&mut self, program: &Program, store: &mut Store) -> Result<bool, Halt> {
        let stop = self.run_unobserved(program, store);
        limits::check()?;
        Ok(stop == Stop::Solved)
    }

    /// Goes on, and tells nobody.
    pub fn run_unobserved(&mut self, program: &Program, store: &mut Store) -> Stop {
        self.run(program, store, &mut Nobody)
    }

    /// Goes on, and tells `observer` of each step. A search is observed throughout or not at all.
    pub fn run<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        observer: &mut O,
    ) -> Stop {
        let mut stop = match self.start.take() {
            Some(Start::Query(query)) => self.call(program, store, &query, observer),
            Some(Start::Paused) => None,
            None => (!self.backtrack(program, store)).then_some(Stop::Exhausted),
        };
        loop {
            if let Some(stop) = stop {
                return stop;
            }
            stop = match self.resolve(program, store, observer) {
                Some(clause) => self.run_on(program, store, clause, observer),
                None => (!self.backtrack(program, store)).then_some(Stop::Exhausted),
            };
        }
    }

    /// Goes on from a head that has matched, for as long as each goal has just one clause. Unless
    /// it stops, it leaves a goal lined up.
    #[inline(always)]
    fn run_on<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        mut id: ClauseId,
        observer: &mut O,
    ) -> Option<Stop> {
        let mut clause = &program.clauses[id.0 as usize];
        loop {
            let Some(goal) = self.proceed(program, store, (id, clause), observer) else {
                return Some(Stop::Solved);
            };
            let family = &program.families[goal.family.0 as usize];
            if let Some(stop) = self.enter(program, store, goal, family) {
                return Some(stop);
            }
            if observer.is_active() || self.may_use_hypothesis(family, store) {
                return self.offer(program, store, family, observer);
            }
            id = self.only_rule(program, store, family)?;
            clause = &program.clauses[id.0 as usize];
            if !self.unify_head(store, clause) {
                return (!self.backtrack(program, store)).then_some(Stop::Exhausted);
            }
            if self.evidence == Evidence::Derivation {
                self.log(store, id, clause, Hypothesis::NONE);
            }
        }
    }

    /// The proof of the present solution, if the search keeps that evidence.
    pub fn derivation(&self, program: &Program, store: &mut Store) -> Option<Derivation> {
        self.state.log.replay(Log::EMPTY, program, store)
    }

    /// Makes `goal`, over the present registers, the present goal.
    fn call<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        goal: &Goal,
        observer: &mut O,
    ) -> Option<Stop> {
        let family = &program.families[goal.family.0 as usize];
        let stop = self.enter(program, store, goal, family);
        stop.or_else(|| self.offer(program, store, family, observer))
    }

    /// Sets the registers for `goal`, which is of `family`.
    #[inline(always)]
    fn enter(
        &mut self,
        program: &Program,
        store: &mut Store,
        goal: &Goal,
        family: &Family,
    ) -> Option<Stop> {
        if limits::step().is_err() {
            return Some(Stop::Halted);
        }
        if !goal.steps.is_empty() {
            self.extend_context(program, store, goal);
        }
        if !goal.code.is_empty() {
            self.registers.build(store, goal);
        }
        self.spare.gather(&self.registers, &goal.arguments);
        std::mem::swap(&mut self.registers, &mut self.spare);
        let inherit = |(origin, argument): (Fresh, Fresh)| {
            argument.0 * u8::from(self.state.fresh.meets(origin))
        };
        self.state.fresh =
            Fresh(goal.fresh.0 | inherit(goal.inherited[0]) | inherit(goal.inherited[1]));
        self.state.family = goal.family;
        if family.deterministic && self.cuts {
            let rest = self.state.continuation;
            self.state.continuation = rest.after_cut(store, self.choices.len());
        }
        if store.young_size() > self.collect_at {
            if self.pauses {
                self.start = Some(Start::Paused);
                return Some(Stop::Paused);
            }
            self.collect_garbage(program, store);
        }
        None
    }

    /// Lines up the clauses for the present goal, and tells `observer` of it.
    #[inline(always)]
    fn offer<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        family: &Family,
        observer: &mut O,
    ) -> Option<Stop> {
        self.line_up(program, family, store);
        if observer.is_active() {
            if observer.needs_one_solution(store, &self.registers.0[..family.arity]) {
                let rest = self.state.continuation;
                self.state.continuation = rest.after_cut(store, self.choices.len());
            }
            let call = self.announce(program, store);
            if observer.call(store, call).is_break() {
                self.start = Some(Start::Paused);
                return Some(Stop::Paused);
            }
        }
        None
    }

    /// Unifies the present goal with the next clause that it may match, and
    /// leaves a choice if it may match another.
    #[inline(always)]
    fn resolve<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        observer: &mut O,
    ) -> Option<ClauseId> {
        let family = &program.families[self.state.family.0 as usize];
        while let Some((hypothesis, id)) = self.select_for(program, family, store, observer) {
            let clause = &program.clauses[id.0 as usize];
            // A choice is pushed only once a head has matched, so a clash costs no more than this mark.
            let mark = (!self.cursor.is_empty()).then(|| store.mark());
            let matched = self.unify_head(store, clause);
            if observer.is_active() {
                let used = clause
                    .rule
                    .map_or_else(|| Used::Hypothesis(hypothesis.level(store)), Used::Rule);
                observer.attempt(
                    store,
                    self.state.continuation.observed_goal(),
                    used,
                    matched,
                );
            }
            if matched {
                if let Some(mark) = mark {
                    self.push_choice_at(mark, store, family);
                }
                if self.evidence == Evidence::Derivation {
                    self.log(store, id, clause, hypothesis);
                }
                return Some(id);
            }
            let mark = mark?;
            store.undo(mark);
            store.commit(mark);
        }
        store.solver()?;
        let id = self.solve_foreign(program, store)?;
        if observer.is_active() {
            let goal = self.state.continuation.observed_goal();
            observer.attempt(store, goal, Used::Solver, true);
        }
        Some(id)
    }

    #[inline(never)]
    fn log(&mut self, store: &mut Store, id: ClauseId, clause: &Clause, hypothesis: Hypothesis) {
        let slots = Terms::from_iter(clause.slots.iter().map(|&slot| self.registers[slot]));
        let State { log, scope, .. } = self.state;
        self.state.log = log.push(store, id, hypothesis, scope, &slots);
    }

    /// Between goals, the registers are the only roots: what a choice holds is older than it.
    #[cold]
    fn collect_garbage(&mut self, program: &Program, store: &mut Store) {
        let arity = program.families[self.state.family.0 as usize].arity;
        let State {
            continuation,
            scope,
            log,
            ..
        } = &mut self.state;
        let mut hypotheses = self.hypotheses.present();
        self.hypotheses.switch(program, store, Hypothesis::NONE);
        let mut registers = [
            continuation.root(),
            &mut scope.0,
            &mut log.0,
            &mut hypotheses.0,
        ];
        let mut roots: Vec<Term> = registers
            .iter()
            .map(|register| Term::from(**register))
            .collect();
        roots.extend(&self.registers.0[..arity]);
        store.collect_garbage(&mut roots);
        self.registers.0[..arity].copy_from_slice(&roots[registers.len()..]);
        for (register, root) in registers.iter_mut().zip(roots) {
            **register = root.into();
        }
        self.hypotheses.switch(program, store, hypotheses);
        self.collect_at = NURSERY + 3 * store.young_size();
    }
}
