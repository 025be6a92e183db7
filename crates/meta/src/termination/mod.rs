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

use treize_unify::{Constant, Store};

use crate::checker::{Checker, Fault};
use rules::{Property, RuleChecker};

impl Checker<'_> {
    /// Checks the rules of `family`, and that its worlds keep the reductions that they rely on.
    pub(crate) fn family_terminates(&mut self, family: Constant) -> Result<(), Fault> {
        let (theory, notation) = (self.theory, self.notation);
        for block in theory.facts(family).worlds.as_deref().unwrap_or_default() {
            for declaration in &block.declarations {
                if theory.facts(declaration.family).reductions.is_empty()
                    || !theory.is_subordinate(declaration.family, family)
                {
                    continue;
                }
                let instance = block.instance(self.store, Store::free);
                let ty = declaration.ty(self.store, &instance);
                let mut checker = RuleChecker::new(
                    self.store,
                    notation,
                    theory,
                    declaration.projection,
                    Property::Reduction,
                );
                checker.hypothesis(ty).map_err(|fault| {
                    Fault {
                        site: None,
                        ..fault
                    }
                    .note(format!("the hypothesis is in the block `{}`", block.name))
                })?;
            }
        }
        self.each_rule(family, Checker::terminates)
    }

    /// Checks that every call that `rule` makes, or lets a hypothesis make, is a step down.
    fn terminates(&mut self, rule: Constant) -> Result<(), Fault> {
        self.check_order(rule, Property::Termination)
    }

    /// Checks that `rule` satisfies the last reduction of its family, if its premises satisfy theirs.
    pub(crate) fn reduces(&mut self, rule: Constant) -> Result<(), Fault> {
        self.check_order(rule, Property::Reduction)
    }

    fn check_order(&mut self, rule: Constant, property: Property) -> Result<(), Fault> {
        let (theory, notation) = (self.theory, self.notation);
        self.store.set_typed(false);
        let outcome = self
            .store
            .tentatively(|store| RuleChecker::new(store, notation, theory, rule, property).check());
        self.store.set_typed(true);
        outcome
    }
}
