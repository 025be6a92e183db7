//! Source texts and places in them.

use std::ffi::{OsStr, OsString};
use std::ops::Range;
use std::sync::OnceLock;

use crate::encoding;

/// A half-open range of bytes of [`Source::text`].
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The least span that covers both.
    pub fn join(self, other: Span) -> Span {
        Span {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    /// From the start of this span to the end of `last`, which may lie within it.
    pub fn to(self, last: Span) -> Span {
        Span {
            start: self.start,
            end: last.end.max(self.start),
        }
    }

    /// The same bytes, as an index.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Both offsets must fit in 32 bits, which they do in a text of at most [`MAX_TEXT`] bytes.
    pub fn between(start: usize, end: usize) -> Span {
        Span {
            start: start as u32,
            end: end as u32,
        }
    }

    /// The part of `text` that the span, which was made from it, covers.
    pub(crate) fn of(self, text: &str) -> &str {
        &text[self.range()]
    }
}

/// The length of the longest text that spans can address.
pub const MAX_TEXT: usize = u32::MAX as usize;

/// A place in a text, as people count.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
}

/// A named text.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    identity: Option<OsString>,
    /// The offset of each line, ascending from 0. Most texts are never asked for a position.
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// Takes `text` as it is.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source {
            name: name.into(),
            text: text.into(),
            identity: None,
            line_starts: OnceLock::new(),
        }
    }

    /// Decodes a file: UTF-8, or UTF-16 if it has a byte-order mark or is mostly ASCII.
    ///
    /// The mark is dropped. Bytes that are not UTF-8 are read as Windows-1252. In a file with no
    /// line feed, carriage returns become line feeds.
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Source {
        Source::new(name, decode(bytes))
    }

    /// Marks the text as that of a file, whose `identity` is the same by whatever name it is read.
    #[must_use]
    pub fn identified(mut self, identity: impl Into<OsString>) -> Source {
        self.identity = Some(identity.into());
        self
    }

    /// Which file the text is from, if any.
    pub fn identity(&self) -> Option<&OsStr> {
        self.identity.as_deref()
    }

    /// The name by which messages call the text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The whole text.
    pub fn span(&self) -> Span {
        Span::between(0, self.text.len().min(MAX_TEXT))
    }

    /// The part of the text that `span`, which was made from it, covers.
    pub fn slice(&self, span: Span) -> &str {
        span.of(&self.text)
    }

    /// Whether it is `earlier`, or a later version of it that is the same up to the offset `end`.
    pub fn continues(&self, earlier: &Source, end: u32) -> bool {
        self.name() == earlier.name() && self.text().starts_with(&earlier.text()[..end as usize])
    }

    /// The position of the character that holds byte `offset`, or of the end if none does.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let starts = self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(index, _)| index + 1);
            std::iter::once(0).chain(later).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        let column = self.text[starts[line - 1]..offset].chars().count() + 1;
        Position {
            line: line as u32,
            column: column as u32,
        }
    }
}

/// The text of [`Source::from_bytes`].
pub fn decode(bytes: &[u8]) -> String {
    let text = encoding::decode(bytes);
    // Among line feeds a lone carriage return is only a space, and ends no comment in Twelf.
    if text.contains('\n') {
        text
    } else {
        text.replace('\r', "\n")
    }
}
