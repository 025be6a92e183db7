//! Why a well-typed program has an ill-typed translation.

use treize_engine::{Engine, Files};
use treize_syntax::Problem;

use crate::answer::{unfold, view};
use crate::check::{BadTranslation, Checker, Verdict};
use crate::deeper;
use crate::diagnosis::wording::rule_name;
use crate::diagnosis::{Cause, Holder};
use crate::notation::{contrast, line};
use crate::rules::Rules;
use crate::syntax::{Expression, ExpressionKind, Program, Sequence, StatementKind, System};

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
            .rposition(|step| step.found.is_some() && is_term(view(&step.goal).0));
        if let Some(step) = mistyped.map(|at| &self.steps[at])
            && let [.., term, expected] = view(&step.goal).1
            && let Some([.., found]) = step.found.as_ref().map(|goal| view(goal).1)
        {
            let [expected, found] = [expected, found].map(|type_| unfold(engine, type_));
            let written = line(term, &[]);
            let term = if written.len() <= 60 {
                format!("`{written}`")
            } else {
                "a term".to_owned()
            };
            let types = contrast(["expected", "found"], [&expected, &found], &[]);
            problem = problem.note(format!(
                "in the translation, {term} has the wrong type\n{types}"
            ));
        } else if let Some(rule) = self.steps.iter().rev().find_map(|step| step.rule.as_ref()) {
            problem = problem.note(format!("a premise of the rule {} fails", rule_name(rule)));
        }
        problem
    }

    fn free_variable(&self) -> Option<String> {
        let lookup = self
            .steps
            .iter()
            .find(|step| view(&step.goal).0 == "lookup*")?;
        lookup
            .found
            .is_none()
            .then_some(line(view(&lookup.goal).1.first()?, &[]))
    }

    /// The erratum that this is likely to be, going by what the repaired rules make of `program`.
    /// They are loaded into `repaired`, which is empty.
    pub(crate) fn erratum(
        &self,
        mut repaired: Engine,
        builtin: &dyn Files,
        program: &Program,
    ) -> Option<String> {
        if !Rules::Repaired.load(&mut repaired, builtin, |_| {}).is_ok() {
            return None;
        }
        let verdict = Checker::new(&mut repaired, program).ok()?.verdict().ok()?;
        let is_closed = self.free_variable().is_none();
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
                if program.system == System::Simple && is_var && *by == Holder::Variable {
                    (18, format!("`var {name}` hides another variable"))
                } else {
                    (17, format!("`{name}` names both a constant and a variable"))
                }
            }
            _ if is_closed && has_instances(&self.constant.value) => (
                16,
                "a label is instantiated without `<:`, or a procedure with it".to_owned(),
            ),
            _ if !is_closed || matches!(verdict, Verdict::Accepted) => (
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

/// Whether `expression` has a `<:`, or a label with an `exists`, which is there to be instantiated.
fn has_instances(expression: &Expression) -> bool {
    deeper(|| match &expression.kind {
        ExpressionKind::Continuation(..) => true,
        ExpressionKind::Procedure(procedure) => has_instances_in(&procedure.body),
        ExpressionKind::Instance(subject, _) => has_instances(subject),
        ExpressionKind::Coerce(coercion) => {
            has_instances(&coercion.subject) || has_instances(&coercion.proof)
        }
        ExpressionKind::Variable(_)
        | ExpressionKind::Star
        | ExpressionKind::Numeral(_)
        | ExpressionKind::Axiom(..) => false,
    })
}

fn has_instances_in(sequence: &Sequence) -> bool {
    use StatementKind::*;
    deeper(|| {
        let mut statements = sequence.statements.iter();
        let in_statements = statements.any(|statement| match &statement.kind {
            Block(Some(_), _, promised) if !promised.binders.is_empty() => true,
            Block(_, body, _) => has_instances_in(body),
            Constant(_, value) | Variable(_, value) | Assign(_, value) => has_instances(value),
            Call(target, arguments, _) | Jump(target, arguments, _) => {
                has_instances(target) || arguments.iter().any(has_instances)
            }
            For(repeated) => has_instances(&repeated.bound) || has_instances_in(&repeated.body),
            Increment(_) | Decrement(_) | Unpack(_) | Witness(..) => false,
        });
        in_statements
            || sequence.coercion.as_ref().is_some_and(|coercion| {
                has_instances_in(&coercion.subject) || has_instances(&coercion.proof)
            })
    })
}
