//! Tokens. No word is reserved: the parser knows a keyword by what follows it.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{digit1, one_of, satisfy};
use nom::combinator::{recognize, value};
use nom::multi::many0_count;
use nom::{IResult, Parser};
use treize_syntax::{MAX_TEXT, Problem, Span};

#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Numeral,
    Symbol,
    End,
}

#[derive(Copy, Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// The position of the next token, past the whole group if this one opens a bracket.
    pub after: usize,
}

/// The tokens of `text`. The last is the end, which stands just past the one before it.
pub fn tokens(text: &str) -> Result<Vec<Token<'_>>, Problem> {
    if text.len() > MAX_TEXT {
        return Err(Problem::new(Span::default(), "this program is over 4 GB"));
    }
    let (mut tokens, mut open) = (Vec::<Token>::new(), Vec::new());
    let mut rest = text;
    loop {
        rest = blank(rest).map_or(rest, |(rest, _)| rest);
        let Some(first) = rest.chars().next() else {
            break;
        };
        let start = text.len() - rest.len();
        let (tail, kind) = token(rest).map_err(|_| stray(first, start))?;
        let span = Span::between(start, text.len() - tail.len());
        let (text, after) = (&text[span.range()], tokens.len() + 1);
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
            span,
            after,
        });
        rest = tail;
    }
    let end = tokens.last().map_or(0, |token| token.span.end);
    let (span, after) = (Span { start: end, end }, tokens.len());
    tokens.push(Token {
        kind: Kind::End,
        text: "",
        span,
        after,
    });
    Ok(tokens)
}

fn blank(text: &str) -> IResult<&str, usize> {
    let comment = recognize((tag("//"), take_till(|next| next == '\n' || next == '\r')));
    many0_count(alt((take_while1(char::is_whitespace), comment))).parse(text)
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
        value(Kind::Symbol, one_of("()[]{},;:=*~?./")),
    ))
    .parse(text)
}

fn stray(character: char, start: usize) -> Problem {
    let span = Span::between(start, start + character.len_utf8());
    let problem = Problem::new(
        span,
        format!("unexpected character `{}`", character.escape_debug()),
    );
    let spelling = match character {
        '∀' => "forall",
        '∃' => "exists",
        '∈' => "in",
        '⊤' => "top",
        '⊥' => "bot",
        '¬' | '∼' => "~",
        '⋆' | '★' => "*",
        '+' => "add(i,j)",
        '-' => "sub(i,j)",
        '→' => return problem.note("there are no arrows: write `proc ([inputs] out [outputs])`"),
        '%' | '#' => return problem.note("a comment starts with `//`"),
        _ => return problem,
    };
    problem.note(format!("write `{spelling}`"))
}
