//! Errors, as data.

use std::fmt;

use crate::Span;

/// Something wrong at a place in a text: the one error type of all of treize's crates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// What to point at.
    pub span: Span,
    /// What is wrong, in one line.
    pub message: String,
    /// Details, likely causes and remedies.
    pub notes: Vec<String>,
}

impl Problem {
    /// A problem with no notes.
    pub fn new(span: Span, message: impl Into<String>) -> Problem {
        Problem {
            span,
            message: message.into(),
            notes: Vec::new(),
        }
    }

    /// Adds a note after the others.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Problem {}

/// A declaration that could not be read.
#[derive(Clone, Debug)]
pub struct SyntaxError<'a> {
    /// The first thing wrong with it.
    pub problem: Problem,
    /// All the text that was passed over.
    pub span: Span,
    /// The name that it would have declared, so that its uses are not blamed.
    pub declares: Option<&'a str>,
    /// Whether the text ran out before the period or inside a comment. An explicit `%.` does not
    /// count, since no further text could help.
    pub incomplete: bool,
    /// Whether it ends in a period, after which reading could start afresh.
    pub has_period: bool,
}
