//! Placing a checker's fault in the source.
//!
//! Only the place of a whole declaration is kept. The place of a part is wanted just for an error,
//! and is then found by reading the declaration again.

use treize_meta::{Fault, Site};
use treize_syntax::{Declaration, Expr, Form, Node, Parser, Source, Span, Tree};

use super::insertion::insertion;
use crate::diagnostic::Diagnostic;
use crate::failure::Failure;
use crate::state::State;

/// Places `fault` in the rule that it is about, or else in `declaration`, which gave rise to it.
pub(crate) fn blame(
    state: &State,
    mut fault: Fault,
    source: &Source,
    declaration: &Declaration,
) -> Failure {
    let advice = fault.advice.take().unwrap_or_default();
    for aside in advice.asides {
        if let Some(origin) = state.signature.origin(aside.rule) {
            let note = format!("the rule at {} {}", origin.line(), aside.remark);
            fault.notes.push(note);
        }
    }
    if let Some((family, clauses)) = advice.clauses
        && let Some((text, repair)) = insertion(state, family, &clauses, (source, declaration.span))
    {
        let error = Diagnostic::rejection(fault.problem(declaration.span), Some(source));
        return Failure::Placed(error.repaired_by(text, &repair));
    }
    let Some((rule_source, span)) = fault.site.take().and_then(|site| locate(state, &site)) else {
        return fault.problem(declaration.span).into();
    };
    let mut problem = fault.problem(span);
    if let Form::Claim(_) = declaration.form {
        let mut words =
            (source.slice(declaration.span)).split([' ', '\t', '\r', '\n', '(', '{', '[']);
        let directive = words.next().unwrap_or_default();
        let (file, line) = (source.name(), source.position(declaration.span.start).line);
        problem = problem.note(format!("while checking the `{directive}` at {file}:{line}"));
    }
    Failure::Placed(Diagnostic::rejection(problem, Some(rule_source)))
}

/// The narrowest place that surely holds `site`.
fn locate<'a>(state: &'a State, site: &Site) -> Option<(&'a Source, Span)> {
    let origin = state.signature.origin(site.rule)?;
    let (source, whole) = (&origin.source, origin.span);
    let span = within(state, source.slice(whole), site).map_or(whole, |part| Span {
        start: whole.start + part.start,
        end: whole.start + part.end,
    });
    Some((source, span))
}

fn within(state: &State, text: &str, site: &Site) -> Option<Span> {
    let declaration = Parser::new(text)
        .next_declaration(&|name| state.fixity(name))?
        .ok()?;
    let (Form::Constant { mut ty, .. }, tree) = (declaration.form, &declaration.tree) else {
        return None;
    };
    let implicit = state.signature.notation.implicit(site.rule);
    let mut binders = Vec::new();
    loop {
        let (from, to) = match tree.node(ty) {
            Node::Arrow { from, to } => (from, to),
            Node::Pi(binder, to) => (binder.ty, to),
            _ => break,
        };
        binders.push(from);
        ty = to;
    }
    let part = match site.premise {
        Some(position) => *binders.get(position.checked_sub(implicit)?)?,
        None => ty,
    };
    let variable = site
        .variable
        .as_deref()
        .and_then(|name| occurrence(tree, part, name));
    Some(variable.unwrap_or(tree.span(part)))
}

/// The last occurrence of `name` within `part`: a hypothesis comes before the call that is at fault.
fn occurrence(tree: &Tree, part: Expr, name: &str) -> Option<Span> {
    let whole = tree.span(part);
    let uses = tree
        .uses()
        .filter(|used| used.text == name && whole.join(used.span) == whole);
    uses.map(|used| used.span).max()
}
