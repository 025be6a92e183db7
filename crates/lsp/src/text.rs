//! Between offsets in a text and the protocol's lines and columns.
//!
//! For the protocol a line ends at `\n`, `\r\n` or a lone `\r`, and the columns count the code
//! units of an encoding that both sides have agreed on.

use lsp_types::{Position, Range};
use treize_syntax::Span;

/// What a column counts.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub const ALL: [Encoding; 3] = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    pub fn width(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }
}

/// The lines of a text. A place that is not in the text stands for the nearest before it that is.
pub struct Lines<'a> {
    text: &'a str,
    encoding: Encoding,
    /// Ascending from 0.
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, encoding: Encoding) -> Lines<'a> {
        let (bytes, mut starts) = (text.as_bytes(), vec![0]);
        for (offset, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(offset + 1) != Some(&b'\n')) {
                starts.push(offset + 1);
            }
        }
        Lines {
            text,
            encoding,
            starts,
        }
    }

    /// Without its ending.
    fn line(&self, line: usize) -> &'a str {
        let end = self.starts.get(line + 1).copied();
        self.text[self.starts[line]..end.unwrap_or(self.text.len())].trim_end_matches(['\r', '\n'])
    }

    pub fn offset(&self, position: Position) -> u32 {
        let Some(&start) = self.starts.get(position.line as usize) else {
            return self.text.len() as u32;
        };
        let (line, mut column) = (self.line(position.line as usize), 0);
        for (offset, character) in line.char_indices() {
            column += self.encoding.width(character);
            if column > position.character as usize {
                return (start + offset) as u32;
            }
        }
        (start + line.len()) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = (self.starts).partition_point(|&start| start <= offset as usize) - 1;
        let text = self.line(line);
        let before = &text[..text.floor_char_boundary(offset as usize - self.starts[line])];
        Position::new(line as u32, self.width(before))
    }

    fn width(&self, text: &str) -> u32 {
        if text.is_ascii() {
            return text.len() as u32;
        }
        let widths = text.chars().map(|character| self.encoding.width(character));
        widths.sum::<usize>() as u32
    }

    /// The ends of `range` may come in either order.
    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span {
            start: start.min(end),
            end: start.max(end),
        }
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The part of `span` on each line, where that is not empty.
    pub fn pieces(&self, span: Span) -> impl Iterator<Item = Range> {
        let Range { start, end } = self.range(span);
        (start.line..=end.line)
            .map(move |line| {
                let last = Position::new(line, self.width(self.line(line as usize)));
                Range::new(start.max(Position::new(line, 0)), end.min(last))
            })
            .filter(|piece| piece.start < piece.end)
    }

    /// `new`, with the line endings of this text.
    pub fn with_own_endings(&self, new: &str) -> String {
        let first = &self.text[..self.starts.get(1).copied().unwrap_or(0)];
        if first.ends_with("\r\n") {
            new.replace("\r\n", "\n").replace('\n', "\r\n")
        } else {
            new.to_owned()
        }
    }
}
