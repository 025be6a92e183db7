//! Names by binding, from tokens alone. It needs no engine, and works among errors.
//!
//! Each file is cut into declarations (`boundary`), and each name gets the role that its own
//! declaration gives it (`roles`). What is kept of a file (`file`) points into no other, so it
//! outlives their edits. A name is resolved across files only when asked for (`resolve`).

mod boundary;
mod comment;
mod file;
mod rename;
mod resolve;
mod roles;
mod symbols;

use std::sync::Arc;

use hashbrown::HashMap;
use treize_engine::Project;
use treize_syntax::{Source, Span, TokenKind, tokens};

use crate::{Class, Cursor, Site, Token};
use file::{File, Namespace, Word};
use resolve::{Installed, Meaning, Resolver};
pub use symbols::Symbol;

/// The names of a project. A copy is cheap.
#[derive(Clone, Default)]
pub struct Index {
    files: Vec<Arc<File>>,
    /// In the order of their `%use`.
    domains: Vec<Installed>,
    /// Why the files end early, if they do.
    unreadable: Option<String>,
}

/// A word of the project. A rename moves sites, but no places.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    file: usize,
    word: u32,
}

impl Index {
    /// Catches up with `project`, and keeps what it has of each file whose text is the same.
    pub fn update(&mut self, project: &Project) {
        *self = self.with_sources(&project.sources);
        self.unreadable = (project.unreadable.as_ref()).map(|error| error.message().to_owned());
    }

    fn with_sources(&self, sources: &[Arc<Source>]) -> Index {
        let known: HashMap<&str, &Arc<File>> = (self.files.iter())
            .map(|file| (file.source.name(), file))
            .collect();
        let mut index = Index::default();
        for source in sources {
            let start = Place {
                file: index.files.len(),
                word: 0,
            };
            let is_declared = |name: &str| {
                let found = Resolver::new(&index).lookup(Namespace::Constants, name, start);
                found.is_some()
            };
            let file = match known.get(source.name()) {
                Some(&file) if file.is_reading_of(source, &is_declared) => file.clone(),
                _ => Arc::new(File::read(source.clone(), &is_declared)),
            };
            index.files.push(file);
            index.install_domains(start.file);
        }
        index
    }

    /// Where the name at `cursor` is declared or bound. For an uppercase variable that is its first
    /// occurrence, and for a constant of a domain the `%use`.
    pub fn definition(&self, cursor: Cursor) -> Option<Site> {
        let (_, meaning) = self.meaning_at(cursor)?;
        Some(self.site(self.origin(meaning)?))
    }

    /// The occurrences of what the name at `cursor` means: its definition, then the rest in order.
    pub fn references(&self, cursor: Cursor) -> Vec<Site> {
        let Some((place, meaning)) = self.meaning_at(cursor) else {
            return Vec::new();
        };
        let mut places = self.occurrences(self.text(place), meaning);
        if let Meaning::Builtin { .. } = meaning {
            places.splice(..0, self.origin(meaning));
        }
        places.into_iter().map(|place| self.site(place)).collect()
    }

    /// The name at `cursor`, if it has a definition. The sign of a mode is no part of it.
    pub fn name_at(&self, cursor: Cursor) -> Option<Site> {
        let (place, meaning) = self.meaning_at(cursor)?;
        self.origin(meaning).map(|_| self.site(place))
    }

    /// The tokens of `file` in order, without brackets, periods, `_` and undeclared names.
    pub fn tokens(&self, file: usize) -> Vec<Token> {
        let Some(read) = self.files.get(file) else {
            return Vec::new();
        };
        let mut found = Vec::from_iter(tokens(read.source.text()).filter_map(|token| {
            // To the lexer, the CR of a CRLF is a part of the comment before it.
            let text = read.source.slice(token.span).trim_end_matches('\r');
            let end = token.span.start + text.len() as u32;
            Some(Token {
                span: Span { end, ..token.span },
                class: class_of_reserved(token.kind)?,
                is_binding: false,
            })
        }));
        let mut resolver = Resolver::new(self);
        found.extend(self.places(file).filter_map(|place| {
            let meaning = resolver.meaning(place);
            Some(Token {
                span: self.word(place).span,
                class: self.class(meaning)?,
                is_binding: self.origin(meaning) == Some(place),
            })
        }));
        found.sort_by_key(|token| token.span);
        found
    }

    /// The comment just above the declaration that holds `site`, without its `%` signs.
    pub fn comment_above(&self, site: Site) -> Option<String> {
        comment::above(self.files.get(site.file)?, site.span.start)
    }

    fn meaning_at(&self, Cursor { file, offset }: Cursor) -> Option<(Place, Meaning)> {
        let word = self.files.get(file)?.word_at(offset)?;
        let place = Place { file, word };
        Some((place, Resolver::new(self).meaning(place)))
    }

    /// The words that spell `name` and have this meaning, in order.
    fn occurrences(&self, name: &str, meaning: Meaning) -> Vec<Place> {
        let Some(origin) = self.origin(meaning) else {
            return Vec::new();
        };
        let files = match meaning {
            Meaning::Bound(_) | Meaning::Variable(_) => origin.file..origin.file + 1,
            _ => origin.file..self.files.len(),
        };
        let mut resolver = Resolver::new(self);
        files
            .flat_map(|file| self.places(file))
            .filter(|&place| self.text(place) == name && resolver.meaning(place) == meaning)
            .collect()
    }

    fn places(&self, file: usize) -> impl Iterator<Item = Place> {
        (0..self.files[file].words.len() as u32).map(move |word| Place { file, word })
    }

    fn word(&self, place: Place) -> &Word {
        &self.files[place.file].words[place.word as usize]
    }

    fn text(&self, place: Place) -> &str {
        self.files[place.file].text(place.word)
    }

    fn site(&self, place: Place) -> Site {
        Site {
            file: place.file,
            span: self.word(place).span,
        }
    }
}

fn class_of_reserved(kind: TokenKind) -> Option<Class> {
    use TokenKind::*;
    match kind {
        Directive | Stop => Some(Class::Directive),
        Type => Some(Class::Keyword),
        Arrow | BackArrow | Equals | Colon => Some(Class::Operator),
        LineComment | BlockComment => Some(Class::Comment),
        Text => Some(Class::Literal),
        Name | Underscore | Period | Open(_) | Close(_) | End | Fault(_) => None,
    }
}
