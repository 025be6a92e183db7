//! What a new constant means for the metatheory.

use treize_signature::Signature;
use treize_unify::Constant;

use crate::checker::cite;
use crate::obligation::{Obligation, Property};
use crate::{Fault, Theory};

impl Theory {
    /// Takes note of a published constant, which is a rule of its family if `is_rule`. If that
    /// family has a mode, the constant has yet to be checked against it.
    pub fn admit(
        &mut self,
        signature: &mut Signature,
        constant: Constant,
        is_rule: bool,
    ) -> Result<Option<Obligation>, Fault> {
        let is_abbreviation = signature.notation.is_abbreviation(constant);
        let Signature {
            store, notation, ..
        } = signature;
        let entry = store.entry(constant);
        let (Some(target), Some(family)) = (
            store.target(entry.classifier),
            store.family(entry.classifier),
        ) else {
            self.add_family(constant);
            if notation.is_unfinished(constant) {
                self.leave_unfinished(constant);
            }
            if let Some(alias) = entry
                .value
                .and_then(|it| store.family(it))
                .filter(|_| !is_abbreviation)
            {
                self.change(alias).aliased = true;
                self.has_aliases = true;
            }
            let outcome = self.subordinate_within(store, entry.classifier, Some(constant));
            outcome.map_err(|thawing| self.thawing_fault(notation, thawing))?;
            return Ok(None);
        };
        // A constant is a new object of its unfolded family. A `%clause` is only a new rule.
        let extended = match entry.value {
            None => Some(family),
            Some(_) => is_rule.then_some(target),
        };
        if !self.is_credulous
            && let Some(extended) = extended
            && self.facts(extended).frozen.is_some()
        {
            let (rule, family) = (cite(notation, constant, "this rule"), notation.name(family));
            let message = format!("{rule} would extend `{family}`, which is frozen");
            let fault = self.frozen_fault(notation, extended, message);
            return Err(fault.note("move this before that directive, so that what is claimed there takes it into account"));
        }
        let outcome = self.subordinate_within(store, entry.classifier, Some(family));
        outcome.map_err(|thawing| self.thawing_fault(notation, thawing))?;
        if is_rule {
            self.add_rule(target, constant);
            if notation.is_unfinished(constant) {
                self.leave_unfinished(target);
                self.leave_unfinished(family);
            }
        }
        Ok(self.facts(target).mode.is_some().then_some(Obligation {
            family: target,
            property: Property::ModeOf(constant),
        }))
    }
}
