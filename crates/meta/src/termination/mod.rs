//! Termination and reduction, by the higher-order subterm order (Pientka, 2005).
//!
//! The order is the least transitive one in which
//!
//! - `Mi < h M1 … Mn`, where `h` is a constant or a parameter, and
//! - `M[N/x] ≤ [x] M`, where `N` is a parameter or cannot hold objects of the family of `M`.
//!
//! `[x] M` is below whatever `M` is below, for every parameter `x`. No step leads to a higher
//! family, nor, among families that are subordinate to each other, to more of their nodes. So the
//! order is well founded.
//!
//! `rules` finds the comparisons that a rule owes. `formula` reduces those of measures to those of
//! objects, `subterm` decides these, and `cases` analyses what is known where that is not enough.

mod cases;
mod context;
mod formula;
mod report;
mod rules;
mod subterm;

use crate::checker::{Checker, Fault};
use crate::rule::Rule;
use crate::theory::Group;
use rules::{Property, RuleChecker};

impl Checker<'_> {
    /// Checks that every call that `rule` makes, or lets a hypothesis make, is a step down.
    pub(crate) fn descends(&mut self, rule: &Rule, group: &Group) -> Result<(), Fault> {
        self.check_order(rule, Property::Termination(group))
    }

    /// Checks that `rule` satisfies the last reduction of its family, if its premises satisfy theirs.
    pub(crate) fn reduces(&mut self, rule: &Rule) -> Result<(), Fault> {
        self.check_order(rule, Property::Reduction)
    }

    /// Checks that the hypotheses that `rule` assumes satisfy the reductions of their families.
    pub(crate) fn assumes_reductions(&mut self, rule: &Rule) -> Result<(), Fault> {
        self.check_order(rule, Property::Assumptions)
    }

    fn check_order(&mut self, rule: &Rule, property: Property) -> Result<(), Fault> {
        let (theory, notation) = (self.theory, self.notation);
        self.store.set_typed(false);
        let outcome = self.store.tentatively(|store| {
            RuleChecker::new(store, notation, theory, rule.source, property).check(rule)
        });
        self.store.set_typed(true);
        outcome
    }
}
