//! Coverage (Schürmann and Pfenning, 2003): every ground instance of a goal matches a pattern.
//!
//! The goal's variables are metavariables of the empty scope. A goal that no pattern matches is
//! split, by instantiating a variable in each possible way in turn, so the whole case analysis is
//! one depth-first search on the trail. An equation that is left over never counts as a clash.

mod ascription;
mod contract;
mod empty;
mod given;
mod lemma;
mod lookalike;
mod matching;
mod names;
mod opened;
mod present;
mod report;
mod request;
mod split;
mod splitter;
mod wanted;
mod writing;

use std::collections::BTreeMap;
use std::sync::Arc;

use treize_syntax::Polarity;
use treize_unify::{
    Constant, Head, Hint, Meta, Scope, Telescope, Term, Terms, View, deeper, limits,
};

pub use self::lookalike::{Lookalike, Narrow};
use self::matching::{Outcome, Pattern};
use self::report::Missing;
use self::split::Case;
pub use self::splitter::{Alternative, Splitter};
pub use self::wanted::{SplitOrder, Wanted};
pub use self::writing::{Home, MissingCase};
use crate::Fault;
use crate::block::Block;
use crate::checker::Checker;
use crate::clause::{Assumption, Premise};

/// Past these, a case analysis is taken not to end.
const DEEPEST: usize = 2_000;
const MOST_CASES: usize = 1_000_000;
/// A second attempt may look at so many cases, and ten more for each that the first did.
const SECOND_CASES: usize = 2_000;
/// It stops once it has found so many cases missing.
const MOST_MISSING: usize = 20;

/// Which arguments are to be covered.
#[derive(Copy, Clone, PartialEq, Eq)]
enum Side {
    /// Those of a call, by the conclusions of the rules and hypotheses.
    Inputs,
    /// Those that a premise returns, by the premise.
    Outputs,
}

struct Coverage<'c, 'a> {
    checker: &'c mut Checker<'a>,
    side: Side,
    family: Constant,
    blocks: &'a [Arc<Block>],
    /// The positions of the arguments to cover.
    matched: Vec<usize>,
    /// `{locals} atom`.
    goal: Term,
    atom: Term,
    locals: u32,
    /// The variables of the rule whose premise is checked, with their names.
    names: Vec<(Term, String)>,
    /// How many splits led to the present case.
    depth: usize,
    most_missing: usize,
    missing: Vec<Missing>,
    order: SplitOrder,
    cases: usize,
    most_cases: usize,
    /// For each family whose `%unique` was wanted, whether that holds in these worlds.
    unique: BTreeMap<Constant, Result<(), Fault>>,
}

/// Why a case analysis stopped early.
enum Stop {
    Enough,
    /// It went too far, or met a limit. The halt then takes the place of the fault.
    Endless,
}

impl<'a> Checker<'a> {
    pub(crate) fn covers_inputs(
        &mut self,
        family: Constant,
        mode: &[Polarity],
    ) -> Result<(), Fault> {
        let blocks = self.enumerable(family)?;
        let (goal, patterns) = self.any_call(family);
        let mut coverage = Coverage::new(self, Side::Inputs, family, mode, blocks, goal);
        let Err(stop) = coverage.analyse(&patterns) else {
            return Ok(());
        };
        let stop = coverage.present(stop, &patterns);
        Err(coverage.fault(stop))
    }

    /// On a clear scratch, `family` applied to new variables, and the conclusions of its rules.
    fn any_call(&mut self, family: Constant) -> (Term, Vec<Pattern>) {
        self.store.clear();
        let mut kind = Telescope::new(self.store.entry(family).classifier);
        let arguments = kind.saturate(self.store, |store, ty| store.meta(Scope::EMPTY, ty));
        let goal = self.store.application(Head::Constant(family), &arguments);
        let rules = self.theory.rules(family).iter();
        let patterns = rules
            .map(|&rule| Pattern::of_clause(self.store, self.store.entry(rule).classifier))
            .collect();
        (goal, patterns)
    }

    /// Checks that `premise` accepts whatever outputs its callee may give. Of the `variables` that
    /// it sees, only the new ones are there to be matched: the others have their values already.
    pub(crate) fn covers_outputs(
        &mut self,
        premise: &Premise,
        variables: &[Term],
        names: &[(Term, String)],
        is_new: impl Fn(usize) -> bool,
    ) -> Result<(), Fault> {
        let family = premise.call.family;
        let mode = self.theory.mode(family).unwrap_or_default();
        if !mode.contains(&Polarity::Output) {
            return Ok(());
        }
        self.tentatively(|checker| {
            let goal = checker.any_answer(premise, variables, mode);
            let pattern = Pattern::of_premise(checker.store, premise, variables, is_new);
            let blocks = checker.theory.blocks(family);
            let mut coverage = Coverage::new(checker, Side::Outputs, family, mode, blocks, goal);
            coverage.names = names.to_vec();
            let outcome = coverage.analyse(&[pattern]);
            outcome.map_err(|stop| coverage.fault(stop))
        })
    }

    /// `premise`, with a new variable for each output. An output may depend on a hypothesis just
    /// as on a parameter, so both become binders.
    fn any_answer(&mut self, premise: &Premise, variables: &[Term], mode: &[Polarity]) -> Term {
        let (mut values, mut scope) = (variables.to_vec(), Scope::EMPTY);
        for &assumption in &premise.assumptions {
            let hint = assumption
                .binder()
                .map_or(Hint::default(), |binder| binder.hint);
            let ty = self.store.instantiate(assumption.ty(), &values);
            let parameter;
            (scope, parameter) = self.store.extend(scope, hint, ty);
            if let Assumption::Parameter(_) = assumption {
                values.push(parameter);
            }
        }
        let mut kind = Telescope::new(self.store.entry(premise.call.family).classifier);
        let mut arguments = Terms::new();
        for (position, &polarity) in mode.iter().enumerate() {
            let argument = if polarity == Polarity::Output
                && let Some((_, ty)) = kind.domain(self.store)
            {
                self.any_object(scope, ty)
            } else {
                let input = self.store.argument(premise.call.term, position);
                self.store.instantiate(input, &values)
            };
            kind.supply(self.store, argument);
            arguments.push(argument);
        }
        let goal = self
            .store
            .application(Head::Constant(premise.call.family), &arguments);
        self.store.pi_over_all(scope, goal)
    }
}

impl<'c, 'a> Coverage<'c, 'a> {
    fn new(
        checker: &'c mut Checker<'a>,
        side: Side,
        family: Constant,
        mode: &[Polarity],
        blocks: &'a [Arc<Block>],
        goal: Term,
    ) -> Self {
        let wanted = if side == Side::Inputs {
            Polarity::Input
        } else {
            Polarity::Output
        };
        let (mut atom, mut locals) = (goal, 0);
        while let View::Pi(_, _, rest) = checker.store.view(atom) {
            (atom, locals) = (rest, locals + 1);
        }
        Coverage {
            matched: (0..mode.len())
                .filter(|&position| mode[position] == wanted)
                .collect(),
            checker,
            side,
            family,
            blocks,
            goal,
            atom,
            locals,
            names: Vec::new(),
            depth: 0,
            most_missing: MOST_MISSING,
            missing: Vec::new(),
            order: SplitOrder::Frugal,
            cases: 0,
            most_cases: MOST_CASES,
            unique: Default::default(),
        }
    }

    /// Fails if a case is missing, or with the reason why it stopped early.
    fn analyse(&mut self, patterns: &[Pattern]) -> Result<(), Option<Stop>> {
        self.analyse_from(None, patterns)
    }

    /// The same, but the argument at `first` is split before any other.
    fn analyse_from(
        &mut self,
        first: Option<usize>,
        patterns: &[Pattern],
    ) -> Result<(), Option<Stop>> {
        (self.order, self.most_cases) = (SplitOrder::Frugal, MOST_CASES);
        let Err(stop) = self.attempt(first, patterns) else {
            return Ok(());
        };
        let missing = std::mem::take(&mut self.missing);
        self.most_cases = MOST_CASES.min(SECOND_CASES + 10 * self.cases);
        self.order = SplitOrder::LastFirst;
        match self.attempt(first, patterns) {
            Err(_) if self.cases > self.most_cases => {
                self.missing = missing;
                Err(stop)
            }
            second => second,
        }
    }

    /// One whole analysis. It leaves the goal as it was.
    fn attempt(&mut self, first: Option<usize>, patterns: &[Pattern]) -> Result<(), Option<Stop>> {
        self.cases = 0;
        self.missing.clear();
        let mark = self.checker.store.mark();
        let outcome = self.cover_from(first, patterns);
        self.checker.store.undo(mark);
        self.checker.store.commit(mark);
        match outcome {
            Ok(()) if self.missing.is_empty() => Ok(()),
            outcome => Err(outcome.err()),
        }
    }

    fn cover_from(&mut self, first: Option<usize>, patterns: &[Pattern]) -> Result<(), Stop> {
        let argument = first.map(|position| self.checker.store.argument(self.atom, position));
        if let Some(variable) = argument.and_then(|argument| self.checker.as_variable(argument))
            && self.is_splittable(variable)
            && let Ok(cases) = self.cases_of(variable)
        {
            return self.cover_each(variable, &cases, patterns);
        }
        self.cover(patterns)
    }

    /// The unknowns of `terms`, each after those of its type.
    fn variables(&mut self, terms: &[Term]) -> Result<Vec<Meta>, Stop> {
        let store = &mut *self.checker.store;
        let unknowns = store.unknowns(terms).map_err(|_| Stop::Endless)?;
        Ok(unknowns
            .into_iter()
            .filter_map(|unknown| store.as_meta(unknown))
            .collect())
    }

    fn variables_in_types(&mut self, variables: &[Meta]) -> Result<Vec<Meta>, Stop> {
        let type_of = |&variable: &Meta| self.checker.store.type_of_unknown(variable.into());
        self.variables(&Vec::from_iter(variables.iter().map(type_of)))
    }

    fn matched_arguments(&self) -> Terms {
        self.matched
            .iter()
            .map(|&position| self.checker.store.argument(self.atom, position))
            .collect()
    }

    /// Covers the present instance of the goal. It may leave bindings, for the caller to undo.
    fn cover(&mut self, patterns: &[Pattern]) -> Result<(), Stop> {
        limits::step().map_err(|_| Stop::Endless)?;
        self.cases += 1;
        if self.depth > DEEPEST || self.cases > self.most_cases {
            return Err(Stop::Endless);
        }
        let mut variables = self.variables(&[self.goal])?;
        if !self.contract(&mut variables)? {
            return Ok(());
        }
        let Outcome::Open { wanted, patterns } = self.match_all(patterns, &variables) else {
            return Ok(());
        };
        let mut blocked = None;
        for variable in
            wanted.in_order(self.order, &variables, |some| self.variables_in_types(some))?
        {
            if !self.is_splittable(variable) {
                continue;
            }
            match self.cases_of(variable) {
                Ok(cases) => return self.cover_each(variable, &cases, &patterns),
                Err(equation) => blocked = Some(equation),
            }
        }
        match self.finitary(&variables) {
            Some((variable, cases)) => {
                let before = self.missing.len();
                self.cover_each(variable, &cases, &patterns)?;
                // If no rule comes near and no subcase is ruled out, the split tells the user nothing.
                let found = self.missing.len() - before;
                if patterns.is_empty() && found > 0 && found == cases.len() {
                    self.missing.truncate(before);
                    return self.report(None);
                }
                Ok(())
            }
            None if self.is_empty()? => Ok(()),
            None => self.report(blocked),
        }
    }

    fn cover_each(
        &mut self,
        variable: Meta,
        cases: &[Case<'a>],
        patterns: &[Pattern],
    ) -> Result<(), Stop> {
        cases.iter().try_for_each(|&case| {
            let outcome = self.in_case(variable, case, |this| deeper(|| this.cover(patterns)));
            outcome.unwrap_or(Ok(()))
        })
    }

    /// What `look` finds in one case of `variable`, if that is possible. The case is then undone.
    fn in_case<T>(
        &mut self,
        variable: Meta,
        case: Case,
        look: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let mark = self.checker.store.mark();
        let found = self.instantiate(variable, case).then(|| {
            self.depth += 1;
            let found = look(self);
            self.depth -= 1;
            found
        });
        self.checker.store.undo(mark);
        self.checker.store.commit(mark);
        found
    }

    /// When no pattern asks for a split, the variable with the fewest cases, among those that
    /// cannot be split for ever. It may have none, or its cases may match different patterns.
    fn finitary(&mut self, variables: &[Meta]) -> Option<(Meta, Vec<Case<'a>>)> {
        let arguments = self.matched_arguments();
        let mut best: Option<(Meta, Vec<Case>)> = None;
        for variable in self.occurring(variables, &arguments) {
            let bound = best.as_ref().map_or(usize::MAX, |(_, cases)| cases.len());
            if bound > 0
                && self.is_splittable(variable)
                && let Some(cases) = self.finite_cases(variable, bound)
            {
                best = Some((variable, cases));
            }
        }
        best
    }

    fn family_of(&self, variable: Meta) -> Constant {
        let store = &*self.checker.store;
        store
            .family(store.type_of_unknown(variable.into()))
            .expect("a variable has a type")
    }

    /// A solver's family has more objects than its constants say, so it is never taken for empty.
    fn is_splittable(&self, variable: Meta) -> bool {
        !self.is_block(variable) && !self.checker.theory.is_foreign(self.family_of(variable))
    }

    /// Whether `variable` stands for an instance of a block, which has no cases.
    fn is_block(&self, variable: Meta) -> bool {
        self.checker
            .theory
            .position(self.family_of(variable))
            .is_none()
    }
}
