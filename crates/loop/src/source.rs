//! Program text, and errors in it.

use std::ops::Range;

use treize_engine::Diagnostic;

/// A range of bytes in a [`Source`].
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// Just past the last byte.
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end,
        }
    }

    /// The same bytes, as an index.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A `.loop` file.
#[derive(Clone, Debug)]
pub struct Source {
    /// What errors call it.
    pub name: String,
    /// Its content.
    pub text: String,
}

impl Source {
    /// The number of the line that `span` starts on.
    pub fn line(&self, span: Span) -> usize {
        self.text[..span.start].matches('\n').count() + 1
    }

    /// `problem`, with the lines that it is about.
    pub fn diagnostic(&self, problem: Problem) -> Diagnostic {
        let Problem {
            span,
            message,
            notes,
        } = problem;
        let [start, end] = [span.start, span.end.max(span.start)]
            .map(|offset| u32::try_from(offset).unwrap_or(u32::MAX));
        let span = treize_syntax::Span { start, end };
        let source = treize_syntax::Source::new(&self.name, &self.text);
        Diagnostic::rejection(
            treize_syntax::Problem {
                span,
                message,
                notes,
            },
            Some(&source),
        )
    }
}

/// An error in a program.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Where it is.
    pub span: Span,
    /// What is wrong, in one line.
    pub message: String,
    /// Details and remedies.
    pub notes: Vec<String>,
}

impl Problem {
    /// An error with no notes.
    pub fn new(span: Span, message: impl Into<String>) -> Problem {
        Problem {
            span,
            message: message.into(),
            notes: Vec::new(),
        }
    }

    /// Adds a note.
    pub fn note(mut self, note: impl Into<String>) -> Problem {
        self.notes.push(note.into());
        self
    }
}
