//! What remains to be proved.

use treize_elab::{Goal, InScope};
use treize_syntax::{Problem, Source};

use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::excerpt::Location;

/// An undeclared name that starts with `?`, with what it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hole {
    /// Its name, its type and the variables in scope.
    pub goal: Goal,
    /// Where it stands.
    pub location: Location,
    /// All that, for people.
    pub diagnostic: Diagnostic,
}

impl Hole {
    pub(crate) fn new(goal: Goal, source: &Source) -> Hole {
        let mut problem = Problem::new(goal.span, format!("{} : {}", goal.name, goal.ty));
        if let Some(value) = &goal.value {
            problem = problem.note(format!("it can only be `{value}`"));
        }
        let (written, unwritten): (Vec<_>, Vec<_>) =
            goal.context.iter().partition(|known| known.is_written);
        let declaration = |known: &InScope| format!("{} : {}", known.name, known.ty);
        problem.notes.extend(written.into_iter().map(declaration));
        if !unwritten.is_empty() {
            problem = problem.note(format!("unwritten: {}", grouped(&unwritten)));
        }
        Hole {
            location: Location::new(source, goal.span),
            diagnostic: Diagnostic::new(DiagnosticKind::Hole, problem, Some(source)),
            goal,
        }
    }
}

/// `E1, E2 : tm; T1 : tp`.
fn grouped(variables: &[&InScope]) -> String {
    let mut groups: Vec<(&str, Vec<&str>)> = Vec::new();
    for variable in variables {
        match groups.iter_mut().find(|(ty, _)| *ty == variable.ty) {
            Some((_, names)) => names.push(&variable.name),
            None => groups.push((&variable.ty, vec![&variable.name])),
        }
    }
    let group = |(ty, names): &(&str, Vec<&str>)| format!("{} : {ty}", names.join(", "));
    Vec::from_iter(groups.iter().map(group)).join("; ")
}
