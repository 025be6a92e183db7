//! Tokens, and what to say of the malformed ones.

use crate::{Problem, Span};

#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Text,
    /// `%` and a word, known or not.
    Directive,
    Underscore,
    Type,
    Arrow,
    BackArrow,
    Equals,
    Colon,
    Period,
    Open(Bracket),
    Close(Bracket),
    /// The text has run out.
    End,
    /// `%.` or Ctrl-D, after which the text is ignored.
    Stop,
    /// Faults are tokens, so that reading can go on after one.
    Fault(Fault),
}

#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub fn opening(self) -> char {
        match self {
            Bracket::Round => '(',
            Bracket::Square => '[',
            Bracket::Curly => '{',
        }
    }

    pub fn closing(self) -> char {
        match self {
            Bracket::Round => ')',
            Bracket::Square => ']',
            Bracket::Curly => '}',
        }
    }
}

#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    ControlCharacter,
    LonePercent,
    UnclosedText,
    /// The `%{` of a comment that the text ends in.
    UnclosedComment,
    /// The `%{` of a comment that holds a [`Kind::Stop`].
    StoppedComment,
    /// A period between two names, which Twelf reads as a path into a module.
    Qualifier,
    TooLong,
}

impl Fault {
    pub fn problem(self, span: Span, text: &str) -> Problem {
        let problem = |message: &str| Problem::new(span, message);
        match self {
            Fault::ControlCharacter => {
                let code = span.of(text).chars().next().map_or(0, u32::from);
                problem(&format!("illegal control character U+{code:04X}"))
            }
            Fault::LonePercent => problem("`%` starts neither a comment nor a directive here")
                .note(COMMENT_SYNTAX),
            Fault::UnclosedText => problem("this string is not closed on its line"),
            Fault::UnclosedComment => problem("this comment is never closed")
                .note("comments nest: each `%{` needs a `}%` of its own"),
            Fault::StoppedComment => problem("this comment is not closed before the input stops")
                .note("`%.` or a Ctrl-D character stops the input, even inside a comment"),
            Fault::Qualifier => problem("a period between two names does not end a declaration")
                .note("put a space after it: `a.b` is a qualified name, and modules are not supported"),
            Fault::TooLong => problem("the text is over the limit of 4 GiB"),
        }
    }
}

pub(crate) const COMMENT_SYNTAX: &str = "a line comment starts with `% ` or `%%`";
