//! Text between declarations that was meant to be ignored: the comments of other languages, and
//! spaces that are none. All of it may be part of a name, so it is sought only after an error.

use crate::lexer::Lexer;
use crate::slips::{invisible, respaced};
use crate::token::{COMMENT_SYNTAX, Fault, Kind, Token};
use crate::{Edit, Problem, Span, SyntaxError, directive};

const BLOCK_COMMENTS: [(&str, &str); 5] = [
    ("/*", "*/"),
    ("(*", "*)"),
    ("{-", "-}"),
    ("/-", "-/"),
    ("<!--", "-->"),
];

/// The error for a would-be declaration that starts with `first` and has `problem`, if it is no
/// declaration at all. It spans just what was meant to be ignored.
pub(crate) fn mistaken<'a>(text: &str, first: Token, problem: &Problem) -> Option<SyntaxError<'a>> {
    let start = first.span.start as usize;
    if first.kind == Kind::Name && starts_declaration(text, start) {
        return None;
    }
    let (problem, end) = false_spaces(text, first)
        .or_else(|| block_comment(text, start))
        .or_else(|| line_comments(text, start))
        .or_else(|| unspaced_comment(text, first, problem))?;
    Some(SyntaxError {
        problem,
        span: Span::between(start, end),
        declares: None,
        directive: None,
        has_period: false,
    })
}

/// Whether the first token from `offset` on is a directive, a name being declared, or the end.
fn starts_declaration(text: &str, offset: usize) -> bool {
    let mut lexer = Lexer::new(text, offset as u32);
    match lexer.next_token().kind {
        Kind::Directive | Kind::End | Kind::Stop => true,
        _ => matches!(lexer.next_token().kind, Kind::Colon | Kind::Equals),
    }
}

fn edit(start: usize, length: usize, text: &str) -> Edit {
    Edit {
        span: Span::between(start, start + length),
        text: text.to_owned(),
    }
}

/// The rest of the line from `start`, without the spaces at its end.
fn line_from(text: &str, start: usize) -> &str {
    let line = text[start..].lines().next().unwrap_or_default();
    line.trim_ascii_end()
}

/// Words of nothing but characters that cannot be seen.
fn false_spaces(text: &str, first: Token) -> Option<(Problem, usize)> {
    let is_false = |token: &Token| {
        let mut characters = token.span.of(text).chars();
        token.kind == Kind::Name && characters.all(|character| invisible(character).is_some())
    };
    let mut lexer = Lexer::new(text, first.span.start);
    let words = std::iter::repeat_with(|| lexer.next_token()).take_while(is_false);
    let span = first.span.join(words.last()?.span);
    let name = invisible(first.span.of(text).chars().next()?)?;
    let problem = Problem::new(first.span, format!("{name} is read as a name"));
    Some((respaced(problem, text, span), span.end as usize))
}

fn block_comment(text: &str, start: usize) -> Option<(Problem, usize)> {
    let (open, close) =
        (BLOCK_COMMENTS.iter()).find(|(open, _)| text[start..].starts_with(open))?;
    let inside = start + open.len();
    let content = &text[inside..][..text[inside..].find(close)?];
    let closing = inside + content.len();
    let message = format!("`{open}` does not start a comment");
    let mut problem = Problem::new(Span::between(start, inside), message)
        .note("a comment stands between `%{` and `}%`");
    if !["%.", "%{", "}%"].iter().any(|sign| content.contains(sign)) {
        let edits = vec![
            edit(start, open.len(), "%{"),
            edit(closing, close.len(), "}%"),
        ];
        problem = problem.repair("write `%{` and `}%`", edits);
    }
    Some((problem, closing + close.len()))
}

/// The `--`, `//`, `#` or `;` that starts `line`, however often it is repeated.
fn comment_mark(line: &str) -> Option<&str> {
    let sign = line.chars().next().filter(|sign| "-/#;".contains(*sign))?;
    let rest = line.trim_start_matches(sign);
    let mark = &line[..line.len() - rest.len()];
    // `-`, `/` and `#a` are usual names.
    let stands_alone = rest.is_empty() || rest.starts_with([' ', '\t']);
    (mark.len() > 1 || stands_alone && matches!(sign, '#' | ';')).then_some(mark)
}

/// Lines in a row that each start with the same mark are one comment.
fn line_comments(text: &str, start: usize) -> Option<(Problem, usize)> {
    let first = comment_mark(line_from(text, start))?;
    let (mut edits, mut next, mut end) = (Vec::new(), start, start);
    while let line = line_from(text, next)
        && let Some(mark) = comment_mark(line)
        && mark[..1] == first[..1]
    {
        let is_spaced = line.len() == mark.len() || line[mark.len()..].starts_with([' ', '\t']);
        edits.push(edit(next, mark.len(), if is_spaced { "%" } else { "% " }));
        end = next + line.len();
        next = text.len() - text[end..].trim_ascii_start().len();
    }
    let message = format!("`{first}` does not start a comment");
    let mut problem =
        Problem::new(Span::between(start, start + first.len()), message).note(COMMENT_SYNTAX);
    // `%.` would end the file, even in a comment.
    if !text[start..end].contains("%.") {
        problem = problem.repair(format!("write `%` for `{first}`"), edits);
    }
    Some((problem, end))
}

/// `%remark`, on a line that nothing continues.
fn unspaced_comment(text: &str, first: Token, problem: &Problem) -> Option<(Problem, usize)> {
    let (start, word) = (first.span.start as usize, first.span.of(text));
    let is_percent = matches!(
        first.kind,
        Kind::Directive | Kind::Fault(Fault::LonePercent)
    );
    if !is_percent || directive::known(word).is_some() {
        return None;
    }
    let line = line_from(text, start);
    let end = start + line.len();
    // With a period it may as well be a directive, which no repair should hide.
    if line.ends_with('.') || line.contains("%.") || !starts_declaration(text, end) {
        return None;
    }
    if directive::nearest(word).is_some() {
        return (!line.contains('.')).then(|| (problem.clone().note(COMMENT_SYNTAX), end));
    }
    let space = vec![edit(start + 1, 0, " ")];
    Some((problem.clone().repair("put a space after `%`", space), end))
}
