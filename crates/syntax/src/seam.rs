//! Where one declaration runs into the next, for want of a period.
//!
//! `a : b c : d` is legal, as an ascription. So a seam is sought only in what has failed.

use crate::lexer::Lexer;
use crate::parser::{Reading, read_unended};
use crate::token::{Kind, Token};
use crate::{Edit, Fixities, Name, Problem, Span, SyntaxError, directive};

/// The error for the declaration at `span`, which was read but failed, if it is two run together. It
/// spans the first of them, so reading goes on with the second.
pub fn run_together<'a>(
    text: &'a str,
    span: Span,
    fixities: Fixities,
    is_declared: &dyn Fn(&str) -> bool,
) -> Option<SyntaxError<'a>> {
    Some(Seam::find(text, span, fixities, is_declared)?.error(text, None))
}

pub(crate) struct Seam<'a> {
    /// The first declaration.
    pub before: Span,
    reading: Reading<'a>,
    /// The tokens on either side.
    last: Span,
    next: Token,
}

impl<'a> Seam<'a> {
    pub fn find(
        text: &'a str,
        span: Span,
        fixities: Fixities,
        is_declared: &dyn Fn(&str) -> bool,
    ) -> Option<Seam<'a>> {
        let mut lexer = Lexer::new(text, span.start);
        let first = lexer.next_token();
        let (mut last, mut next) = (first, lexer.next_token());
        let (mut depth, mut has_value) = (0_usize, false);
        while next.span.start < span.end && next.kind != Kind::End {
            let after = lexer.next_token();
            let name = Name {
                text: next.span.of(text),
                span: next.span,
            };
            let seam = || {
                let before = first.span.join(last.span);
                Seam {
                    before,
                    reading: read_unended(text, before, fixities),
                    last: last.span,
                    next,
                }
            };
            match (next.kind, after.kind) {
                (Kind::Open(_), _) => depth += 1,
                (Kind::Close(_), _) => depth = depth.saturating_sub(1),
                (Kind::Equals, _) => has_value = true,
                (Kind::Directive, _) if starts_afresh(text, first, last, next) => {
                    return Some(seam());
                }
                (Kind::Name | Kind::Underscore, Kind::Colon | Kind::Equals)
                    if depth == 0 && directive::known(last.span.of(text)).is_none() =>
                {
                    let is_new = !name.is_uppercase() && !is_declared(name.text);
                    let is_typed = after.kind == Kind::Colon;
                    // Either of two signs will do, but not in `c : p x = M` or `c = s x : A`.
                    if is_at_margin(text, first, last, next) && (is_new || is_typed) {
                        return Some(seam()).filter(|seam| seam.reading.is_whole || is_new);
                    } else if is_new && is_typed && !has_value {
                        return Some(seam()).filter(|seam| seam.reading.is_whole);
                    }
                }
                _ => {}
            }
            (last, next) = (next, after);
        }
        None
    }

    /// The error for the first declaration. `problem` is what the parser made of the two together.
    pub fn error(self, text: &'a str, problem: Option<Problem>) -> SyntaxError<'a> {
        let next = self.next.span.of(text);
        let problem = match problem {
            _ if self.reading.is_whole => Problem::new(
                self.last,
                format!("a period is missing after this, before `{next}`"),
            )
            .inserting_period(self.last),
            Some(problem) if problem.span.start <= self.next.span.start => problem,
            _ => Problem::new(self.last, "this declaration is not finished")
                .also(self.next.span, "the next one seems to start here"),
        };
        SyntaxError {
            problem,
            span: self.before,
            declares: self.reading.declares,
            directive: directive::known(self.reading.first),
            has_period: false,
        }
    }
}

/// Whether the directive `next` cannot be a part of the declaration that runs from `first` to `last`.
fn starts_afresh(text: &str, first: Token, last: Token, next: Token) -> bool {
    let [first, last, next] = [first, last, next].map(|token| token.span.of(text));
    let continues = last == "%trustme"
        || matches!(first, "%define" | "%trustme") && matches!(next, "%define" | "%solve");
    directive::known(next).is_some() && !continues
}

/// Whether `next` starts a line, which is indented no further than that of `first`.
fn is_at_margin(text: &str, first: Token, last: Token, next: Token) -> bool {
    let indentation = |token: Token| {
        let before = &text[..token.span.start as usize];
        let line = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
        line.len() - line.trim_ascii_start().len()
    };
    text[last.span.end as usize..next.span.start as usize].contains('\n')
        && indentation(next) <= indentation(first)
}

impl Problem {
    /// Offers to put a period just after `span`.
    pub(crate) fn inserting_period(self, span: Span) -> Problem {
        let edit = Edit {
            span: Span::between(span.end as usize, span.end as usize),
            text: ".".to_owned(),
        };
        self.repair("insert the period", vec![edit])
    }
}
