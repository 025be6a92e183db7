//! Tokens, and what to say of the malformed ones.

use crate::{Problem, Span};

/// A word, a sign or a comment.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where it stands.
    pub span: Span,
}

/// What a token is.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Any word that is not reserved.
    Name,
    /// A string, with its quotes.
    Text,
    /// `%` and a word, known or not.
    Directive,
    /// `_`.
    Underscore,
    /// `type`.
    Type,
    /// `->`.
    Arrow,
    /// `<-`.
    BackArrow,
    /// `=`.
    Equals,
    /// `:`.
    Colon,
    /// `.`.
    Period,
    /// An opening bracket.
    Open(Bracket),
    /// A closing bracket.
    Close(Bracket),
    /// From `%` to the end of the line, without the line feed. The parser sees no comments.
    LineComment,
    /// From `%{` to its `}%`.
    BlockComment,
    /// The text has run out.
    End,
    /// `%.` or Ctrl-D, after which the text is ignored.
    Stop,
    /// Faults are tokens, so that reading can go on after one.
    Fault(Fault),
}

/// The shape of a bracket.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `(` and `)`.
    Round,
    /// `[` and `]`.
    Square,
    /// `{` and `}`.
    Curly,
}

impl Bracket {
    pub(crate) fn opening(self) -> char {
        match self {
            Bracket::Round => '(',
            Bracket::Square => '[',
            Bracket::Curly => '{',
        }
    }

    pub(crate) fn closing(self) -> char {
        match self {
            Bracket::Round => ')',
            Bracket::Square => ']',
            Bracket::Curly => '}',
        }
    }
}

/// What is wrong with a token.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// One that is no space.
    ControlCharacter,
    /// A `%` that starts neither a comment nor a directive.
    LonePercent,
    /// The quote of a string that its line ends in.
    UnclosedText,
    /// The `%{` of a comment that the text ends in.
    UnclosedComment,
    /// The `%{` of a comment that holds a [`Kind::Stop`].
    StoppedComment,
    /// A period between two names, which Twelf reads as a path into a module.
    Qualifier,
    /// The text is longer than spans can address.
    TooLong,
}

impl Fault {
    pub(crate) fn problem(self, span: Span, text: &str) -> Problem {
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
