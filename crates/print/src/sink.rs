//! What text is printed into: a plain string, or one that knows what its names stand for.

use std::fmt;
use std::ops::Range;

use treize_unify::Constant;

/// What a name stands for.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Tag {
    /// A declared constant, shadowed or not, or a literal.
    Constant(Constant),
    /// A bound variable or a parameter, at its binder or at a use. Among the texts of one printer,
    /// equal numbers mean the same binder.
    Binder(u32),
    /// A metavariable or a free variable. No other has its name.
    Unknown,
}

/// Text that grows at its end.
pub trait Sink: Default + AsRef<str> {
    /// If not, the printer spends nothing on tags.
    const KEEPS_TAGS: bool;

    /// Adds `text`, which is one name if it has a tag.
    fn write(&mut self, text: &str, tag: Option<Tag>);

    /// Adds all of `other`.
    fn append(&mut self, other: &Self);
}

impl Sink for String {
    const KEEPS_TAGS: bool = false;

    #[inline]
    fn write(&mut self, text: &str, _: Option<Tag>) {
        self.push_str(text);
    }

    fn append(&mut self, other: &String) {
        self.push_str(other);
    }
}

/// Text with a tag on each name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tagged {
    text: String,
    /// In order, and disjoint.
    names: Vec<(Range<usize>, Tag)>,
}

impl Tagged {
    /// The text alone.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// All the text, in order: each name with its tag, and what lies between with none.
    pub fn pieces(&self) -> impl Iterator<Item = (&str, Option<Tag>)> {
        let (mut names, mut offset) = (self.names.iter().peekable(), 0);
        std::iter::from_fn(move || {
            let (end, tag) = match names.next_if(|(name, _)| name.start == offset) {
                Some((name, tag)) => (name.end, Some(*tag)),
                None if offset == self.text.len() => return None,
                None => {
                    let next_name = names.peek().map(|(name, _)| name.start);
                    (next_name.unwrap_or(self.text.len()), None)
                }
            };
            let piece = &self.text[offset..end];
            offset = end;
            Some((piece, tag))
        })
    }

    /// The text, split at each space where a line may break. None inside a string literal is one.
    pub fn words(&self) -> Vec<&str> {
        let mut words = Vec::new();
        let (mut word_start, mut piece_start) = (0, 0);
        for (piece, tag) in self.pieces() {
            if tag.is_none() {
                for (space, _) in piece.match_indices(' ') {
                    words.push(&self.text[word_start..piece_start + space]);
                    word_start = piece_start + space + 1;
                }
            }
            piece_start += piece.len();
        }
        words.push(&self.text[word_start..]);
        words
    }
}

impl fmt::Display for Tagged {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.text)
    }
}

impl AsRef<str> for Tagged {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

impl Sink for Tagged {
    const KEEPS_TAGS: bool = true;

    fn write(&mut self, text: &str, tag: Option<Tag>) {
        let start = self.text.len();
        self.text.push_str(text);
        if let Some(tag) = tag {
            self.names.push((start..self.text.len(), tag));
        }
    }

    fn append(&mut self, other: &Tagged) {
        for (piece, tag) in other.pieces() {
            self.write(piece, tag);
        }
    }
}
