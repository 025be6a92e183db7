//! Equations, and their instances.

use super::Term;
use super::term::Substitution;
use crate::syntax::Function;

/// An equation, read in one direction. It holds for all values of its [unknowns](Term::unknown).
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Rule {
    pub from: Term,
    pub to: Term,
}

impl Rule {
    pub(super) fn reversed(&self) -> Rule {
        Rule {
            from: self.to.clone(),
            to: self.from.clone(),
        }
    }

    /// Whether it applies to some terms only, and a match determines the result.
    pub(super) fn is_directed(&self) -> bool {
        let known = self.from.variables();
        let mut needed = self.to.variables().into_iter();
        !matches!(self.from, Term::Variable(_)) && needed.all(|variable| known.contains(&variable))
    }

    /// Whether it defines a function on arguments made of numbers, `succ` and variables.
    pub(super) fn is_by_cases(&self) -> bool {
        matches!(&self.from, Term::Apply(function, arguments)
            if *function != Function::Succ && arguments.iter().all(Term::is_pattern))
    }

    /// Whether it is by cases, and takes a `0` or a `succ` apart, so that its use ends.
    pub(super) fn computes(&self) -> bool {
        let is_case = |argument: &Term| argument.as_unknown().is_none();
        self.is_by_cases()
            && self
                .from
                .split()
                .is_some_and(|(_, all)| all.iter().any(is_case))
    }

    /// The values of its unknowns that make it `left = right`.
    pub fn instance(&self, left: &Term, right: &Term) -> Option<Substitution> {
        let mut values = Substitution::new();
        let fits = self.from.matches(left, &mut values) && self.to.matches(right, &mut values);
        fits.then_some(values)
    }
}
