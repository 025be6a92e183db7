//! Checking what was claimed.

use std::sync::Arc;

use treize_signature::Notation;
use treize_unify::{Constant, Store};

use crate::call::declare_worlds;
use crate::checker::Checker;
use crate::mode::Demand;
use crate::rule::Source;
use crate::theory::{Group, Mode, Worlds};
use crate::{Fault, Theory};

/// A property that has been recorded of a family, and has yet to be checked.
#[derive(Clone)]
pub struct Obligation {
    /// The family.
    pub family: Constant,
    pub(crate) property: Property,
}

#[derive(Clone)]
pub(crate) enum Property {
    Mode,
    /// This constant, which came after the `%mode`, follows it.
    ModeOf(Constant),
    Unique,
    Covers(Mode),
    Worlds,
    Terminates(Arc<Group>),
    Reduces,
    /// What its rules assume keeps every reduction.
    Assumptions,
    Total(Arc<Group>),
}

impl Obligation {
    /// Whether it says something of every derivation, and not just of the form of each rule.
    pub fn is_theorem(&self) -> bool {
        !matches!(
            self.property,
            Property::Mode | Property::ModeOf(_) | Property::Worlds
        )
    }

    /// Whether it says that its family is total.
    pub fn is_totality(&self) -> bool {
        matches!(self.property, Property::Total(_))
    }
}

impl Theory {
    /// Checks an obligation of the claim or constant that came last. It clears the store's scratch.
    pub fn check(
        &self,
        store: &mut Store,
        notation: &Notation,
        obligation: &Obligation,
    ) -> Result<(), Fault> {
        if self.is_credulous {
            return Ok(());
        }
        store.clear();
        let mut checker = Checker {
            store,
            notation,
            theory: self,
        };
        let family = obligation.family;
        match &obligation.property {
            Property::Mode => checker.follows_modes(family),
            Property::ModeOf(constant) => {
                let rule = Source::Declared(*constant).open(checker.store);
                checker.well_moded(&rule, Demand::Ground).map(drop)
            }
            Property::Unique => checker.unique(family),
            Property::Covers(mode) => checker.covers_inputs(family, mode),
            Property::Worlds => checker.within_worlds(family),
            Property::Terminates(group) => {
                // A callee may have been given another mode since the rules were checked.
                checker.follows_modes(family)?;
                checker.each_rule(family, |checker, rule| checker.descends(rule, group))
            }
            Property::Reduces => checker.each_rule(family, Checker::reduces),
            Property::Assumptions => checker.each_rule(family, Checker::assumes_reductions),
            Property::Total(group) => checker.total(family, group),
        }
    }

    /// Keeps an obligation that was not met, so that its users can still be checked.
    pub fn doubt(&mut self, obligation: &Obligation) {
        self.change(obligation.family).doubtful = true;
        self.has_doubted = true;
    }

    /// Notes that an obligation will never be checked.
    pub fn trust(&mut self, obligation: &Obligation) {
        self.change(obligation.family).trusted = true;
    }

    /// The families that a theorem about `family` may rest on, of which something is taken on trust.
    pub fn trusted_below(&self, family: Constant) -> Vec<Constant> {
        let mut families = self.subordinates(family);
        families.retain(|&lower| self.facts(lower).trusted);
        families
    }

    /// Whether an obligation that was met may rest on one that was not.
    pub fn is_doubtful(&self, obligation: &Obligation) -> bool {
        self.has_doubted
            && obligation.is_theorem()
            && self
                .subordinates(obligation.family)
                .iter()
                .any(|&it| self.facts(it).doubtful)
    }
}

impl<'a> Checker<'a> {
    fn follows_modes(&mut self, family: Constant) -> Result<(), Fault> {
        self.each_rule(family, |checker, rule| {
            checker.well_moded(rule, Demand::Ground).map(drop)
        })
    }

    /// The worlds of a family whose objects are to be enumerated, which its rules and blocks
    /// must then account for: no alias of it may have constants too.
    pub(crate) fn enumerable(&self, family: Constant) -> Result<&'a Worlds, Fault> {
        let name = self.name(family);
        if self.theory.is_foreign(family) {
            return Err(Fault::new(format!(
                "`{name}` is a constraint solver's, so its cases cannot be listed"
            )));
        }
        let Some(worlds) = &self.theory.facts(family).worlds else {
            return Err(Fault::new(format!("`{name}` needs a `%worlds` first"))
                .note(declare_worlds(self.store, self.notation, family)));
        };
        let below = if self.theory.has_aliases {
            self.theory.subordinates(family)
        } else {
            Vec::new()
        };
        match below.into_iter().find(|&it| self.theory.facts(it).aliased) {
            Some(aliased) => Err(Fault::new(format!(
                "cannot enumerate the cases of `{name}`: a type-level definition ends in `{}`",
                self.name(aliased)
            ))
            .note("make that definition an `%abbrev`")),
            None => Ok(worlds),
        }
    }
}
