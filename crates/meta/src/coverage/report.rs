//! Missing cases, as clause heads that can be pasted into the file.

use treize_print::Naming;
use treize_unify::{Head, Meta, Term, Terms, View};

use super::split::Blocked;
use super::{Coverage, DEEPEST, MOST_CASES, MOST_MISSING, Side, Stop};
use crate::checker::{Aside, Fault};

pub(super) struct Missing {
    /// The case, and under it what there is to say of it.
    lines: Vec<String>,
    lookalike: Option<Aside>,
}

impl Coverage<'_, '_> {
    /// Records the present case as missing.
    pub(super) fn report(
        &mut self,
        variables: &[Meta],
        blocked: Option<Blocked>,
    ) -> Result<(), Stop> {
        let arguments = self.matched_arguments();
        let given = self.variables(&arguments)?;
        let telling: Vec<Term> = given
            .iter()
            .filter(|&&variable| self.has_telling_type(variable))
            .map(|&variable| variable.into())
            .collect();
        let mut naming = Naming::default();
        if self.side == Side::Inputs {
            for &output in variables
                .iter()
                .filter(|variable| !given.contains(variable))
            {
                naming.assign(output.into(), "_");
            }
        }
        let (goal, mut printer) = (self.goal, self.checker.printer(naming));
        printer.ascribe(telling);
        let case = printer.term(goal);
        let naming = printer.naming;
        let mut lines = vec![match self.side {
            Side::Inputs => format!("- : {case}."),
            Side::Outputs => case,
        }];
        for &variable in &given {
            if let Some(block) = self
                .blocks
                .iter()
                .find(|block| block.family == self.family_of(variable))
            {
                let mut printer = self.checker.printer(naming.clone());
                let (instance, schema) = (
                    printer.term(variable.into()),
                    printer.block(block.schema, block.some),
                );
                lines.push(format!(
                    "`{instance}` is an instance of the block `{} : {schema}`",
                    block.name
                ));
            }
        }
        lines.extend(self.splits());
        lines.extend(blocked.map(|blocked| self.explain_blocked(blocked, naming)));
        let lookalike = match self.side {
            Side::Inputs => self.lookalike(),
            Side::Outputs => None,
        };
        self.missing.push(Missing { lines, lookalike });
        if self.missing.len() < MOST_MISSING {
            Ok(())
        } else {
            Err(Stop::Enough)
        }
    }

    /// Whether the type of `variable` has an index that is more than a variable of its own, so
    /// that hiding the implicit arguments around it could hide what the case is about.
    fn has_telling_type(&mut self, variable: Meta) -> bool {
        if self.is_block(variable) {
            return false;
        }
        let store = &mut *self.checker.store;
        let mut ty = store.type_of_unknown(variable.into());
        while let View::Pi(_, _, rest) | View::Arrow(_, rest) = store.view(ty) {
            ty = rest;
        }
        let indices = Terms::from_slice(store.arguments(ty));
        indices
            .into_iter()
            .any(|index| !matches!(store.inspect(index).1, View::Apply(Head::Meta(_))))
    }

    fn splits(&self) -> Option<String> {
        const WORTH_SHOWING: usize = 8;
        let mut splits: Vec<String> = (self.path.iter().take(WORTH_SHOWING))
            .map(|&(family, head)| match head {
                Head::Constant(head) => format!(
                    "`{}` as `{}`",
                    self.checker.name(family),
                    self.checker.name(head)
                ),
                _ => format!("`{}` as a bound variable", self.checker.name(family)),
            })
            .collect();
        splits.extend((self.path.len() > WORTH_SHOWING).then(|| "…".to_owned()));
        (!splits.is_empty()).then(|| format!("after splitting {}", splits.join(", ")))
    }

    pub(super) fn fault(&mut self, stop: Option<Stop>) -> Fault {
        let family = self.checker.name(self.family);
        if matches!(stop, Some(Stop::Endless)) && self.missing.is_empty() {
            return Fault::new(format!("the case analysis of `{family}` does not end")).note(
                format!("it may split {DEEPEST} times in a row, and look at {MOST_CASES} cases"),
            );
        }
        let cases = match (self.missing.len(), stop) {
            (count, Some(_)) => format!("at least {count} cases"),
            (1, None) => "1 case".to_owned(),
            (count, None) => format!("{count} cases"),
        };
        let mut fault = Fault::new(match self.side {
            Side::Inputs => format!("`{family}` does not cover its inputs: {cases} missing"),
            Side::Outputs => {
                format!("this premise does not accept every output of `{family}`: {cases} missing")
            }
        });
        let mut asides: Vec<Aside> = Vec::new();
        for Missing { lines, lookalike } in self.missing.drain(..) {
            fault.notes.push(lines.join("\n  % "));
            asides
                .extend(lookalike.filter(|new| asides.iter().all(|aside| aside.rule != new.rule)));
        }
        for (&unique, outcome) in &self.unique {
            if let Err(reason) = outcome {
                let unique = self.checker.name(unique);
                fault.notes.push(format!(
                    "the `%unique` of `{unique}` does not hold in the worlds of `{family}`:\n  {}",
                    reason.message
                ));
            }
        }
        fault.asides = asides.into();
        fault
    }
}
