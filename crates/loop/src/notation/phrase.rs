//! Text with the structure of the term it shows, to lay out or to compare.

use pretty::{Arena, DocAllocator, DocBuilder};

use crate::deeper;

/// Deeper phrases are not indented further, so that the output stays linear.
const MOST_LEVELS: usize = 24;

/// What stands for a term that the search has not determined.
pub const UNKNOWN: &str = "_";

#[derive(Default)]
pub struct Phrase(Vec<Part>);

enum Part {
    Text(String),
    /// A bound name, which is compared by the depth of its binder.
    Bound(String, usize),
    /// A space, or a new line if the phrase is too long.
    Gap,
    Newline,
    /// Lines that it breaks are indented.
    Child(Phrase),
}

impl Drop for Phrase {
    fn drop(&mut self) {
        deeper(|| self.0.clear());
    }
}

impl Phrase {
    pub fn new(text: &str) -> Phrase {
        Phrase::default().text(text)
    }

    fn with(mut self, part: Part) -> Phrase {
        self.0.push(part);
        self
    }

    pub fn text(self, text: &str) -> Phrase {
        self.with(Part::Text(text.to_owned()))
    }

    pub fn bound(self, name: &str, depth: usize) -> Phrase {
        self.with(Part::Bound(name.to_owned(), depth))
    }

    pub fn gap(self) -> Phrase {
        self.with(Part::Gap)
    }

    pub fn newline(self) -> Phrase {
        self.with(Part::Newline)
    }

    pub fn child(self, child: Phrase) -> Phrase {
        self.with(Part::Child(child))
    }

    /// Goes on with `rest`, at the same level.
    pub fn then(mut self, mut rest: Phrase) -> Phrase {
        self.0.append(&mut rest.0);
        self
    }

    pub fn list(open: &str, items: Vec<Phrase>, close: &str) -> Phrase {
        let mut phrase = Phrase::new(open);
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                phrase = phrase.text(",").gap();
            }
            phrase = phrase.child(item);
        }
        phrase.text(close)
    }

    /// On as many lines as it needs.
    pub fn layout(&self, width: usize) -> String {
        let arena = Arena::new();
        self.document(&arena, 0).pretty(width).to_string()
    }

    fn document<'a>(&'a self, arena: &'a Arena<'a>, level: usize) -> DocBuilder<'a, Arena<'a>> {
        let parts = self.0.iter().map(|part| match part {
            Part::Text(text) | Part::Bound(text, _) => arena.text(text),
            Part::Gap => arena.line(),
            Part::Newline => arena.hardline(),
            Part::Child(child) => deeper(|| child.document(arena, level + 1)),
        });
        let document = parts
            .rev()
            .fold(arena.nil(), |rest, part| part.append(rest));
        let breaks = self.0.iter().any(|part| matches!(part, Part::Gap));
        document
            .nest(if breaks && level < MOST_LEVELS { 2 } else { 0 })
            .group()
    }

    /// On one line.
    pub fn line(&self) -> String {
        self.against(self).0
    }

    /// On one line, with a second that has `^` under the parts where `other` differs.
    pub fn against(&self, other: &Phrase) -> (String, String) {
        let mut lines = Default::default();
        self.write(Some(other), &mut lines);
        lines
    }

    fn write(&self, other: Option<&Phrase>, lines: &mut (String, String)) {
        let is_unknown =
            |phrase: &Phrase| matches!(&phrase.0[..], [Part::Text(text)] if text == UNKNOWN);
        let other = other.map(|other| {
            if is_unknown(self) || is_unknown(other) {
                self
            } else {
                other
            }
        });
        let other = other.filter(|other| self.has_form_of(other));
        for (index, part) in self.0.iter().enumerate() {
            let text = match (part, other.map(|other| &other.0[index])) {
                (Part::Child(child), twin) => {
                    let twin = if let Some(Part::Child(twin)) = twin {
                        Some(twin)
                    } else {
                        None
                    };
                    deeper(|| child.write(twin, lines));
                    continue;
                }
                (Part::Text(text) | Part::Bound(text, _), _) => text,
                (Part::Gap | Part::Newline, _) => " ",
            };
            lines.0.push_str(text);
            lines.1.extend(
                text.chars()
                    .map(|_| if other.is_some() { ' ' } else { '^' }),
            );
        }
    }

    fn has_form_of(&self, other: &Phrase) -> bool {
        self.0.len() == other.0.len()
            && self.0.iter().zip(&other.0).all(|pair| match pair {
                (Part::Text(this), Part::Text(that)) => this == that,
                (Part::Bound(_, this), Part::Bound(_, that)) => this == that,
                (this, that) => std::mem::discriminant(this) == std::mem::discriminant(that),
            })
    }
}
