//! Mode errors.

use treize_syntax::Polarity;
use treize_unify::{Constant, View};

use super::check::{Demand, Flaw, Premise, Unknown};
use super::variables::Status;
use crate::checker::{Checker, cite};
use crate::{Fault, Site};

impl Checker<'_> {
    pub(super) fn mode_fault(
        &mut self,
        rule: Constant,
        demand: Demand,
        premise: Option<usize>,
        flaw: Flaw,
    ) -> Fault {
        let directive = if demand == Demand::Unique {
            "%unique"
        } else {
            "%mode"
        };
        let unknown = match &flaw {
            Flaw::Input(unknown) | Flaw::Output(unknown) | Flaw::Constrained(unknown) => unknown,
            Flaw::NoMode(family) => {
                let message = format!(
                    "`{}` has no `{directive}`, but {} depends on it",
                    self.name(*family),
                    cite(self.notation, rule, "this rule")
                );
                return Fault::new(message).at(rule, premise);
            }
        };
        let variable = self.notation.text(unknown.hint).unwrap_or("_");
        let place = self.place(unknown);
        let mut fault = match flaw {
            Flaw::Input(_) => Fault::new(format!("`{variable}` may not be ground in {place}, which is an input")).note(self.remedy(rule, premise, unknown)),
            Flaw::Output(_) if unknown.status == Status::Ground => Fault::new(format!("`{variable}` may not be unique in {place}"))
                .note("it comes from an output that is not `-1`, or from a premise whose inputs are not unique"),
            Flaw::Output(_) => Fault::new(format!("`{variable}` may not be ground in {place}, which is an output"))
                .note("no input and no output of a premise determines it"),
            _ => Fault::new(format!("`{variable}` is already constrained in {place}, which is an output"))
                .note("the premise may give any value there, so take it in a new variable"),
        };
        fault.site = Some(Site {
            rule,
            premise,
            variable: Some(variable.to_owned()),
        });
        fault
    }

    fn place(&self, unknown: &Unknown) -> String {
        let family = self.name(unknown.family);
        match unknown
            .argument
            .checked_sub(self.notation.implicit(unknown.family))
        {
            Some(explicit) => format!("argument {} of `{family}`", explicit + 1),
            None => format!("an implicit argument of `{family}`"),
        }
    }

    /// Names the later premise that yields the variable, if there is one.
    fn remedy(&mut self, rule: Constant, failed: Option<usize>, unknown: &Unknown) -> String {
        let (_, premises, _) = self.open_clause(self.store.entry(rule).classifier, 0);
        let mut later = premises
            .iter()
            .enumerate()
            .filter(|(_, it)| Some(it.position) < failed);
        match later.find_map(|(number, premise)| {
            Some((number + 1, self.yields(premise, unknown.variable)?))
        }) {
            Some((number, family)) => format!(
                "premise {number}, of `{}`, yields it, so that would have to come first",
                self.name(family)
            ),
            None => "no input and no output of an earlier premise determines it".to_owned(),
        }
    }

    /// The family of `premise`, if the variable is in one of its outputs.
    fn yields(&mut self, premise: &Premise, variable: usize) -> Option<Constant> {
        let (mut atom, mut index) = (
            premise.ty,
            premise.visible.checked_sub(variable + 1)? as u32,
        );
        while let view @ (View::Pi(_, _, to) | View::Arrow(_, to)) = self.store.view(atom) {
            (atom, index) = (to, index + u32::from(matches!(view, View::Pi(..))));
        }
        let family = self.store.target(atom)?;
        let mode = self.theory.facts(family).mode.as_ref()?;
        let mut outputs = (0..mode.len()).filter(|&position| mode[position] == Polarity::Output);
        outputs
            .any(|it| self.store.mentions(self.store.argument(atom, it), index))
            .then_some(family)
    }
}
