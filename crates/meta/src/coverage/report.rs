//! Recording the cases that are missing, and the error that lists them.

use treize_print::Naming;
use treize_unify::{Meta, Terms};

use super::split::Blocked;
use super::writing::{Home, MissingCase, Written, assemble};
use super::{Coverage, DEEPEST, Lookalike, MOST_CASES, Side, Stop};
use crate::checker::{Advice, Fault};

/// How many rounds of inversion a missing case is given.
const INVERSIONS: usize = 3;

pub(super) struct Missing {
    written: Written,
    remarks: Vec<String>,
    lookalike: Option<Lookalike>,
}

impl Coverage<'_, '_> {
    /// Records the present case as missing.
    pub(super) fn report(&mut self, blocked: Option<Blocked>) -> Result<(), Stop> {
        let mark = self.checker.store.mark();
        let (lookalike, (written, naming)) = match self.side {
            Side::Inputs => {
                let lookalike = self.lookalike();
                if blocked.is_none() {
                    self.invert_inputs();
                }
                (lookalike, self.write_case())
            }
            Side::Outputs => (None, self.write_answer()),
        };
        let remarks = Vec::from_iter(blocked.map(|blocked| self.explain_blocked(blocked, naming)));
        self.checker.store.undo(mark);
        self.checker.store.commit(mark);
        self.missing.push(Missing {
            written,
            remarks,
            lookalike,
        });
        if self.missing.len() < self.most_missing {
            Ok(())
        } else {
            Err(Stop::Enough)
        }
    }

    /// Takes apart each input that can end in only one rule, as a proof of the case would.
    fn invert_inputs(&mut self) {
        let implicit = self.checker.notation.implicit(self.family);
        let written = self.matched.iter().filter(|&&input| input >= implicit);
        let mut inputs: Terms = written
            .map(|&input| self.checker.store.argument(self.atom, input))
            .collect();
        inputs.retain(|input| self.checker.as_variable(*input).is_some());
        for _ in 0..INVERSIONS {
            for variable in self.checker.visible_variables(&inputs) {
                self.invert(variable);
            }
        }
    }

    fn invert(&mut self, variable: Meta) {
        if self.checker.as_variable(variable.into()) == Some(variable)
            && self.is_splittable(variable)
            && self.has_rigid_index(variable)
            && let Ok(cases) = self.cases_of(variable)
            && let [only] = cases[..]
        {
            self.instantiate(variable, only);
        }
    }

    /// The premise, with an output that it does not accept.
    fn write_answer(&mut self) -> (Written, Naming) {
        let mut naming = self.checker.naming_of(&self.names);
        let variables = self.variables(&[self.goal]).unwrap_or_default();
        for (instance, block) in self.instances(&variables) {
            self.schema(&mut naming, instance, block);
        }
        let outputs = self.matched_arguments();
        let mut visible = self.checker.visible_variables(&[self.goal]);
        (self.checker).name_variables(&mut naming, self.family, &visible);
        let in_outputs = self.checker.visible_variables(&outputs);
        visible.retain(|variable| in_outputs.contains(variable));
        let is_bare = |&output: &_| self.checker.as_variable(output).is_some();
        // With no structure to show, what is not accepted is in the types.
        let ascribed = if outputs.iter().all(is_bare) {
            visible.into_iter().map(Into::into).collect()
        } else {
            Vec::new()
        };
        let mut writer = self.checker.writer(&naming);
        writer.ascribe(ascribed);
        let text = format!("it does not accept `{}`", writer.term(self.goal));
        (Written::Comment(text), naming)
    }

    /// The missing cases. Two that differ only in what their text hides count as one.
    pub(super) fn take_cases(&mut self) -> Vec<MissingCase> {
        let mut distinct: Vec<(Written, Vec<String>)> = Vec::new();
        for missing in self.missing.drain(..) {
            if distinct.iter().all(|(other, _)| *other != missing.written) {
                distinct.push((missing.written, missing.remarks));
            }
        }
        assemble(distinct)
    }

    pub(super) fn fault(&mut self, stop: Option<Stop>) -> Fault {
        let family = self.checker.name(self.family).to_owned();
        if matches!(stop, Some(Stop::Endless)) && self.missing.is_empty() {
            return Fault::new(format!("the case analysis of `{family}` does not end")).note(
                format!("it may split {DEEPEST} times in a row, and look at {MOST_CASES} cases"),
            );
        }
        let count = match (self.missing.len(), stop) {
            (count, Some(_)) => format!("at least {count} cases"),
            (1, None) => "1 case".to_owned(),
            (count, None) => format!("{count} cases"),
        };
        let mut fault = Fault::new(match self.side {
            Side::Inputs => format!("`{family}` does not cover its inputs: {count} missing"),
            Side::Outputs => {
                format!("this premise does not accept every output of `{family}`: {count} missing")
            }
        });
        let mut advice = Advice::default();
        for alike in (self.missing.iter_mut()).filter_map(|missing| missing.lookalike.take()) {
            if advice.lookalikes.iter().all(|old| old.rule != alike.rule) {
                advice.lookalikes.push(alike);
            }
        }
        let cases = self.take_cases();
        fault.notes.extend(cases.iter().map(MissingCase::to_string));
        // Where a rule was meant to cover a case, it is that rule that needs mending.
        if advice.lookalikes.is_empty() {
            let clauses = cases.into_iter().filter(|case| case.home == Home::Rules);
            let clauses = Vec::from_iter(clauses.map(|case| case.text));
            advice.clauses = (!clauses.is_empty()).then_some((self.family, clauses));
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
        fault.advice = Some(Box::new(advice));
        fault
    }
}
