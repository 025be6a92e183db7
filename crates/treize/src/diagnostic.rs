//! Errors and warnings.

use std::fmt;

use treize_engine as engine;

/// What sort of thing went wrong.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The input is wrong, or has a hole.
    Rejected,
    /// A file could not be read.
    Unreadable,
    /// The work was [interrupted](crate::Interrupter), so there is no verdict.
    Interrupted,
    /// The work hit a limit, so there is no verdict.
    Limit,
    /// Nothing went wrong, but something was [taken on trust](crate::Event::Trusted).
    Trusted,
    /// The input is allowed, but [may not do what it seems to](crate::Event::Warning).
    Warning,
    /// treize itself is at fault. Nothing was admitted.
    Internal,
}

/// A place in a text.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Position {
    /// From 1.
    pub line: u32,
    /// In characters, from 1.
    pub column: u32,
}

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name that the file was loaded by.
    pub file: String,
    /// Its first character.
    pub start: Position,
    /// Just past its last character.
    pub end: Position,
}

/// An error or a warning. It displays in Twelf's form, `file:line.column-line.column Error:`.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    inner: engine::Diagnostic,
    location: Option<Location>,
}

impl Diagnostic {
    pub(crate) fn wrap(inner: engine::Diagnostic) -> Diagnostic {
        let position = |engine::Position { line, column }| Position { line, column };
        let location = inner.location().map(|location| Location {
            file: location.file.clone(),
            start: position(location.start),
            end: position(location.end),
        });
        Diagnostic(Box::new(Details { inner, location }))
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> DiagnosticKind {
        match self.0.inner.kind() {
            engine::DiagnosticKind::Rejected | engine::DiagnosticKind::Hole => {
                DiagnosticKind::Rejected
            }
            engine::DiagnosticKind::Unreadable => DiagnosticKind::Unreadable,
            engine::DiagnosticKind::Interrupted => DiagnosticKind::Interrupted,
            engine::DiagnosticKind::Limit => DiagnosticKind::Limit,
            engine::DiagnosticKind::Trusted => DiagnosticKind::Trusted,
            engine::DiagnosticKind::Warning => DiagnosticKind::Warning,
            engine::DiagnosticKind::Internal => DiagnosticKind::Internal,
        }
    }

    /// What went wrong, in one line.
    pub fn message(&self) -> &str {
        self.0.inner.message()
    }

    /// Details, likely causes and remedies.
    pub fn notes(&self) -> &[String] {
        self.0.inner.notes()
    }

    /// Where it went wrong, if that is in a text.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The message with a snippet of its source, in ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        self.0.inner.render(colour)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.inner.fmt(formatter)
    }
}

impl std::error::Error for Diagnostic {}
