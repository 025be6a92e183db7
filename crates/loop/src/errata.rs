//! Why a well-typed program has an ill-typed translation.

use treize_engine::Engine;

use crate::answer::{unfold, view};
use crate::check::{BadTranslation, Checker, Verdict};
use crate::diagnosis::wording::rule_name;
use crate::diagnosis::{Cause, Holder};
use crate::notation::{contrast, line};
use crate::syntax::{Program, System};
use crate::{Problem, encode};

impl BadTranslation<'_> {
    /// The error to show. `engine` is the one that gave the verdict.
    pub fn problem(&self, engine: &mut Engine) -> Problem {
        let name = &self.constant.name;
        let message = format!("`{}` is well typed, but its translation is not", name.text);
        let mut problem = Problem::new(name.span, message);
        if let Some(variable) = self.free_variable() {
            return problem.note(format!(
                "the translation has the free variable `{variable}`"
            ));
        }
        // The innermost term that has a type, though not the one that is wanted.
        let is_term = |family: &str| family.ends_with("-term");
        let mistyped = self
            .steps
            .iter()
            .rposition(|it| it.found.is_some() && is_term(view(&it.goal).0));
        if let Some(step) = mistyped.map(|at| &self.steps[at])
            && let [.., term, expected] = view(&step.goal).1
            && let Some([.., found]) = step.found.as_ref().map(|it| view(it).1)
        {
            let [expected, found] = [expected, found].map(|it| unfold(engine, it));
            let term = Some(line(term, &[])).filter(|it| it.len() <= 60);
            let term = term.map_or("a term".to_owned(), |it| format!("`{it}`"));
            let types = contrast(["expected", "found"], [&expected, &found], &[]);
            problem = problem.note(format!(
                "in the translation, {term} has the wrong type\n{types}"
            ));
        } else if let Some(rule) = self.steps.iter().rev().find_map(|it| it.rule.as_ref()) {
            problem = problem.note(format!("a premise of the rule {} fails", rule_name(rule)));
        }
        problem
    }

    fn free_variable(&self) -> Option<String> {
        let lookup = self.steps.iter().find(|it| view(&it.goal).0 == "lookup*")?;
        lookup
            .found
            .is_none()
            .then_some(line(view(&lookup.goal).1.first()?, &[]))
    }

    /// The erratum that this is likely to be, going by what the `repaired` rules make of `program`.
    pub fn erratum(&self, repaired: &mut Engine, program: &Program) -> Option<String> {
        let verdict = Checker::new(repaired, program).ok()?.verdict().ok()?;
        let value = encode::expression(&self.constant.value, program.system);
        let has_instances = value.contains("(cont-inst ")
            || value.contains(" label ") && value.contains("(exists ");
        let remedy = match &verdict {
            Verdict::Accepted => "; `--rules repaired` accepts this program",
            Verdict::IllTyped(_) => "; `--rules repaired` shows where the program goes wrong",
            // The repaired rules are proved to preserve types, so no erratum explains this.
            Verdict::BadTranslation(_) => return None,
        };
        let (number, defect) = match &verdict {
            Verdict::IllTyped(diagnosis) if let Cause::Twice(name) = &diagnosis.cause => {
                (23, format!("two outputs are named `{name}`"))
            }
            Verdict::IllTyped(diagnosis) if let Cause::Taken { name, by } = &diagnosis.cause => {
                let is_var = diagnosis.rule.as_deref() == Some("is/t_var");
                match program.system == System::Simple && is_var && *by == Holder::Variable {
                    true => (18, format!("`var {name}` hides another variable")),
                    false => (17, format!("`{name}` names both a constant and a variable")),
                }
            }
            _ if has_instances && self.free_variable().is_none() => (
                16,
                "a label is instantiated without `<:`, or a procedure with it".to_owned(),
            ),
            Verdict::Accepted => (
                19,
                "an output that is never assigned is not bound".to_owned(),
            ),
            _ if self.free_variable().is_some() => (
                19,
                "an output that is never assigned is not bound".to_owned(),
            ),
            _ => (17, "one name is both a constant and a variable".to_owned()),
        };
        Some(format!(
            "this is likely erratum {number} of the report: {defect}{remedy}"
        ))
    }
}
