//! The answers to a query.

use std::fmt;

use treize_engine as engine;

use crate::Diagnostic;

/// The solutions of a goal, in depth-first order. Each is searched for when it is asked for, and
/// none comes after an error.
pub struct Solutions<'a>(pub(crate) engine::Solutions<'a>);

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(Solution).map_err(Diagnostic::wrap))
    }
}

/// The values of a goal's variables, as text. It displays one to a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution(pub(crate) engine::Solution);

impl Solution {
    /// Whether a tabled search found it.
    pub fn is_tabled(&self) -> bool {
        self.0.is_tabled()
    }

    /// Its position among the solutions of its query, from 1.
    pub fn number(&self) -> u64 {
        self.0.number()
    }

    /// Each variable with its value, in order of first occurrence in the goal.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.bindings()
    }

    /// The value of one variable.
    pub fn binding(&self, variable: &str) -> Option<&str> {
        self.0.binding(variable)
    }

    /// `D` with its derivation, if the goal was `D : A`.
    pub fn proof(&self) -> Option<(&str, &str)> {
        self.0.proof()
    }

    /// The equations that unification could neither solve nor refute. If there are any, this is
    /// a solution only on the condition that they have one.
    pub fn constraints(&self) -> &[String] {
        self.0.constraints()
    }

    /// Whether the kernel has checked a derivation of it.
    pub fn is_certified(&self) -> bool {
        self.0.is_certified()
    }

    /// How many times its derivation applies a rule or a hypothesis, if one was built.
    pub fn size(&self) -> Option<u64> {
        self.0.size()
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
