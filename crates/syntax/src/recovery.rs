//! After an error: guessing its cause, and finding the next declaration.

use crate::cursor::Cursor;
use crate::parser::{Reading, read_unended};
use crate::seam::Seam;
use crate::token::{Bracket, Fault, Kind, Token};
use crate::{Edit, Fixities, Problem, Span, SyntaxError, directive, remarks};

/// The error for the broken declaration that began with `first`. Leaves `cursor` just after it.
#[cold]
pub(crate) fn recover<'a>(
    cursor: &mut Cursor<'a>,
    first: Token,
    problem: Problem,
    declares: Option<&'a str>,
    fixities: Fixities,
) -> SyntaxError<'a> {
    let text = cursor.text;
    if let Some(error) = remarks::mistaken(text, first, &problem) {
        *cursor = Cursor::new(text, error.span.end);
        return error;
    }
    let last = skip_past_period(cursor, first);
    let mut error = SyntaxError {
        span: first.span.join(cursor.previous),
        problem,
        declares,
        directive: directive::known(first.span.of(text)),
        has_period: last == Kind::Period,
    };
    if is_module(first, text) || mend_directive(&mut error, text, first, fixities) {
        return error;
    }
    if let Some(seam) = Seam::find(text, error.span, fixities, &|_| false) {
        *cursor = Cursor::new(text, seam.before.end);
        return seam.error(text, Some(error.problem));
    }
    if last == Kind::End && read_unended(text, error.span, fixities).is_whole {
        error.problem = error.problem.inserting_period(error.span);
    }
    error
}

/// A module has periods and declarations inside its braces.
fn is_module(first: Token, text: &str) -> bool {
    matches!(first.span.of(text), "%sig" | "%struct")
}

/// Gives the kind of the token that it stopped at, which is no period if the text ran out first.
fn skip_past_period(cursor: &mut Cursor, first: Token) -> Kind {
    let is_module = is_module(first, cursor.text);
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

/// Whether `first` is a directive that is misspelt or lacks its `%`, and all else is in order. If so,
/// `error` is made to say that.
fn mend_directive<'a>(
    error: &mut SyntaxError<'a>,
    text: &'a str,
    first: Token,
    fixities: Fixities,
) -> bool {
    let word = first.span.of(text);
    let meant = match first.kind {
        Kind::Directive if error.directive.is_none() => directive::nearest(word),
        Kind::Name => directive::known(&format!("%{word}")),
        _ => None,
    };
    let Some(meant) = meant.filter(|_| error.has_period) else {
        return false;
    };
    let rest = &text[first.span.end as usize..error.span.end as usize - 1];
    let mended = format!("{meant}{rest}");
    let Reading {
        is_whole, declares, ..
    } = read_unended(&mended, Span::between(0, mended.len()), fixities);
    if !is_whole {
        return false;
    }
    let mut problem = error.problem.clone();
    if first.kind == Kind::Name {
        problem = Problem::new(first.span, format!("the directive `{meant}` lacks its `%`"));
    }
    let edit = Edit {
        span: first.span,
        text: meant.to_owned(),
    };
    error.problem = problem.repair(format!("write `{meant}`"), vec![edit]);
    error.directive = Some(meant);
    error.declares = declares.and_then(|name| Some(&rest[rest.find(name)?..][..name.len()]));
    true
}
