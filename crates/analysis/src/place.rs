//! Places in a project, and what is said of them. Offsets count bytes of the decoded text.

use treize_syntax::{Edit, Span};

/// A point in a file.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Cursor {
    /// The position of the file among the project's sources.
    pub file: usize,
    /// It may lie anywhere, even past the end.
    pub offset: u32,
}

/// A stretch of a file.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    /// The position of the file among the project's sources.
    pub file: usize,
    /// The stretch.
    pub span: Span,
}

/// A change that is offered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    /// What it does, as a command.
    pub title: String,
    /// They do not overlap.
    pub edits: Vec<Edit<Site>>,
}

/// What is known of a stretch of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    /// The stretch.
    pub span: Span,
    /// In the language of the file.
    pub code: String,
    /// Plain text, with an empty line between paragraphs. It may be empty.
    pub prose: String,
}

/// What a word is, for its colour or its icon.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// A type family.
    Family,
    /// A constructor or a rule.
    Constant,
    /// A defined constant.
    Definition,
    /// The name of a `%block`.
    Block,
    /// A variable that a `[x]` or a `{x}` binds.
    Bound,
    /// An uppercase variable.
    Variable,
    /// A hole.
    Hole,
    /// `%mode` and the like.
    Directive,
    /// A reserved word.
    Keyword,
    /// `->` and the like.
    Operator,
    /// A comment.
    Comment,
    /// A number or a string.
    Literal,
}

/// A word with its class.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// A comment may take several lines.
    pub span: Span,
    /// What it is.
    pub class: Class,
    /// Whether its name is declared or bound here.
    pub is_binding: bool,
}
