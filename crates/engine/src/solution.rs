//! One answer to a query.

use std::fmt;

use treize_print::Sink;

/// The values of a goal's variables, as text. It displays one to a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution<S = String> {
    pub(crate) number: u64,
    pub(crate) bindings: Vec<(String, S)>,
    pub(crate) proof: Option<(String, S)>,
    pub(crate) constraints: Vec<S>,
    pub(crate) certified: bool,
    pub(crate) tabled: bool,
    pub(crate) size: Option<u64>,
}

impl<S: Sink> Solution<S> {
    /// Whether a tabled search found it.
    pub fn is_tabled(&self) -> bool {
        self.tabled
    }

    /// Its position among the solutions of its query, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Each variable with its value, in order of first occurrence in the goal.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.bindings
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_ref()))
    }

    /// The same, with each value as its sink has it.
    pub fn values(&self) -> &[(String, S)] {
        &self.bindings
    }

    /// The value of one variable.
    pub fn binding(&self, variable: &str) -> Option<&str> {
        self.bindings()
            .find_map(|(name, value)| (name == variable).then_some(value))
    }

    /// `D` with its derivation, if the goal was `D : A`.
    pub fn proof(&self) -> Option<(&str, &str)> {
        self.proof
            .as_ref()
            .map(|(name, value)| (name.as_str(), value.as_ref()))
    }

    /// The equations that unification could neither solve nor refute. If there are any, this is
    /// a solution only on the condition that they have one.
    pub fn constraints(&self) -> &[S] {
        &self.constraints
    }

    /// Whether the kernel has checked a derivation of it.
    pub fn is_certified(&self) -> bool {
        self.certified
    }

    /// How many times its derivation applies a rule or a hypothesis, if one was built.
    pub fn size(&self) -> Option<u64> {
        self.size
    }
}

impl<S: Sink> fmt::Display for Solution<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bindings = self.bindings().chain(self.proof());
        let mut lines: Vec<String> = bindings
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        if !self.constraints.is_empty() {
            lines.push("Remaining constraints:".to_owned());
            lines.extend(
                self.constraints
                    .iter()
                    .map(|equation| format!("  {}", equation.as_ref())),
            );
        }
        formatter.write_str(&lines.join("\n"))
    }
}
