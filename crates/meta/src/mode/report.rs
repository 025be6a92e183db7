//! Mode errors.

use treize_syntax::Polarity;
use treize_unify::Constant;

use super::check::{Demand, Flaw, Unknown};
use super::variables::Status;
use crate::Fault;
use crate::checker::Checker;
use crate::clause::Premise;
use crate::rule::Rule;

impl Checker<'_> {
    pub(super) fn mode_fault(
        &mut self,
        rule: &Rule,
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
                    rule.source.cite(self.notation, "this rule")
                );
                return Fault::new(message).at(rule.source, premise);
            }
        };
        let variable = self.notation.text(unknown.hint).unwrap_or("_");
        let place = self.place(unknown);
        let fault = match flaw {
            Flaw::Input(_) => Fault::new(format!("`{variable}` may not be ground in {place}, which is an input")).note(self.remedy(rule, premise, unknown)),
            Flaw::Output(_) if unknown.status == Status::Ground => Fault::new(format!("`{variable}` may not be unique in {place}"))
                .note("it comes from an output that is not `-1`, or from a premise whose inputs are not unique"),
            Flaw::Output(_) => Fault::new(format!("`{variable}` may not be ground in {place}, which is an output"))
                .note("no input and no output of a premise determines it"),
            _ => Fault::new(format!("`{variable}` is already constrained in {place}, which is an output"))
                .note("the premise may give any value there, so take it in a new variable"),
        };
        let mut fault = fault.at(rule.source, premise);
        if let Some(site) = &mut fault.site {
            site.variable = Some(variable.to_owned());
        }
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
    fn remedy(&mut self, rule: &Rule, failed: Option<usize>, unknown: &Unknown) -> String {
        let premises = rule.clause.premises.iter().enumerate();
        let mut later = premises.filter(|(_, premise)| Some(premise.position) < failed);
        match later.find_map(|(number, premise)| {
            let variable = unknown.variable.checked_sub(rule.context.len())?;
            Some((number + 1, self.yields(premise, variable)?))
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
        let index = premise.visible.checked_sub(variable + 1)? + premise.parameters().count();
        let (family, atom, index) = (premise.call.family, premise.call.term, index as u32);
        let mode = self.theory.facts(family).mode.as_ref()?;
        let mut outputs = (0..mode.len()).filter(|&position| mode[position] == Polarity::Output);
        outputs
            .any(|argument| {
                self.store
                    .mentions(self.store.argument(atom, argument), index)
            })
            .then_some(family)
    }
}
