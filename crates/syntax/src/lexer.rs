//! Text to tokens.
//!
//! The lexer works on bytes. Every byte outside ASCII may stand in a name, so a token never ends
//! inside a character.

use std::iter;

use nom::bytes::complete::{tag, take_till, take_while};
use nom::combinator::recognize;
use nom::{IResult, Parser};

use crate::Span;
use crate::source::MAX_TEXT;
use crate::token::{Bracket, Fault, Kind, Token};

/// Ctrl-D, which Twelf takes for the end of the input.
const END_OF_TRANSMISSION: u8 = 4;

/// The tokens of `text` with its comments, in order, up to but without [`Kind::End`].
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut lexer = Lexer::new(text, 0);
    iter::repeat_with(move || lexer.scan::<true>()).take_while(|token| token.kind != Kind::End)
}

/// A place between two tokens. Copy it to look ahead.
#[derive(Copy, Clone)]
pub(crate) struct Lexer<'a> {
    /// What is left to read: a suffix of the text.
    rest: &'a [u8],
    length: usize,
    /// Where the last name ended, since a period just there may be a qualifier.
    name_end: Option<usize>,
}

impl<'a> Lexer<'a> {
    /// Starts at `offset`, where a token or the text must start.
    pub fn new(text: &'a str, offset: u32) -> Lexer<'a> {
        Lexer {
            rest: &text.as_bytes()[offset as usize..],
            length: text.len(),
            name_end: None,
        }
    }

    /// The next token that is no comment. Only [`Kind::End`] follows a token that ends the input.
    #[inline]
    pub fn next_token(&mut self) -> Token {
        self.scan::<false>()
    }

    #[inline]
    fn scan<const KEEPS_COMMENTS: bool>(&mut self) -> Token {
        if self.length > MAX_TEXT {
            *self = Lexer::new("", 0);
            return Token {
                kind: Kind::Fault(Fault::TooLong),
                span: Span::default(),
            };
        }
        loop {
            self.rest = skip(self.rest, is_space);
            let (kind, length) = match *self.rest {
                [] => (Kind::End, 0),
                [first, ..] if is_name_byte(first) => return self.word(),
                [b':', ..] => (Kind::Colon, 1),
                [b'(', ..] => (Kind::Open(Bracket::Round), 1),
                [b')', ..] => (Kind::Close(Bracket::Round), 1),
                [b'[', ..] => (Kind::Open(Bracket::Square), 1),
                [b']', ..] => (Kind::Close(Bracket::Square), 1),
                [b'{', ..] => (Kind::Open(Bracket::Curly), 1),
                [b'}', ..] => (Kind::Close(Bracket::Curly), 1),
                [b'.', next, ..] if is_name_byte(next) && self.name_end == Some(self.offset()) => {
                    (Kind::Fault(Fault::Qualifier), 1)
                }
                [b'.', ..] => (Kind::Period, 1),
                [b'"', ..] => match string_literal(self.rest) {
                    Ok((_, literal)) => (Kind::Text, literal.len()),
                    Err(_) => (Kind::Fault(Fault::UnclosedText), 1),
                },
                [b'%', b'.', ..] => return self.last(Kind::Stop, 2),
                [b'%', b'{', ..] => match skip_block_comment(self.rest) {
                    Ok(after) => (Kind::BlockComment, self.rest.len() - after.len()),
                    Err(fault) => return self.last(Kind::Fault(fault), 2),
                },
                [b'%', next, ..] if is_name_byte(next) => {
                    let after = skip(&self.rest[1..], is_name_byte);
                    (Kind::Directive, self.rest.len() - after.len())
                }
                [b'%', next, ..] if next != b'%' && !is_space(next) => {
                    (Kind::Fault(Fault::LonePercent), 1)
                }
                [b'%', ..] => {
                    let after = skip_line_comment(self.rest);
                    (Kind::LineComment, self.rest.len() - after.len())
                }
                [END_OF_TRANSMISSION, ..] => return self.last(Kind::Stop, 1),
                _ => (Kind::Fault(Fault::ControlCharacter), 1),
            };
            let token = self.take(kind, length);
            if KEEPS_COMMENTS || !matches!(kind, Kind::LineComment | Kind::BlockComment) {
                return token;
            }
        }
    }

    fn offset(&self) -> usize {
        self.length - self.rest.len()
    }

    fn take(&mut self, kind: Kind, length: usize) -> Token {
        let start = self.offset();
        self.rest = &self.rest[length..];
        Token {
            kind,
            span: Span::between(start, start + length),
        }
    }

    /// Takes a token and drops all that follows it.
    fn last(&mut self, kind: Kind, length: usize) -> Token {
        let token = self.take(kind, length);
        self.rest = &[];
        token
    }

    #[inline]
    fn word(&mut self) -> Token {
        let length = self.rest.len() - skip(self.rest, is_name_byte).len();
        let kind = match &self.rest[..length] {
            b"->" => Kind::Arrow,
            b"<-" => Kind::BackArrow,
            b"_" => Kind::Underscore,
            b"=" => Kind::Equals,
            b"type" => Kind::Type,
            _ => {
                self.name_end = Some(self.offset() + length);
                Kind::Name
            }
        };
        self.take(kind, length)
    }
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn is_name_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let mut table = [false; 256];
        let mut index = 0;
        while index < table.len() {
            table[index] = !matches!(
                index as u8,
                0..=b' '
                    | 0x7F
                    | b':'
                    | b'.'
                    | b'('
                    | b')'
                    | b'['
                    | b']'
                    | b'{'
                    | b'}'
                    | b'%'
                    | b'"'
            );
            index += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// What follows the longest prefix of `input` whose bytes all pass `test`.
#[inline]
fn skip(input: &[u8], test: impl Fn(u8) -> bool) -> &[u8] {
    let result: IResult<_, _, ()> = take_while(test).parse(input);
    result.map_or(input, |(rest, _)| rest)
}

/// Strings have no escapes, and stay on one line.
fn string_literal(input: &[u8]) -> IResult<&[u8], &[u8], ()> {
    let content = take_till(|byte| matches!(byte, b'"' | b'\n' | END_OF_TRANSMISSION));
    recognize((tag("\""), content, tag("\""))).parse(input)
}

/// Skips to the end of the line, or to a `%.`, which stops Twelf even inside a comment.
fn skip_line_comment(mut input: &[u8]) -> &[u8] {
    loop {
        input = skip(input, |byte| !matches!(byte, b'\n' | b'%'));
        match input {
            [b'%', b'.', ..] => return input,
            [b'%', rest @ ..] => input = rest,
            _ => return input,
        }
    }
}

/// Skips the comment whose `%{` starts `input`, and those nested in it.
fn skip_block_comment(mut input: &[u8]) -> Result<&[u8], Fault> {
    let mut depth = 0_usize;
    loop {
        input = match skip(input, |byte| {
            !matches!(byte, b'%' | b'}' | END_OF_TRANSMISSION)
        }) {
            [] => return Err(Fault::UnclosedComment),
            [b'%', b'.', ..] | [END_OF_TRANSMISSION, ..] => return Err(Fault::StoppedComment),
            [b'%', b'{', rest @ ..] => {
                depth += 1;
                rest
            }
            [b'}', b'%', rest @ ..] if depth == 1 => return Ok(rest),
            [b'}', b'%', rest @ ..] => {
                depth -= 1;
                rest
            }
            [_, rest @ ..] => rest,
        };
    }
}
