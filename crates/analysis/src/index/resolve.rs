//! What a word means in its project, by the rules of reconstruction.

use std::sync::Arc;

use hashbrown::HashMap;
use treize_domains::{Domain, Sort};
use treize_syntax::{Name, Source};

use super::file::{File, Namespace, Role};
use super::{Index, Place};
use crate::Class;

/// Two words name the same thing if they have one meaning, and that has an origin.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    /// A constant or a block.
    Declared(Place),
    /// The constant that a word of an installed domain's text declares.
    Builtin {
        domain: usize,
        word: u32,
    },
    Bound(Place),
    Variable(Place),
    /// A hole, a literal, a keyword or the like.
    Nameless(Class),
    Undeclared,
}

/// A domain, from the first `%use` that needs it.
#[derive(Clone)]
pub(super) struct Installed {
    pub domain: &'static Domain,
    pub place: Place,
    /// Its declarations.
    pub file: Arc<File>,
}

impl Index {
    /// Carries out the `%use` directives of `file`.
    pub(super) fn install_domains(&mut self, file: usize) {
        let read = self.files[file].clone();
        for &word in &read.domains {
            self.install(read.text(word), Place { file, word });
        }
    }

    fn install(&mut self, name: &str, place: Place) {
        let Some(domain) = Domain::ALL.iter().find(|domain| domain.name == name) else {
            return;
        };
        if self.domains.iter().any(|old| old.domain.name == name) {
            return;
        }
        if let Some(base) = domain.needs {
            self.install(base, place);
        }
        let source = Arc::new(Source::new(name, domain.text));
        self.domains.push(Installed {
            domain,
            place,
            file: Arc::new(File::read(source, &|_| true)),
        });
    }

    /// The word that brings it into scope.
    pub(super) fn origin(&self, meaning: Meaning) -> Option<Place> {
        match meaning {
            Meaning::Declared(place) | Meaning::Bound(place) | Meaning::Variable(place) => {
                Some(place)
            }
            Meaning::Builtin { domain, .. } => Some(self.domains[domain].place),
            Meaning::Nameless(_) | Meaning::Undeclared => None,
        }
    }

    pub(super) fn class(&self, meaning: Meaning) -> Option<Class> {
        let declared = |role| match role {
            Role::Declares(class) => Some(class),
            _ => None,
        };
        match meaning {
            Meaning::Declared(place) => declared(self.word(place).role),
            Meaning::Builtin { domain, word } => {
                declared(self.domains[domain].file.words[word as usize].role)
            }
            Meaning::Bound(_) => Some(Class::Bound),
            Meaning::Variable(_) => Some(Class::Variable),
            Meaning::Nameless(class) => Some(class),
            Meaning::Undeclared => None,
        }
    }
}

/// Resolves words. It goes through the earlier files once for each name in a file.
pub(super) struct Resolver<'a> {
    index: &'a Index,
    /// The newest declaration of a name before a file.
    inherited: HashMap<(usize, Namespace, &'a str), Option<Place>>,
}

impl<'a> Resolver<'a> {
    pub fn new(index: &'a Index) -> Resolver<'a> {
        Resolver {
            index,
            inherited: HashMap::new(),
        }
    }

    pub fn meaning(&mut self, place: Place) -> Meaning {
        let nearby = |word| Place { word, ..place };
        match self.index.word(place).role {
            Role::Declares(_) => Meaning::Declared(place),
            Role::Bound { binder } => Meaning::Bound(nearby(binder)),
            Role::Variable { first } => Meaning::Variable(nearby(first)),
            Role::Free { first } => (self.declared(Namespace::Constants, place))
                .unwrap_or_else(|| self.undeclared(place, nearby(first))),
            Role::Mentions(namespace) => {
                (self.declared(namespace, place)).unwrap_or(Meaning::Undeclared)
            }
            Role::Operator => {
                (self.declared(Namespace::Constants, place)).unwrap_or(Meaning::Undeclared)
            }
            Role::Domain => Meaning::Nameless(Class::Keyword),
            Role::Syntax(class) => Meaning::Nameless(class),
        }
    }

    /// What the declarations before that of `place` make of the name there.
    pub fn declared(&mut self, namespace: Namespace, place: Place) -> Option<Meaning> {
        let index = self.index;
        let word = index.files[place.file]
            .declaration_of(place.word)
            .first_word;
        self.lookup(namespace, index.text(place), Place { word, ..place })
    }

    /// The newest declaration of `name` before `limit`, which may be in a file not yet read.
    pub fn lookup(&mut self, namespace: Namespace, name: &'a str, limit: Place) -> Option<Meaning> {
        let written = self.written(namespace, name, limit);
        let domains = self.index.domains.iter().enumerate().rev();
        let mut newer = domains
            .filter(|(_, installed)| written < Some(installed.place) && installed.place < limit);
        let builtin = newer.find_map(|(domain, installed)| {
            let word = installed.file.newest(namespace, name, u32::MAX)?;
            Some(Meaning::Builtin { domain, word })
        });
        builtin.or(written.map(Meaning::Declared))
    }

    fn written(&mut self, namespace: Namespace, name: &'a str, limit: Place) -> Option<Place> {
        let files = &self.index.files;
        let newest = |file: usize, limit| {
            let word = files.get(file)?.newest(namespace, name, limit)?;
            Some(Place { file, word })
        };
        newest(limit.file, limit.word).or_else(|| {
            let inherited = self.inherited.entry((limit.file, namespace, name));
            *inherited.or_insert_with(|| {
                (0..limit.file)
                    .rev()
                    .find_map(|file| newest(file, u32::MAX))
            })
        })
    }

    /// A name in a term that is neither bound nor declared.
    fn undeclared(&self, place: Place, first: Place) -> Meaning {
        let name = Name {
            text: self.index.text(place),
            span: self.index.word(place).span,
        };
        let is_literal = |installed: &Installed| {
            installed.place < place && looks_like_literal(installed.domain.sort, name.text)
        };
        if name.is_uppercase() {
            Meaning::Variable(first)
        } else if name.text.starts_with('?') {
            Meaning::Nameless(Class::Hole)
        } else if self.index.domains.iter().any(is_literal) {
            Meaning::Nameless(Class::Literal)
        } else {
            Meaning::Undeclared
        }
    }
}

/// Whether `text` is spelt as a literal or a proof of a fact, be it in range and true or not.
fn looks_like_literal(sort: Sort, text: &str) -> bool {
    match sort {
        Sort::Boolean => matches!(text, "true" | "false"),
        Sort::String => false,
        Sort::Rational | Sort::Integer | Sort::Word => {
            text.ends_with(|last: char| last.is_ascii_digit())
                && (text.chars()).all(|sign| sign.is_ascii_digit() || "~/>=+*".contains(sign))
        }
    }
}
