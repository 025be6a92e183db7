//! Errors and warnings, and two ways to show them.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use treize_syntax::{Position, Problem, Source, Span};

/// What sort of thing went wrong.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum DiagnosticKind {
    /// The input is wrong.
    Rejected,
    /// A file could not be read.
    Unreadable,
    /// The work was interrupted, so there is no verdict.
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

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The name that the file was loaded by.
    pub file: String,
    /// Its first character.
    pub start: Position,
    /// Just past its last character.
    pub end: Position,
}

/// An error or a warning. It displays in Twelf's form, `file:line.column-line.column Error:`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: DiagnosticKind,
    message: String,
    notes: Vec<String>,
    excerpt: Option<Excerpt>,
}

/// The whole lines around a location, so that a diagnostic outlives its source.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    location: Location,
    lines: String,
    marked: Range<usize>,
}

impl Excerpt {
    fn new(source: &Source, span: Span) -> Excerpt {
        let text = source.text();
        let [start, end] =
            [span.start, span.end].map(|offset| text.floor_char_boundary(offset as usize));
        let first = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let last = text[end..].find('\n').map_or(text.len(), |at| end + at);
        // The renderer knows a carriage return for the end of a line only before a line feed.
        let lines = text[first..last].trim_end_matches('\r');
        let within = |offset: usize| (offset - first).min(lines.len());
        Excerpt {
            location: Location {
                file: source.name().to_owned(),
                start: source.position(span.start),
                end: source.position(span.end),
            },
            lines: lines.to_owned(),
            marked: within(start)..within(end),
        }
    }
}

impl Diagnostic {
    /// With no source, the problem's span is ignored.
    pub(crate) fn new(
        kind: DiagnosticKind,
        problem: Problem,
        source: Option<&Source>,
    ) -> Diagnostic {
        let problem = match (kind, source) {
            (DiagnosticKind::Rejected | DiagnosticKind::Unreadable, Some(source)) => {
                problem.noting_lookalike(source.text())
            }
            _ => problem,
        };
        Diagnostic(Box::new(Details {
            kind,
            excerpt: source.map(|source| Excerpt::new(source, problem.span)),
            message: problem.message,
            notes: problem.notes,
        }))
    }

    /// An error in the input.
    pub fn rejection(problem: Problem, source: Option<&Source>) -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Rejected, problem, source)
    }

    pub(crate) fn warning(problem: Problem, source: Option<&Source>) -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Warning, problem, source)
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    /// What went wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Details, likely causes and remedies.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// Where it went wrong, if that is in a text.
    pub fn location(&self) -> Option<&Location> {
        self.0.excerpt.as_ref().map(|excerpt| &excerpt.location)
    }

    /// The same, for a front end that has its own names for texts or places.
    pub fn location_mut(&mut self) -> Option<&mut Location> {
        self.0.excerpt.as_mut().map(|excerpt| &mut excerpt.location)
    }

    /// The message with a snippet of its source, in ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        let snippet = self.0.excerpt.iter().map(|excerpt| {
            Snippet::source(&excerpt.lines)
                .path(&excerpt.location.file)
                .line_start(excerpt.location.start.line as usize)
                .annotation(AnnotationKind::Primary.span(excerpt.marked.clone()))
        });
        let notes = self
            .notes()
            .iter()
            .map(|note| Level::NOTE.no_name().message(note));
        let level = match self.kind() {
            DiagnosticKind::Warning => Level::WARNING,
            _ => Level::ERROR,
        };
        let group = Group::with_title(level.primary_title(self.message()));
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group.elements(snippet).elements(notes)])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Location { file, start, end }) = self.location() {
            write!(
                formatter,
                "{file}:{}.{}-{}.{} ",
                start.line, start.column, end.line, end.column
            )?;
        }
        let level = match self.kind() {
            DiagnosticKind::Warning => "Warning",
            _ => "Error",
        };
        write!(formatter, "{level}: \n{}", self.message())?;
        self.notes()
            .iter()
            .try_for_each(|note| write!(formatter, "\n{note}"))
    }
}

impl std::error::Error for Diagnostic {}
