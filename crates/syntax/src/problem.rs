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
    /// Few problems have any, and every `Result` pays for the size of a problem.
    extras: Option<Box<Extras>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Extras {
    related: Vec<(Span, String)>,
    repair: Option<Repair>,
}

/// A change that mends a problem. It is offered only where there is no doubt of what was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair<Place = Span> {
    /// What it does, as a command: "insert the period".
    pub title: String,
    /// They do not overlap, and all refer to the text as it is.
    pub edits: Vec<Edit<Place>>,
}

/// New text for a stretch of the old, which is empty for an insertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit<Place = Span> {
    /// What to replace.
    pub span: Place,
    /// What to put there.
    pub text: String,
}

impl Repair {
    /// `text`, which the edits refer to, with all of them made.
    pub fn apply(&self, text: &str) -> String {
        let mut edits = Vec::from_iter(&self.edits);
        edits.sort_by_key(|edit| edit.span);
        let mut text = text.to_owned();
        for edit in edits.into_iter().rev() {
            text.replace_range(edit.span.range(), &edit.text);
        }
        text
    }
}

impl Problem {
    /// A problem with no notes.
    pub fn new(span: Span, message: impl Into<String>) -> Problem {
        Problem {
            span,
            message: message.into(),
            notes: Vec::new(),
            extras: None,
        }
    }

    /// Adds a note after the others.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The same words about a place in another text, where its other places mean nothing.
    #[must_use]
    pub fn moved_to(self, span: Span) -> Self {
        Problem {
            span,
            extras: None,
            ..self
        }
    }

    /// Points at another place in the same text, and says what it has to do with the problem.
    #[must_use]
    pub fn also(mut self, span: Span, message: impl Into<String>) -> Self {
        let extras = self.extras.get_or_insert_default();
        extras.related.push((span, message.into()));
        self
    }

    /// Offers a [`Repair`], in place of any other.
    #[must_use]
    pub fn repair(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Self {
        let title = title.into();
        self.extras.get_or_insert_default().repair = Some(Repair { title, edits });
        self
    }

    /// The other places that it points at.
    pub fn related(&self) -> &[(Span, String)] {
        self.extras.as_ref().map_or(&[], |extras| &extras.related)
    }

    /// The repair that it offers.
    pub fn offered_repair(&self) -> Option<&Repair> {
        self.extras.as_ref()?.repair.as_ref()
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
    /// The directive that it is, or was plainly meant to be.
    pub directive: Option<&'static str>,
    /// Whether it ends in a period. If not, where it ends depends on the text after it.
    pub has_period: bool,
}
