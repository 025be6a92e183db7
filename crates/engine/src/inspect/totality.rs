//! Whether a family is total, and on whose word.

use treize_unify::Constant;

use crate::engine::Engine;
use crate::state::{State, Theorem};

/// What the `%total` of a family is worth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Totality {
    /// It was checked, and so was all that it may depend on.
    Proved,
    /// It was checked, but may depend on these families, of which something was taken on trust.
    Conditional(Vec<String>),
    /// It was taken on trust.
    Trusted,
}

impl Engine {
    /// What is known of the totality of the family `name`, if it has a `%total` that stands.
    pub fn totality(&self, name: &str) -> Option<Totality> {
        totality(&self.state, self.state.signature.notation.lookup(name)?)
    }
}

pub(super) fn totality(state: &State, family: Constant) -> Option<Totality> {
    let says_total = |theorem: &&Theorem| {
        let mut claims = theorem.directive.claims.iter();
        claims.any(|claimed| claimed.is_total && claimed.family == family)
    };
    let directives = Vec::from_iter(state.theorems.iter().filter(says_total));
    if directives.is_empty() {
        return None;
    }
    if directives
        .iter()
        .all(|theorem| theorem.directive.is_trusted)
    {
        return Some(Totality::Trusted);
    }
    let trusted = state.theory.trusted_below(family);
    if trusted.is_empty() {
        return Some(Totality::Proved);
    }
    let name = |family| state.signature.notation.name(family).to_owned();
    Some(Totality::Conditional(
        trusted.into_iter().map(name).collect(),
    ))
}
