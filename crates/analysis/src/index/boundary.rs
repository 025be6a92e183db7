//! Where declarations end, even if a period or a bracket is missing.
//!
//! The loader looks for a missing period only once a declaration has failed. Nothing is checked
//! here, so layout and new names must tell the start of a declaration from an ascription.

use treize_syntax::{Bracket, Fault, Name, TokenKind, tokens};

/// A token that is no comment, with its surroundings.
#[derive(Copy, Clone)]
pub(super) struct Lexeme<'a> {
    pub kind: TokenKind,
    pub name: Name<'a>,
    /// How far its line is indented.
    indentation: u32,
    starts_line: bool,
    /// Whether it is a bracket with a partner before the next period.
    is_paired: bool,
}

pub(super) fn lexemes(text: &str) -> Vec<Lexeme<'_>> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut open = Vec::new();
    let (mut previous_end, mut indentation) = (0, 0);
    for token in tokens(text) {
        let kind = match token.kind {
            TokenKind::LineComment | TokenKind::BlockComment | TokenKind::Stop => continue,
            TokenKind::Fault(Fault::Qualifier) => TokenKind::Period,
            kind => kind,
        };
        let gap = &text[previous_end..token.span.start as usize];
        let line = match gap.rsplit_once('\n') {
            Some((_, line)) => Some(line),
            None => lexemes.is_empty().then_some(gap),
        };
        if let Some(line) = line {
            indentation = (line.len() - line.trim_ascii_start().len()) as u32;
        }
        let mut is_paired = false;
        match kind {
            TokenKind::Open(_) => open.push(lexemes.len()),
            TokenKind::Close(_) if let Some(partner) = open.pop() => {
                lexemes[partner].is_paired = true;
                is_paired = true;
            }
            TokenKind::Period | TokenKind::Directive => open.clear(),
            _ => {}
        }
        lexemes.push(Lexeme {
            kind,
            name: Name {
                text: &text[token.span.range()],
                span: token.span,
            },
            indentation,
            starts_line: line.is_some(),
            is_paired,
        });
        previous_end = token.span.end as usize;
    }
    lexemes
}

/// How many of `lexemes` make up the first declaration: at least one, if there are any.
pub(super) fn length(lexemes: &[Lexeme], is_declared: &mut dyn FnMut(&str) -> bool) -> usize {
    let (mut depth, mut has_value) = (0_usize, false);
    let mut directive = "";
    // Where the declaration's own `name :` may stand.
    let mut heading = Some(0);
    for (position, lexeme) in lexemes.iter().enumerate() {
        match lexeme.kind {
            TokenKind::Period => return position + 1,
            TokenKind::Open(_) if lexeme.is_paired => depth += 1,
            TokenKind::Close(_) if lexeme.is_paired => depth = depth.saturating_sub(1),
            TokenKind::Equals => has_value = true,
            TokenKind::Directive => {
                let continues = match directive {
                    "%trustme" => heading == Some(position),
                    "%define" => matches!(lexeme.name.text, "%define" | "%solve"),
                    _ => position == 0,
                };
                if !continues {
                    return position;
                }
                (directive, has_value) = (lexeme.name.text, false);
                heading = distance_to_heading(directive).map(|distance| position + distance);
            }
            TokenKind::Name | TokenKind::Underscore
                if depth == 0
                    && heading != Some(position)
                    && starts_declaration(lexemes, position, has_value, is_declared) =>
            {
                return position;
            }
            _ => {}
        }
    }
    lexemes.len()
}

fn distance_to_heading(directive: &str) -> Option<usize> {
    match directive {
        "%abbrev" | "%block" | "%clause" | "%define" | "%solve" | "%theorem" | "%trustme" => {
            Some(1)
        }
        "%query" | "%querytabled" => Some(3),
        _ => None,
    }
}

/// Whether the name at `position`, which is not the first, is one that is being declared.
fn starts_declaration(
    lexemes: &[Lexeme],
    position: usize,
    has_value: bool,
    is_declared: &mut dyn FnMut(&str) -> bool,
) -> bool {
    let (before, lexeme) = (&lexemes[..position], lexemes[position]);
    let is_typed = match lexemes.get(position + 1).map(|next| next.kind) {
        Some(TokenKind::Colon) => true,
        Some(TokenKind::Equals) => false,
        _ => return false,
    };
    let name = lexeme.name;
    let mut is_new = || {
        matches!(name.text, "-" | "_")
            || !is_declared(name.text)
                && before
                    .iter()
                    .rev()
                    .all(|other| other.name.text != name.text)
    };
    let is_at_margin = lexeme.starts_line && lexeme.indentation <= before[0].indentation;
    if !is_at_margin {
        let previous = before[position - 1].kind;
        let is_binder = matches!(previous, TokenKind::Open(Bracket::Square | Bracket::Curly));
        let is_operand = matches!(previous, TokenKind::Open(Bracket::Round) | TokenKind::Colon);
        let is_plausible = is_typed && !has_value && !is_binder && !is_operand;
        return is_plausible && !name.is_uppercase() && is_new();
    }
    match (is_typed, has_value) {
        // Not in `c = s x : A`.
        (true, true) => is_new(),
        // Not in `c : p x = M`, nor in `%reduces X = Y`.
        (false, false) => lexeme.kind == TokenKind::Underscore || !name.is_uppercase() && is_new(),
        (true, false) | (false, true) => true,
    }
}
