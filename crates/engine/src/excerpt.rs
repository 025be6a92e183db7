//! Places in files, and the lines around them, so that a diagnostic outlives its source.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use treize_syntax::{Position, Source, Span};

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The name that the file was loaded by.
    pub file: String,
    /// Its first character.
    pub start: Position,
    /// Just past its last character.
    pub end: Position,
    /// The same, in bytes of the decoded text.
    pub span: Span,
}

impl Location {
    /// Where `span` lies in `source`.
    pub fn new(source: &Source, span: Span) -> Location {
        Location {
            file: source.name().to_owned(),
            start: source.position(span.start),
            end: source.position(span.end),
            span,
        }
    }
}

/// In Twelf's form, `file:line.column-line.column`.
impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, start, end) = (&self.file, self.start, self.end);
        write!(
            formatter,
            "{file}:{}.{}-{}.{}",
            start.line, start.column, end.line, end.column
        )
    }
}

/// Whole lines of one file, with the stretches to underline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    lines: String,
    /// How many of the lines come before that of the first mark.
    lead: u32,
    /// In bytes of `lines`. The primary one has no label.
    marks: Vec<(Range<usize>, Option<String>)>,
}

impl Excerpt {
    /// The lines that hold `marks`, of which there is at least one.
    pub fn new(source: &Source, marks: Vec<(Span, Option<String>)>) -> Excerpt {
        let text = source.text();
        let boundary = |offset: u32| text.floor_char_boundary(offset as usize);
        let whole = (marks.iter()).fold(marks[0].0, |whole, (span, _)| whole.join(*span));
        let (start, end) = (boundary(whole.start), boundary(whole.end));
        let first = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let last = text[end..].find('\n').map_or(text.len(), |at| end + at);
        // The renderer knows a carriage return for the end of a line only before a line feed.
        let lines = text[first..last].trim_end_matches('\r');
        let within = |offset| (boundary(offset) - first).min(lines.len());
        let local = |(span, label): (Span, _)| (within(span.start)..within(span.end), label);
        Excerpt {
            lines: lines.to_owned(),
            lead: source.position(marks[0].0.start).line - source.position(whole.start).line,
            marks: marks.into_iter().map(local).collect(),
        }
    }

    /// For drawing, with the first mark at `location`.
    pub fn snippet<'a>(&'a self, location: &'a Location) -> Snippet<'a, Annotation<'a>> {
        let annotations = self.marks.iter().map(|(range, label)| match label {
            Some(label) => AnnotationKind::Context.span(range.clone()).label(label),
            None => AnnotationKind::Primary.span(range.clone()),
        });
        Snippet::source(&self.lines)
            .path(&location.file)
            .line_start(location.start.line.saturating_sub(self.lead) as usize)
            .annotations(annotations)
    }
}
