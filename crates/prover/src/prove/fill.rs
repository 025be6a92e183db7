//! Finding objects for metavariables, by the search machine under a bound on depth.

use std::ops::ControlFlow;

use treize_search::{Call, CallNumber, Evidence, Observer, Search, Stop, Used};
use treize_unify::{Scope, Store, Telescope, Term, Terms, deeper};

use super::case::{Case, Fact};
use super::clause::Proof;
use super::copy::{Copier, with_arrows};
use super::prover::Prover;

/// What it costs to set up a search, in steps for each fact and beside those.
const STEPS_PER_FACT: u64 = 1;
const STEPS_PER_SEARCH: u64 = 4;

/// Each solution may leave more open. So many searches may be under way at once.
const MOST_NESTED: u32 = 64;

/// What is sought, and from what.
#[derive(Copy, Clone)]
pub(super) struct Problem<'p> {
    pub facts: &'p [Fact],
    /// Every metavariable in these, or in the type of one, is to get a value.
    pub terms: &'p [Term],
    /// How many rules or facts may stand on each other in one value.
    pub depth: u32,
}

/// Takes a solution, or asks for another.
pub(super) type Taker<'t, 'a, T> = &'t mut dyn FnMut(&mut Prover<'a>) -> Option<T>;

struct Visit {
    parent: Option<CallNumber>,
    depth: u32,
}

/// Pauses a search at each goal that lies too deep, and when its steps are spent.
struct Gauge {
    visits: Vec<Visit>,
    /// The goal whose premises are being called.
    present: Option<CallNumber>,
    deepest: u32,
    steps_left: u64,
    has_pruned: bool,
}

impl Observer for Gauge {
    /// A second derivation of a judgment with no unknowns would lead nowhere new.
    fn needs_one_solution(&mut self, store: &mut Store, arguments: &[Term]) -> bool {
        !arguments.is_empty() && store.metas(arguments).is_empty()
    }

    fn call(&mut self, _: &mut Store, _: Call) -> ControlFlow<()> {
        let parent = self.present;
        let depth = 1 + parent.map_or(0, |goal| self.visits[goal.0 as usize].depth);
        self.visits.push(Visit { parent, depth });
        self.steps_left = self.steps_left.saturating_sub(1);
        self.has_pruned |= depth > self.deepest;
        if depth > self.deepest || self.steps_left == 0 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn attempt(&mut self, _: &mut Store, goal: CallNumber, _: Used, _: bool) {
        self.present = Some(goal);
    }

    fn exit(&mut self, _: &mut Store, call: Call) {
        self.present = self.visits[call.number.0 as usize].parent;
    }
}

/// What the searches for one problem share.
struct Course<'t, 'a, T> {
    take: Taker<'t, 'a, T>,
    nested: u32,
    /// Whether a greater depth could find more.
    has_pruned: bool,
}

impl<'a> Prover<'a> {
    /// The proof of `case` that builds its outputs from its facts, if there is one.
    pub fn fill(&mut self, case: &Case) -> Option<Proof> {
        self.attempt(|prover| {
            let mut copier = Copier::default();
            let outputs = copier.open(prover.store(), &case.wanted);
            prover.solve_shallowest(&case.facts, &outputs)?;
            let arguments = copier.all(prover.store(), &case.arguments);
            Some(prover.conclude(case, arguments, None))
        })
    }

    /// Gives the metavariables of `terms` values that are as shallow as can be.
    pub fn solve_shallowest(&mut self, facts: &[Fact], terms: &[Term]) -> Option<()> {
        self.within(self.steps_per_fill, |prover| {
            for depth in 1..=prover.effort.depth.saturating_add(1) {
                let mut course = Course {
                    take: &mut |_| Some(()),
                    nested: 0,
                    has_pruned: false,
                };
                let found = prover.solve_rest(
                    Problem {
                        facts,
                        terms,
                        depth,
                    },
                    &mut course,
                );
                if found.is_some() || !course.has_pruned {
                    return found;
                }
            }
            None
        })
    }

    /// What `take` makes of the first solution that it accepts, whose bindings then stay.
    pub fn solve<T>(&mut self, problem: Problem, take: Taker<'_, 'a, T>) -> Option<T> {
        let mut course = Course {
            take,
            nested: 0,
            has_pruned: false,
        };
        self.solve_rest(problem, &mut course)
    }

    /// Derivations come first. Unification then settles most of their indices.
    fn solve_rest<T>(&mut self, problem: Problem, course: &mut Course<'_, 'a, T>) -> Option<T> {
        let mut open = self.store().unknowns(problem.terms).ok()?;
        open.retain(|&unknown| self.store().as_meta(unknown).is_some());
        let goals = self.outermost(&open);
        let derivation = goals
            .iter()
            .find(|&&goal| self.is_judgment(self.type_of(goal)));
        let Some(&goal) = derivation.or(goals.first()) else {
            let is_solved = self.store().postponed().is_empty();
            return if is_solved { (course.take)(self) } else { None };
        };
        let cost = STEPS_PER_SEARCH + STEPS_PER_FACT * problem.facts.len() as u64;
        if course.nested == MOST_NESTED || !self.spend(cost) {
            return None;
        }
        course.nested += 1;
        let found = self.attempt(|prover| deeper(|| prover.solve_goal(goal, problem, course)));
        course.nested -= 1;
        found
    }

    /// Searches for `goal` with the facts as hypotheses, and goes on from each solution.
    fn solve_goal<T>(
        &mut self,
        goal: Term,
        problem: Problem,
        course: &mut Course<'_, 'a, T>,
    ) -> Option<T> {
        let meta = self.store().as_meta(goal)?;
        if self.store().scope_of(meta) != Scope::EMPTY {
            return None;
        }
        let mut facts = problem.facts.to_vec();
        facts.retain(|fact| self.as_instance(fact).is_none());
        let values = Vec::from_iter(facts.iter().map(|fact| fact.term));
        let ty = self.type_of(goal);
        let needs_one = self.is_judgment(ty) && self.store().metas(&[ty]).is_empty();

        let store = &mut self.bench.signature.store;
        let (conclusion, scope, parameters) = assuming_parameters(store, ty);
        let values = [values, parameters.to_vec(), parameters.to_vec()].concat();
        let query = (facts.iter().rev()).fold(conclusion, |rest, fact| store.arrow(fact.ty, rest));
        let mut search = Search::new(self.bench.program, store, query, Evidence::Derivation);
        search.ignore_cuts();
        let mut gauge = Gauge {
            visits: Vec::new(),
            present: None,
            deepest: problem.depth,
            steps_left: 0,
            has_pruned: false,
        };
        let mut found = None;
        while self.next_solution(&mut search, &mut gauge) {
            found = self.attempt(|prover| {
                let store = &mut prover.bench.signature.store;
                let derivation = search.derivation(prover.bench.program, store)?;
                let body = store.apply(derivation.term, &values);
                let value = store.lambda_over(Scope::EMPTY, scope, body);
                store.unify(goal, value).ok()?;
                prover.solve_rest(problem, course)
            });
            if found.is_some() || needs_one {
                break;
            }
        }
        course.has_pruned |= gauge.has_pruned;
        search.end(self.bench.program);
        found
    }

    fn next_solution(&mut self, search: &mut Search, gauge: &mut Gauge) -> bool {
        gauge.steps_left = self.steps_left;
        let stop = loop {
            match search.run(self.bench.program, &mut self.bench.signature.store, gauge) {
                Stop::Paused if gauge.steps_left > 0 => search.give_up(),
                stop => break stop,
            }
        };
        self.steps_left = gauge.steps_left;
        self.spend(1) && stop == Stop::Solved
    }
}

/// `{x1:A1} … {xn:An} A1 -> … -> An -> P`, for the type `{x1:A1} … {xn:An} P`, with its parameters.
/// The machine would not take a parameter that is mentioned for a hypothesis, but an object may use it.
fn assuming_parameters(store: &mut Store, ty: Term) -> (Term, Scope, Terms) {
    let (mut function, mut scope) = (Telescope::new(ty), Scope::EMPTY);
    let (mut parameters, mut domains) = (Terms::new(), Terms::new());
    while let Some((hint, domain)) = function.domain(store) {
        let parameter;
        (scope, parameter) = store.extend(scope, hint, domain);
        function.supply(store, parameter);
        parameters.push(parameter);
        domains.push(with_arrows(store, domain));
    }
    let atom = function.rest(store);
    let body = (domains.into_iter().rev()).fold(atom, |rest, domain| store.arrow(domain, rest));
    (store.pi_over_all(scope, body), scope, parameters)
}
