//! Where the missing clauses of a family go.

use treize_syntax::{Claim, Edit, Form, Parser, Repair, Source, Span};
use treize_unify::Constant;

use crate::state::State;

/// The repair that adds `clauses` to `family`, and the text that it is for. They go after the last
/// rule, or else before the `%worlds` or after the `%mode`, in `source` before `claim`.
pub(crate) fn insertion<'a>(
    state: &'a State,
    family: Constant,
    clauses: &[String],
    (source, claim): (&'a Source, Span),
) -> Option<(&'a Source, Repair)> {
    let clauses = clauses.join("\n");
    let (source, offset, text) = match state.theory.rules(family).last() {
        Some(&last) => {
            let origin = state.signature.origin(last)?;
            let offset = past_comment(origin.source.text(), origin.span.end as usize);
            (&*origin.source, offset, format!("\n{clauses}"))
        }
        None => match directives_of(state, family, source, claim) {
            [_, Some(worlds)] => (source, worlds.start as usize, format!("{clauses}\n")),
            [mode, None] => {
                let offset = past_comment(source.text(), mode?.end as usize);
                (source, offset, format!("\n{clauses}"))
            }
        },
    };
    let span = Span::between(offset, offset);
    let repair = Repair {
        title: "add the missing cases".to_owned(),
        edits: vec![Edit { span, text }],
    };
    Some((source, repair))
}

/// The end of the line, if only a line comment follows `offset`.
fn past_comment(text: &str, offset: usize) -> usize {
    let rest = text[offset..].lines().next().unwrap_or_default();
    let openings = ["% ", "%%", "%\t"];
    if (openings.iter()).any(|opening| rest.trim_start().starts_with(opening)) {
        offset + rest.len()
    } else {
        offset
    }
}

/// The last `%mode` and the last `%worlds` of `family` before `claim`.
fn directives_of(
    state: &State,
    family: Constant,
    source: &Source,
    claim: Span,
) -> [Option<Span>; 2] {
    let name = state.signature.notation.name(family);
    let mut parser = Parser::new(&source.text()[..claim.start as usize]);
    let (mut mode, mut worlds) = (None, None);
    while let Some(parsed) = parser.next_declaration(&|name| state.fixity(name)) {
        if let Ok(declaration) = parsed
            && let Form::Claim(claim) = &declaration.form
            && claim.names().iter().any(|named| named.text == name)
        {
            match claim {
                Claim::Mode(_) => mode = Some(declaration.span),
                Claim::Worlds(..) => worlds = Some(declaration.span),
                _ => {}
            }
        }
    }
    [mode, worlds]
}
