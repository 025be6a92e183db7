//! What is kept of one file.

use std::sync::Arc;

use hashbrown::HashMap;
use treize_syntax::{Source, Span};

use super::{boundary, roles};
use crate::Class;

/// A block may have the name of a constant.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Namespace {
    Constants,
    Blocks,
}

/// What a word is, as far as its own declaration tells. A number is that of a word of the file.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The name that is declared. It is in scope from the next declaration on.
    Declares(Class),
    /// A bound variable, or its binder.
    Bound { binder: u32 },
    /// A name in a term that nothing binds. If it turns out to be a variable, `first` binds that.
    Free { first: u32 },
    /// A variable even if a constant has its name, as in a mode or a call pattern.
    Variable { first: u32 },
    /// The subject of a directive, which must be declared.
    Mentions(Namespace),
    /// The constant that is given a fixity.
    Operator,
    /// What `%use` names.
    Domain,
    /// No name of anything: a keyword, a precedence, the sign of a mode.
    Syntax(Class),
}

/// A token that the lexer takes for a name, or a part of one.
pub(super) struct Word {
    pub span: Span,
    pub role: Role,
    /// The number of the declaration that holds it.
    pub declaration: u32,
}

pub(super) struct Declaration {
    /// With its period, if it has one.
    pub span: Span,
    /// How many words come before it.
    pub first_word: u32,
}

pub(super) struct File {
    pub source: Arc<Source>,
    /// In order.
    pub words: Vec<Word>,
    /// In order.
    pub declarations: Vec<Declaration>,
    /// The words that name a domain, in order.
    pub domains: Vec<u32>,
    /// For each namespace, the words that declare each name, in order.
    declared: [HashMap<Box<str>, Vec<u32>>; 2],
    /// Whether an earlier file declares a name, wherever that decided if a period is missing.
    assumed: HashMap<Box<str>, bool>,
}

impl File {
    /// `is_declared` tells the constants of the earlier files.
    pub fn read(source: Arc<Source>, is_declared: &dyn Fn(&str) -> bool) -> File {
        let mut file = File {
            source: source.clone(),
            words: Vec::new(),
            declarations: Vec::new(),
            domains: Vec::new(),
            declared: Default::default(),
            assumed: HashMap::new(),
        };
        let lexemes = boundary::lexemes(source.text());
        let mut rest = &lexemes[..];
        while !rest.is_empty() {
            let length = boundary::length(rest, &mut |name| {
                file.declared[Namespace::Constants as usize].contains_key(name)
                    || *(file.assumed.entry(name.into())).or_insert_with(|| is_declared(name))
            });
            file.add(&rest[..length]);
            rest = &rest[length..];
        }
        file.words.shrink_to_fit();
        file
    }

    fn add(&mut self, lexemes: &[boundary::Lexeme]) {
        let first_word = self.words.len() as u32;
        roles::assign(lexemes, self.declarations.len() as u32, &mut self.words);
        self.declarations.push(Declaration {
            span: (lexemes[0].name.span).join(lexemes[lexemes.len() - 1].name.span),
            first_word,
        });
        for (number, word) in (first_word..).zip(&self.words[first_word as usize..]) {
            let namespace = match word.role {
                Role::Declares(Class::Block) => Namespace::Blocks,
                Role::Declares(_) => Namespace::Constants,
                Role::Domain => {
                    self.domains.push(number);
                    continue;
                }
                _ => continue,
            };
            let name = self.source.slice(word.span).into();
            let declared = self.declared[namespace as usize].entry(name);
            declared.or_default().push(number);
        }
    }

    /// Whether [`File::read`] would give just this again.
    pub fn is_reading_of(&self, source: &Arc<Source>, is_declared: &dyn Fn(&str) -> bool) -> bool {
        (Arc::ptr_eq(&self.source, source) || self.source.text() == source.text())
            && (self.assumed.iter()).all(|(name, &was_declared)| is_declared(name) == was_declared)
    }

    pub fn text(&self, word: u32) -> &str {
        self.source.slice(self.words[word as usize].span)
    }

    pub fn declaration_of(&self, word: u32) -> &Declaration {
        &self.declarations[self.words[word as usize].declaration as usize]
    }

    /// The word that holds `offset`, or else one that ends there.
    pub fn word_at(&self, offset: u32) -> Option<u32> {
        let begun = self.words.partition_point(|word| word.span.start <= offset);
        let last = begun.checked_sub(1)?;
        (offset <= self.words[last].span.end).then_some(last as u32)
    }

    /// The last word before `limit` that declares `name`.
    pub fn newest(&self, namespace: Namespace, name: &str, limit: u32) -> Option<u32> {
        let words = self.declared[namespace as usize].get(name)?;
        let earlier = &words[..words.partition_point(|&word| word < limit)];
        earlier.last().copied()
    }
}
