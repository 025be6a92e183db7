//! Errors and warnings, and two ways to show them.

use std::fmt;

use annotate_snippets::{Group, Level, Renderer};
use treize_syntax::{Edit, Problem, Repair, Source, Span};

use crate::excerpt::{Excerpt, Location};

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
    /// Nothing is wrong, but something [remains to be written](crate::Hole).
    Hole,
    /// treize itself is at fault. Nothing was admitted.
    Internal,
}

/// An error or a warning. It displays in Twelf's form, `file:line.column-line.column Error:`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: DiagnosticKind,
    message: String,
    notes: Vec<String>,
    place: Option<(Location, Excerpt)>,
    related: Vec<Remark>,
    repair: Option<Repair<Location>>,
}

/// Another place that has to do with a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// The place.
    pub location: Location,
    /// What it has to do with the diagnostic.
    pub message: String,
    /// `None` if it is drawn in the diagnostic's own.
    excerpt: Option<Excerpt>,
}

impl Remark {
    fn new(source: &Source, span: Span, message: &str, is_drawn_apart: bool) -> Remark {
        let marks = vec![(span, Some(message.to_owned()))];
        Remark {
            location: Location::new(source, span),
            message: message.to_owned(),
            excerpt: is_drawn_apart.then(|| Excerpt::new(source, marks)),
        }
    }
}

/// A related place within so many bytes of the problem shares its excerpt.
const NEAR: u32 = 2000;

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
        let (mut place, mut related, mut repair) = (None, Vec::new(), None);
        if let Some(source) = source {
            let mut marks = vec![(problem.span, None)];
            for (span, message) in problem.related() {
                let is_near = span.start.abs_diff(problem.span.start) <= NEAR;
                if is_near {
                    marks.push((*span, Some(message.clone())));
                }
                related.push(Remark::new(source, *span, message, !is_near));
            }
            let location = Location::new(source, problem.span);
            place = Some((location, Excerpt::new(source, marks)));
            repair = (problem.offered_repair()).map(|repair| locate(repair, source));
        }
        Diagnostic(Box::new(Details {
            kind,
            message: problem.message,
            notes: problem.notes,
            place,
            related,
            repair,
        }))
    }

    /// Points at a place in another text.
    #[must_use]
    pub fn also(mut self, source: &Source, span: Span, message: &str) -> Diagnostic {
        (self.0.related).push(Remark::new(source, span, message, true));
        self
    }

    /// Offers a repair to `source`, which need not be the text that is at fault.
    #[must_use]
    pub fn repaired_by(mut self, source: &Source, repair: &Repair) -> Diagnostic {
        self.0.repair = Some(locate(repair, source));
        self
    }

    /// The same, at no place.
    #[must_use]
    pub fn unplaced(mut self) -> Diagnostic {
        self.0.place = None;
        self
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
        self.0.place.as_ref().map(|(location, _)| location)
    }

    /// The other places that it points at.
    pub fn related(&self) -> &[Remark] {
        &self.0.related
    }

    /// The edits that mend it, if they are certain.
    pub fn repair(&self) -> Option<&Repair<Location>> {
        self.0.repair.as_ref()
    }

    /// The same, for a front end that has its own names for texts or places.
    pub fn location_mut(&mut self) -> Option<&mut Location> {
        self.0.place.as_mut().map(|(location, _)| location)
    }

    /// The message with a snippet of its source, in ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        let own = (self.0.place.iter()).map(|(location, excerpt)| excerpt.snippet(location));
        let others = (self.related().iter())
            .filter_map(|remark| Some(remark.excerpt.as_ref()?.snippet(&remark.location)));
        let notes = self
            .notes()
            .iter()
            .map(|note| Level::NOTE.no_name().message(note));
        let level = match self.kind() {
            DiagnosticKind::Warning => Level::WARNING,
            DiagnosticKind::Hole => Level::INFO.with_name("hole"),
            _ => Level::ERROR,
        };
        let group = Group::with_title(level.primary_title(self.message()));
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group.elements(own.chain(others)).elements(notes)])
    }
}

fn locate(repair: &Repair, source: &Source) -> Repair<Location> {
    let locate = |edit: &Edit| Edit {
        span: Location::new(source, edit.span),
        text: edit.text.clone(),
    };
    Repair {
        title: repair.title.clone(),
        edits: repair.edits.iter().map(locate).collect(),
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(formatter, "{location} ")?;
        }
        let level = match self.kind() {
            DiagnosticKind::Warning => "Warning",
            _ => "Error",
        };
        writeln!(formatter, "{level}: ")?;
        if self.kind() == DiagnosticKind::Hole {
            formatter.write_str("a hole remains: ")?;
        }
        formatter.write_str(self.message())?;
        for remark in self.related() {
            write!(formatter, "\n{}: {}", remark.location, remark.message)?;
        }
        self.notes()
            .iter()
            .try_for_each(|note| write!(formatter, "\n{note}"))
    }
}

impl std::error::Error for Diagnostic {}
