//! What a constant takes, as a numbered list.

use treize_print::{Naming, Printer, Style};
use treize_signature::Notation;
use treize_unify::{Constant, Scope, Store, Telescope, Term};

/// The arguments that are written after `constant`, with their types as it declares them.
pub(super) fn list(store: &mut Store, notation: &Notation, constant: Constant) -> Option<String> {
    const WORTH_SHOWING: usize = 24;
    let implicit = notation.implicit(constant);
    let mut telescope = Telescope::new(store.entry(constant).classifier);
    let (mut scope, mut arguments) = (Scope::EMPTY, Vec::new());
    while let Some((hint, ty)) = telescope.domain(store) {
        let mut parameter = None;
        if !telescope.is_at_premise(store) {
            let (inner, term) = store.extend(scope, hint, ty);
            (scope, parameter) = (inner, Some(term));
        }
        telescope.supply(store, parameter.unwrap_or(Term::NONE));
        arguments.push((parameter, ty));
    }
    let written = arguments.get(implicit..)?;
    if !(1..=WORTH_SHOWING).contains(&written.len()) {
        return None;
    }
    let mut printer = Printer::new(store, notation, Naming::default(), Style::BRIEF).terse();
    printer.enter(scope);
    let mut lines = vec![format!("`{}` takes:", notation.name(constant))];
    for (number, &(parameter, ty)) in (1..).zip(written) {
        let ty = printer.term(ty).replace('\n', "\n     ");
        lines.push(match parameter {
            Some(parameter) => format!("  {number}. {} : {ty}", printer.term(parameter)),
            None => format!("  {number}. {ty}"),
        });
    }
    Some(lines.join("\n"))
}
