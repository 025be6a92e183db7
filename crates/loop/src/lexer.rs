//! Tokens. No word is reserved: the parser knows a keyword by what follows it.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{digit1, one_of, satisfy};
use nom::combinator::{not, recognize, value};
use nom::{IResult, Parser};
use treize_syntax::{Problem, Span};

/// The words that the grammar mentions, types and functions aside.
pub const KEYWORDS: [&str; 15] = [
    "cst", "var", "proc", "out", "for", "until", "jump", "inc", "dec", "in", "forall", "exists",
    "include", "type", "ind",
];

/// The words that name types.
pub const TYPES: [&str; 3] = ["nat", "top", "bot"];

/// The sorts of token.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name or a keyword.
    Word,
    /// Digits.
    Numeral,
    /// Punctuation, or one of the report's signs.
    Symbol,
    /// A path, with its quotes.
    Path,
    /// The end of the text.
    End,
}

/// A token, with its place.
#[derive(Copy, Clone, Debug)]
pub struct Token<'a> {
    /// Its sort.
    pub kind: Kind,
    /// For one of the report's signs, this is its spelling in ASCII.
    pub text: &'a str,
    /// As it stands in the text.
    pub written: &'a str,
    /// Where it stands.
    pub span: Span,
    /// The position of the next token, past the whole group if this one opens a bracket.
    pub after: usize,
}

/// The tokens of `text`, whose first byte has the offset `base`. The last is the end, which stands
/// just past the one before it.
pub(crate) fn tokens(text: &str, base: usize) -> Result<Vec<Token<'_>>, Problem> {
    let scan = scan(text, base);
    scan.stray.map_or(Ok(scan.tokens), Err)
}

/// The tokens and the comments of any text. A character that starts neither is passed over.
pub fn skim(text: &str) -> (Vec<Token<'_>>, Vec<Span>) {
    let scan = scan(text, 0);
    (scan.tokens, scan.comments)
}

struct Scan<'a> {
    tokens: Vec<Token<'a>>,
    comments: Vec<Span>,
    /// The first character that starts nothing.
    stray: Option<Problem>,
}

fn scan(text: &str, base: usize) -> Scan<'_> {
    let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::new());
    let (mut comments, mut first_stray) = (Vec::new(), None);
    let mut rest = text;
    loop {
        rest = rest.trim_start();
        let Some(first) = rest.chars().next() else {
            break;
        };
        let start = base + text.len() - rest.len();
        if let Ok((tail, comment)) = comment(rest) {
            comments.push(Span::between(start, start + comment.len()));
            rest = tail;
            continue;
        }
        let Ok((tail, kind)) = token(rest) else {
            first_stray.get_or_insert_with(|| stray(first, start));
            rest = &rest[first.len_utf8()..];
            continue;
        };
        let written = &rest[..rest.len() - tail.len()];
        let span = Span::between(start, start + written.len());
        let (text, after) = (in_ascii(first).unwrap_or(written), tokens.len() + 1);
        match text {
            "(" | "[" | "{" => open.push(tokens.len()),
            ")" | "]" | "}" => {
                if let Some(opening) = open.pop() {
                    tokens[opening].after = after;
                }
            }
            _ => {}
        }
        tokens.push(Token {
            kind,
            text,
            written,
            span,
            after,
        });
        rest = tail;
    }
    let end = tokens.last().map_or(base as u32, |token| token.span.end);
    let (span, after) = (Span { start: end, end }, tokens.len());
    tokens.push(Token {
        kind: Kind::End,
        text: "",
        written: "",
        span,
        after,
    });
    Scan {
        tokens,
        comments,
        stray: first_stray,
    }
}

fn comment(text: &str) -> IResult<&str, &str> {
    recognize((tag("//"), take_till(|next| next == '\n' || next == '\r'))).parse(text)
}

fn token(text: &str) -> IResult<&str, Kind> {
    let initial = satisfy(|first| first.is_alphabetic() || first == '_');
    let word = (
        initial,
        take_while(|next: char| next.is_alphanumeric() || next == '_' || next == '\''),
    );
    alt((
        value(Kind::Word, word),
        value(Kind::Numeral, digit1),
        value(Kind::Symbol, alt((tag(":="), tag(":>"), tag("<:")))),
        value(Kind::Symbol, one_of("()[]{},;:=*~?./+")),
        value(Kind::Symbol, (tag("-"), not(tag(">")))),
        value(Kind::Symbol, satisfy(|sign| in_ascii(sign).is_some())),
        value(
            Kind::Path,
            (
                tag("\""),
                take_till(|next| matches!(next, '"' | '\n')),
                tag("\""),
            ),
        ),
    ))
    .parse(text)
}

fn stray(character: char, start: usize) -> Problem {
    let span = Span::between(start, start + character.len_utf8());
    let problem = Problem::new(
        span,
        format!("unexpected character `{}`", character.escape_debug()),
    );
    match character {
        '→' | '-' => problem.note("there are no arrows: write `proc ([inputs] out [outputs])`"),
        '%' | '#' => problem.note("a comment starts with `//`"),
        '"' => Problem::new(span, "this quote is not closed on its line"),
        _ => problem,
    }
}

/// The report's signs, and those that look like them.
fn in_ascii(sign: char) -> Option<&'static str> {
    Some(match sign {
        '∀' => "forall",
        '∃' => "exists",
        '∈' | '∊' => "in",
        '⊤' | '⟙' => "top",
        '⊥' | '⟂' | '⟘' => "bot",
        '∼' | '¬' | '˜' | '∽' | '～' => "~",
        '★' | '⋆' | '☆' | '∗' => "*",
        '≔' => ":=",
        '−' => "-",
        _ => return None,
    })
}
