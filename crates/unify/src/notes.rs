//! A note beside each node, for traversals that must visit a DAG once. It does a hash table's job
//! at a fraction of the cost, since neighbouring nodes have neighbouring notes.

use crate::Term;
use crate::heap::CHILDREN;

/// A table from terms, which is emptied in constant time.
pub struct Notes<T> {
    /// Nodes lie at least `CHILDREN` words apart. A note counts only if it is of the present round.
    notes: Vec<(u32, Option<T>)>,
    round: u32,
}

impl<T> Default for Notes<T> {
    fn default() -> Self {
        Notes {
            notes: Vec::new(),
            round: 0,
        }
    }
}

impl<T: Copy> Notes<T> {
    /// Forgets every note.
    pub fn clear(&mut self) {
        self.round = self.round.checked_add(1).unwrap_or_else(|| {
            self.notes.clear();
            0
        });
    }

    /// The note on `term`.
    #[inline]
    pub fn get(&self, term: Term) -> Option<T> {
        let &(round, note) = self.notes.get((term.0 / CHILDREN) as usize)?;
        if round == self.round { note } else { None }
    }

    /// Replaces the note on `term`.
    #[inline]
    pub fn set(&mut self, term: Term, note: T) {
        let index = (term.0 / CHILDREN) as usize;
        if index >= self.notes.len() {
            self.notes.resize(index + 1024, (0, None));
        }
        self.notes[index] = (self.round, Some(note));
    }
}
