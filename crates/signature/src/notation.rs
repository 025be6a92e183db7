//! The names of constants, and how they are written.

use std::sync::{Mutex, PoisonError};

use hashbrown::HashMap;
use treize_syntax::Fixity;
use treize_unify::{Constant, Hint};

use crate::neighbours::Neighbours;

/// What `%name` says the variables of a family are called.
#[derive(Copy, Clone, Debug, Default)]
pub struct Preference {
    /// For metavariables.
    pub existential: Option<Hint>,
    /// For parameters.
    pub universal: Option<Hint>,
}

#[derive(Clone)]
struct Entry {
    name: Hint,
    /// The constant that had the name before.
    shadows: Option<Constant>,
    internal: bool,
    abbreviation: bool,
    unfinished: bool,
    implicit: usize,
    fixity: Option<Fixity>,
    preference: Preference,
}

/// All that the kernel need not know about a signature.
pub struct Notation {
    /// Indexed by hint: its text, and the constant that it names now. Hint 0 is no name.
    words: Vec<(Box<str>, Option<Constant>)>,
    hints: HashMap<Box<str>, Hint>,
    /// The hints that were asked for as a stem and a number.
    numbered: HashMap<(Hint, u32), Hint>,
    entries: Vec<Entry>,
    /// Entries as they were before a directive changed them.
    changes: Vec<(Constant, Entry)>,
    neighbours: Mutex<Neighbours>,
}

/// A past state of a [`Notation`].
#[derive(Copy, Clone, Debug)]
pub(crate) struct NotationSnapshot {
    entries: usize,
    changes: usize,
}

/// The names that are out of scope until they are [revealed](Notation::reveal).
#[must_use]
pub struct Hidden(NotationSnapshot);

impl Default for Notation {
    fn default() -> Notation {
        Notation {
            words: vec![Default::default(), ("?".into(), None)],
            hints: HashMap::new(),
            numbered: HashMap::new(),
            entries: Vec::new(),
            changes: Vec::new(),
            neighbours: Mutex::default(),
        }
    }
}

impl Notation {
    /// That of an implicit argument which stands for a hole. No text has it, not even `?`.
    pub const HOLE: Hint = Hint(1);

    /// The hint that stands for `text`.
    pub fn hint(&mut self, text: &str) -> Hint {
        *self.hints.entry_ref(text).or_insert_with(|| {
            self.words.push((text.into(), None));
            Hint(self.words.len() as u32 - 1)
        })
    }

    /// The hint that stands for the text of `stem` and then `number`.
    pub fn numbered(&mut self, stem: Hint, number: u32) -> Hint {
        if let Some(&hint) = self.numbered.get(&(stem, number)) {
            return hint;
        }
        let hint = self.hint(&format!("{}{number}", self.words[stem.0 as usize].0));
        self.numbered.insert((stem, number), hint);
        hint
    }

    /// Whether the text of `hint` is the name of a constant.
    pub fn names_constant(&self, hint: Hint) -> bool {
        self.words[hint.0 as usize].1.is_some()
    }

    /// The text of a hint, if it has one.
    pub fn text(&self, hint: Hint) -> Option<&str> {
        let (text, _) = self.words.get(hint.0 as usize)?;
        (hint != Hint::default()).then_some(text)
    }

    /// Names the next constant, whose first `implicit` arguments are never written.
    pub(crate) fn declare(&mut self, name: &str, implicit: usize) {
        let name = self.hint(name);
        let constant = Constant(self.entries.len() as u32);
        self.entries.push(Entry {
            name,
            shadows: self.words[name.0 as usize].1.replace(constant),
            internal: false,
            abbreviation: false,
            unfinished: false,
            implicit,
            fixity: None,
            preference: Preference::default(),
        });
    }

    /// Names the next constant for printing only. No text can mention it.
    pub(crate) fn declare_internal(&mut self, name: &str, implicit: usize) {
        self.declare(name, implicit);
        if let Some(entry) = self.entries.last_mut() {
            entry.internal = true;
            self.words[entry.name.0 as usize].1 = entry.shadows;
        }
    }

    /// Marks `constant`, which is new, as an abbreviation.
    pub(crate) fn abbreviate(&mut self, constant: Constant) {
        self.entries[constant.index()].abbreviation = true;
    }

    /// Whether `constant` is replaced by its value wherever it is written.
    #[inline]
    pub fn is_abbreviation(&self, constant: Constant) -> bool {
        self.entries[constant.index()].abbreviation
    }

    /// Marks `constant`, which is new, as resting on a hole.
    pub fn leave_unfinished(&mut self, constant: Constant) {
        self.entries[constant.index()].unfinished = true;
    }

    /// Whether the declaration of `constant` has a hole, or mentions a constant that rests on one.
    #[inline]
    pub fn is_unfinished(&self, constant: Constant) -> bool {
        self.entries[constant.index()].unfinished
    }

    /// Says how many arguments of `constant` are never written.
    pub fn set_implicit(&mut self, constant: Constant, implicit: usize) {
        self.change(constant).implicit = implicit;
    }

    /// The newest constant of this name.
    #[inline]
    pub fn lookup(&self, name: &str) -> Option<Constant> {
        self.words[self.hints.get(name)?.0 as usize].1
    }

    /// The constant that had this name just before `limit` was declared.
    pub fn lookup_before(&self, name: &str, limit: Constant) -> Option<Constant> {
        let shadowed_by = |newer: &Constant| self.entries[newer.index()].shadows;
        std::iter::successors(self.lookup(name), shadowed_by).find(|&constant| constant < limit)
    }

    /// The name that `constant` was declared with, or `_` if it has none here.
    pub fn name(&self, constant: Constant) -> &str {
        let entry = self.entries.get(constant.index());
        entry.map_or("_", |it| &self.words[it.name.0 as usize].0)
    }

    /// Whether no text can mention `constant`.
    pub fn is_internal(&self, constant: Constant) -> bool {
        self.entries[constant.index()].internal
    }

    /// Whether a later constant has taken the name of `constant`.
    pub fn is_shadowed(&self, constant: Constant) -> bool {
        let entry = self.entries.get(constant.index());
        entry.is_some_and(|it| !it.internal && self.words[it.name.0 as usize].1 != Some(constant))
    }

    /// The names in scope, oldest first.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let constants = (0..self.entries.len() as u32).map(Constant);
        constants
            .filter(|&it| !self.entries[it.index()].internal && !self.is_shadowed(it))
            .map(|it| self.name(it))
    }

    /// A bounded number of the names in scope, oldest first, among which to look for the one that
    /// `name` is a slip for.
    pub fn names_around(&self, name: &str) -> impl Iterator<Item = &str> {
        let mut neighbours = self
            .neighbours
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let constants = neighbours.of(name, self, self.entries.len());
        constants.into_iter().map(|constant| self.name(constant))
    }

    /// How many arguments of `constant` are never written.
    #[inline]
    pub fn implicit(&self, constant: Constant) -> usize {
        self.entries
            .get(constant.index())
            .map_or(0, |entry| entry.implicit)
    }

    /// How `constant` is written, if it is an operator.
    #[inline]
    pub fn fixity(&self, constant: Constant) -> Option<Fixity> {
        self.entries.get(constant.index())?.fixity
    }

    /// Makes `constant` an operator.
    pub fn set_fixity(&mut self, constant: Constant, fixity: Fixity) {
        self.change(constant).fixity = Some(fixity);
    }

    /// What the variables of `family` are called.
    pub fn preference(&self, family: Constant) -> Preference {
        let entry = self.entries.get(family.index());
        entry.map(|it| it.preference).unwrap_or_default()
    }

    /// Says what the variables of `family` are called.
    pub fn set_preference(&mut self, family: Constant, preference: Preference) {
        self.change(family).preference = preference;
    }

    fn change(&mut self, constant: Constant) -> &mut Entry {
        let entry = &mut self.entries[constant.index()];
        self.changes.push((constant, entry.clone()));
        entry
    }

    /// The present state.
    pub(crate) fn snapshot(&self) -> NotationSnapshot {
        NotationSnapshot {
            entries: self.entries.len(),
            changes: self.changes.len(),
        }
    }

    /// Puts the names and the directives since `snapshot` out of effect. The constants stay.
    pub(crate) fn hide_since(&mut self, snapshot: NotationSnapshot) -> Hidden {
        for (constant, other) in self.changes[snapshot.changes..].iter_mut().rev() {
            std::mem::swap(&mut self.entries[constant.index()], other);
        }
        for entry in self.entries[snapshot.entries..].iter().rev() {
            self.words[entry.name.0 as usize].1 = entry.shadows;
        }
        Hidden(snapshot)
    }

    /// Puts them back. Nothing may have been declared in between.
    pub fn reveal(&mut self, Hidden(snapshot): Hidden) {
        for (constant, other) in &mut self.changes[snapshot.changes..] {
            std::mem::swap(&mut self.entries[constant.index()], other);
        }
        for (position, entry) in self.entries.iter().enumerate().skip(snapshot.entries) {
            if !entry.internal {
                self.words[entry.name.0 as usize].1 = Some(Constant(position as u32));
            }
        }
    }

    /// Forgets the constants and directives since `snapshot`.
    pub(crate) fn restore(&mut self, snapshot: NotationSnapshot) {
        let neighbours = self.neighbours.get_mut();
        (neighbours.unwrap_or_else(PoisonError::into_inner)).truncate(snapshot.entries);
        for (constant, entry) in self.changes.drain(snapshot.changes..).rev() {
            self.entries[constant.index()] = entry;
        }
        for entry in self.entries.drain(snapshot.entries..).rev() {
            self.words[entry.name.0 as usize].1 = entry.shadows;
        }
    }
}
