//! Choosing the next step where nothing matches yet: a uniqueness, or a split.

use hashbrown::HashSet;
use treize_certificate::{
    Case, Choice, Head, Instance, Node, Outcome, Program, Result, Term, Variable, descend,
};
use treize_meta::Wanted;

use super::inhabit::inhabitant;
use super::prover::{Attempt, Failure, Next, Prover};

/// Past this, a case analysis is taken not to end.
const MOST_CASES: usize = 4_000_000;
/// To show that a case is empty it tries so many splits in a row, and so many subcases in all.
const DEEPEST: usize = 4;
const MOST_SUBCASES: usize = 4_000;

/// What some terms mention.
#[derive(Default)]
pub(super) struct Unknowns {
    /// The unsolved ones, each after those of its type.
    pub variables: Vec<Variable>,
    pub instances: Vec<Instance>,
    seen: HashSet<Variable>,
}

impl Unknowns {
    /// With all that their types and instances mention in turn.
    pub fn of(case: &Case, terms: &[Term]) -> Result<Unknowns> {
        let mut unknowns = Unknowns::default();
        terms
            .iter()
            .try_for_each(|term| unknowns.visit(case, term, true))?;
        Ok(unknowns)
    }

    /// Those of its variables that stand in `terms` themselves.
    fn within(&self, case: &Case, terms: &[Term]) -> Result<Vec<Variable>> {
        let mut direct = Unknowns::default();
        terms
            .iter()
            .try_for_each(|term| direct.visit(case, term, false))?;
        Ok(self
            .variables
            .iter()
            .copied()
            .filter(|variable| direct.seen.contains(variable))
            .collect())
    }

    fn visit(&mut self, case: &Case, term: &Term, is_deep: bool) -> Result<()> {
        let _level = descend()?;
        let term = case.resolve(term)?;
        match *term.node() {
            Node::Type => {}
            Node::Pi(ref domain, ref rest) => {
                self.visit(case, domain, is_deep)?;
                self.visit(case, rest, is_deep)?;
            }
            Node::Lambda(ref body) => self.visit(case, body, is_deep)?,
            Node::Apply(head, ref arguments) => {
                match head {
                    Head::Variable(variable) if self.seen.insert(variable) => {
                        if is_deep {
                            self.visit(case, &case.variable(variable)?.0, is_deep)?;
                        }
                        self.variables.push(variable);
                    }
                    Head::Parameter(instance, _)
                        if is_deep && !self.instances.contains(&instance) =>
                    {
                        self.instances.push(instance);
                        let mut some = case.instance(instance)?.1.iter();
                        some.try_for_each(|value| self.visit(case, value, is_deep))?;
                    }
                    _ => {}
                }
                arguments
                    .iter()
                    .try_for_each(|argument| self.visit(case, argument, is_deep))?;
            }
        }
        Ok(())
    }
}

/// Whether to go on with a case that is more general than it should be, for a dropped equation.
#[derive(Copy, Clone, PartialEq)]
pub(super) enum Dropping {
    GiveUp,
    GoOn,
}

impl<'a> Prover<'a> {
    /// One step, and `next` after it, or `None` if there is none to take. The `unknowns` are those
    /// of the terms that are `given`, some of which are to be `matched`.
    pub fn refine(
        &mut self,
        unknowns: &Unknowns,
        wanted: &Wanted<Variable>,
        (matched, given): (&[Term], &[Term]),
        next: Next<'_, 'a>,
    ) -> Attempt<Option<Program>> {
        let _level = descend()?;
        if let Some(program) = self.contract(&unknowns.variables, next)? {
            return Ok(Some(program));
        }
        let wanted = wanted.in_order(self.order, &unknowns.variables, |some| {
            self.variables_in_types(some)
        })?;
        for &variable in &wanted {
            if let Some(program) = self.split(variable, Dropping::GiveUp, next)? {
                return Ok(Some(program));
            }
        }
        if let Some(variable) = self.finitary(&unknowns.within(&self.case, matched)?)? {
            return self.split(variable, Dropping::GiveUp, next);
        }
        let subcases_left = std::cell::Cell::new(MOST_SUBCASES);
        for depth in 1..=DEEPEST {
            if let Ok(program) = self.refute(given, depth, &subcases_left) {
                return Ok(Some(program));
            }
        }
        match wanted.first() {
            Some(&variable) => self.split(variable, Dropping::GoOn, next),
            None => Ok(None),
        }
    }

    fn variables_in_types(&self, variables: &[Variable]) -> Result<Vec<Variable>> {
        let mut unknowns = Unknowns::default();
        for &variable in variables {
            unknowns.visit(&self.case, &self.case.variable(variable)?.0, true)?;
        }
        Ok(unknowns.variables)
    }

    /// Splits `variable`, and runs `next` in each case. It leaves the case as it was.
    pub fn split(
        &mut self,
        variable: Variable,
        dropping: Dropping,
        next: Next<'_, 'a>,
    ) -> Attempt<Option<Program>> {
        if !self.is_splittable(variable)? {
            return Ok(None);
        }
        let mut branches = Vec::new();
        for choice in self.case.choices(variable)? {
            self.cases += 1;
            if self.cases > MOST_CASES {
                return Err(Failure("the case analysis does not end".to_owned()));
            }
            let before = self.case.mark();
            let branch = match self.case.suppose(variable, choice)? {
                Outcome::Clash => None,
                Outcome::Partial if dropping == Dropping::GiveUp => {
                    self.case.undo(before);
                    return Ok(None);
                }
                Outcome::Solved | Outcome::Partial => {
                    self.path.push(choice);
                    let branch = next(self);
                    self.path.pop();
                    Some(branch)
                }
            };
            self.case.undo(before);
            branches.extend(branch.transpose()?.map(|branch| (choice, branch)));
        }
        Ok(Some(Program::Split(variable, branches)))
    }

    fn is_splittable(&self, variable: Variable) -> Result<bool> {
        Ok(self.case.sees(self.case.variable(variable)?.0.target()?.0))
    }

    /// The heads that `variable` can have, each with whether it leaves a part that could hold
    /// another object of the family. There are none to tell if an equation would be dropped.
    fn cases_of(&mut self, variable: Variable) -> Result<Option<Vec<(Choice, bool)>>> {
        if !self.is_splittable(variable)? {
            return Ok(None);
        }
        let (family, mut cases) = (self.case.variable(variable)?.0.target()?.0, Vec::new());
        for choice in self.case.choices(variable)? {
            let before = self.case.mark();
            let outcome = self.case.suppose(variable, choice)?;
            if outcome == Outcome::Solved {
                let mut is_recursive = false;
                let value = self.case.variable(variable)?.1.as_slice();
                for part in Unknowns::of(&self.case, value)?.variables {
                    let (upper, _) = self.case.variable(part)?.0.target()?;
                    is_recursive |= self.plan.theory.is_subordinate(family, upper);
                }
                cases.push((choice, is_recursive));
            }
            self.case.undo(before);
            if outcome == Outcome::Partial {
                return Ok(None);
            }
        }
        Ok(Some(cases))
    }

    /// The variable with the fewest cases, among those that cannot be split for ever.
    fn finitary(&mut self, variables: &[Variable]) -> Result<Option<Variable>> {
        let mut best = None;
        for &variable in variables {
            if let Some(cases) = self.cases_of(variable)?
                && cases.iter().all(|&(_, is_recursive)| !is_recursive)
                && best.is_none_or(|(fewest, _)| cases.len() < fewest)
            {
                best = Some((cases.len(), variable));
            }
        }
        Ok(best.map(|(_, variable)| variable))
    }

    /// Shows that there is no instance of `given`, by at most `depth` splits in a row.
    fn refute(
        &mut self,
        given: &[Term],
        depth: usize,
        subcases_left: &std::cell::Cell<usize>,
    ) -> Attempt {
        let inhabited = || Failure(String::new());
        subcases_left.set(subcases_left.get().checked_sub(1).ok_or_else(inhabited)?);
        let unknowns = Unknowns::of(&self.case, given)?;
        if let Some(program) = self.contract(&unknowns.variables, &|prover| {
            prover.refute(given, depth, subcases_left)
        })? {
            return Ok(program);
        }
        let deeper = depth.checked_sub(1).ok_or_else(inhabited)?;
        let mut splits = Vec::new();
        for variable in unknowns.within(&self.case, given)? {
            // A clash takes an index, or an empty family.
            if inhabitant(self.case.checker, &self.case.variable(variable)?.0)?.is_none()
                && let Some(cases) = self.cases_of(variable)?
            {
                splits.push((cases.len(), variable));
            }
        }
        splits.sort_by_key(|&(cases, _)| cases);
        let next = |prover: &mut Self| prover.refute(given, deeper, subcases_left);
        let mut attempts = splits
            .into_iter()
            .map(|(_, variable)| self.split(variable, Dropping::GiveUp, &next));
        attempts
            .find_map(|attempt| attempt.ok()?)
            .ok_or_else(inhabited)
    }
}
