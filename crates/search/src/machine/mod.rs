//! The search loop.

mod choices;
mod context;
mod foreign;
mod frames;
mod proceed;
mod select;
mod tabled;

use treize_unify::{Halt, Key, Scope, Store, Term, limits};

pub(crate) use self::choices::Bookmark;
use self::choices::Choice;
use self::frames::Continuation;
use self::select::Cursor;
pub use self::tabled::TabledSearch;
use crate::clause::{Assuming, ClauseId, Goal};
use crate::derivation::{Derivation, Log};
use crate::head::Matcher;
use crate::hypotheses::{Hypotheses, Hypothesis};
use crate::observer::Nobody;
use crate::program::{FamilyId, Program};
use crate::{Observer, Used};

/// Where a run of the search stopped.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// At a solution.
    Solved,
    /// There is no further solution.
    Exhausted,
    /// At a call, as the observer asked.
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
    continuation: Continuation,
    scope: Scope,
    log: Log,
}

/// The heap may grow by this many words between collections, which fits a cache.
const NURSERY: usize = 1 << 17;

/// A search in progress. It leaves each solution in the store, as the bindings of its goal.
pub struct Search {
    evidence: Evidence,
    /// Whether `%deterministic` is heeded.
    cuts: bool,
    start: Option<Start>,
    /// How many goals an observer has been told of.
    calls: u32,
    state: State,
    cursor: Cursor,
    /// Those of the present goal, and then stale words.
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
        let query = program.compile_goal(store, goal, 0, Assuming::Arrows);
        let typed = evidence == Evidence::Derivation;
        store.set_typed(typed);
        // The caller's terms are old from here on, so no collection moves them.
        store.mark();
        Search {
            evidence,
            cuts: true,
            state: State {
                family: query.family,
                continuation: Continuation::DONE,
                scope: Scope::EMPTY,
                log: Log::EMPTY,
            },
            start: Some(Start::Query(query)),
            calls: 0,
            cursor: Cursor::default(),
            arguments: vec![Term::NONE; program.most_arguments],
            keys: Vec::new(),
            matcher: Matcher::new(program.most_slots, typed),
            hypotheses: Hypotheses::default(),
            choices: Vec::new(),
            saved: Vec::new(),
            // A derivation keeps nearly everything alive.
            collect_at: if typed { 256 * NURSERY } else { NURSERY },
        }
    }

    /// Finds the next solution, if there is one.
    pub fn next(&mut self, program: &Program, store: &mut Store) -> Result<bool, Halt> {
        let stop = self.run(program, store, &mut Nobody);
        limits::check()?;
        Ok(stop == Stop::Solved)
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
                Some(clause) => match self.proceed(program, store, clause, observer) {
                    Some(goal) => self.call(program, store, goal, observer),
                    None => Some(Stop::Solved),
                },
                None => (!self.backtrack(program, store)).then_some(Stop::Exhausted),
            };
        }
    }

    /// The proof of the present solution, if the search keeps that evidence.
    pub fn derivation(&self, program: &Program, store: &mut Store) -> Option<Derivation> {
        self.state.log.replay(Log::EMPTY, program, store)
    }

    /// Makes `goal`, over the present slots, the present goal.
    #[inline(always)]
    fn call<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        store: &mut Store,
        goal: &Goal,
        observer: &mut O,
    ) -> Option<Stop> {
        if limits::step().is_err() {
            return Some(Stop::Halted);
        }
        let mut visible = goal.visible;
        for step in &goal.steps {
            visible = self.extend_context(program, store, step, visible);
        }
        let slots = &self.matcher.slots[..visible];
        for (argument, template) in self.arguments.iter_mut().zip(&goal.arguments) {
            *argument = template.build(store, slots);
        }
        self.state.family = goal.family;
        let family = &program.families[goal.family.0 as usize];
        if family.deterministic && self.cuts {
            let rest = self.state.continuation;
            self.state.continuation = rest.after_cut(store, self.choices.len());
        }
        if store.young_size() > self.collect_at {
            self.collect_garbage(program, store);
        }
        self.line_up(family, store);
        if observer.is_active() {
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
        let Some((hypothesis, id)) = self.select(program, store) else {
            store.solver()?;
            let id = self.solve_foreign(program, store)?;
            if observer.is_active() {
                observer.attempt(
                    store,
                    self.state.continuation.observed_goal(),
                    Used::Solver,
                    true,
                );
            }
            return Some(id);
        };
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
                self.state.continuation.observed_goal(),
                used,
                matched,
            );
        }
        if !matched {
            return None;
        }
        if self.evidence == Evidence::Derivation {
            let State { log, scope, .. } = self.state;
            self.state.log = log.push(
                store,
                id,
                hypothesis,
                scope,
                &self.matcher.slots[..clause.slots()],
            );
        }
        Some(id)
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
        roots.extend(&self.arguments[..arity]);
        store.collect_garbage(&mut roots);
        self.arguments[..arity].copy_from_slice(&roots[registers.len()..]);
        for (register, root) in registers.iter_mut().zip(roots) {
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
