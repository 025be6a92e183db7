//! After an error: guessing its cause, and finding the next declaration.

use crate::cursor::Cursor;
use crate::lexer::Lexer;
use crate::token::{Bracket, Fault, Kind, Token};
use crate::{Problem, Span, SyntaxError};

/// Skips the rest of the broken declaration that began with `first`.
#[cold]
pub(crate) fn recover<'a>(
    cursor: &mut Cursor<'a>,
    first: Token,
    mut problem: Problem,
    declares: Option<&'a str>,
) -> SyntaxError<'a> {
    let text = cursor.text;
    let failed_at = cursor.token.span;
    let last = skip_past_period(cursor, first);
    let swallowed = swallowed_heading(text, first.span.join(cursor.previous));
    if let Some(name) = swallowed
        && first.span != problem.span
        && name.start <= failed_at.start
    {
        problem = problem.note(format!("is a period missing before `{}`?", name.of(text)));
    }
    // A stray word or a malformed comment takes the declaration after it along.
    let declares = declares.or(swallowed.map(|name| name.of(text)));
    SyntaxError {
        span: first.span.join(cursor.previous),
        problem,
        declares,
        incomplete: last == Kind::End,
        has_period: last == Kind::Period,
    }
}

/// Gives the kind of the token that it stopped at, which is no period if the text ran out first.
fn skip_past_period(cursor: &mut Cursor, first: Token) -> Kind {
    // A module has periods inside its braces.
    let is_module = matches!(first.span.of(cursor.text), "%sig" | "%struct");
    let mut depth = 0_usize;
    loop {
        let kind = cursor.token.kind;
        match kind {
            Kind::End | Kind::Stop => return kind,
            _ => cursor.advance(),
        };
        match kind {
            Kind::Period if depth == 0 => return kind,
            Kind::Fault(Fault::StoppedComment | Fault::TooLong) => return kind,
            Kind::Open(Bracket::Curly) if is_module => depth += 1,
            Kind::Close(Bracket::Curly) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// A name after the first token of `span` that looks like the start of a declaration: at the left
/// margin, and before a `:` or `=`.
fn swallowed_heading(text: &str, span: Span) -> Option<Span> {
    let mut lexer = Lexer::new(text, span.start);
    let mut token = lexer.next_token();
    while token.span.end < span.end {
        let next = lexer.next_token();
        if token.kind == Kind::Name
            && matches!(next.kind, Kind::Colon | Kind::Equals)
            && text[span.start as usize..token.span.start as usize].ends_with('\n')
        {
            return Some(token.span);
        }
        token = next;
    }
    None
}
