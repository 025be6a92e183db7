//! Backtracking.

use treize_unify::{Halt, Mark, Store, Term};

use super::frames::Continuation;
use super::{Cursor, Search, Start, State};
use crate::Program;
use crate::hypotheses::Hypothesis;

const MOST_CHOICES: usize = 1 << 24;

/// A goal that has another clause to try.
pub(super) struct Choice {
    mark: Mark,
    state: State,
    hypotheses: Hypothesis,
    cursor: Cursor,
    /// Where its arguments start in `saved`.
    arguments: usize,
}

/// The state in which a goal was called.
pub(crate) struct Bookmark {
    mark: Mark,
    state: State,
    hypotheses: Hypothesis,
}

impl Search {
    pub(super) fn push_choice(&mut self, store: &mut Store, cursor: Cursor) {
        if self.choices.len() == MOST_CHOICES {
            Halt::Memory(MOST_CHOICES * size_of::<Choice>()).raise();
        }
        self.choices.push(Choice {
            mark: store.mark(),
            state: self.state,
            hypotheses: self.hypotheses.present(),
            cursor,
            arguments: self.saved.len(),
        });
        self.saved.extend_from_slice(&self.arguments);
    }

    /// Returns to the newest goal that has another clause to try.
    #[inline]
    pub(super) fn backtrack(&mut self, program: &Program, store: &mut Store) -> Option<Cursor> {
        let choice = self.choices.pop()?;
        self.hypotheses.switch(program, store, choice.hypotheses);
        store.undo(choice.mark);
        store.commit(choice.mark);
        self.state = choice.state;
        self.arguments.clear();
        self.arguments.extend(self.saved.drain(choice.arguments..));
        Some(choice.cursor)
    }

    /// Drops all but the oldest `kept` choices.
    pub(super) fn cut(&mut self, store: &mut Store, kept: usize) {
        if let Some(oldest) = self.choices.get(kept) {
            store.commit(oldest.mark);
            self.saved.truncate(oldest.arguments);
            self.choices.truncate(kept);
        }
    }

    /// Remembers the goal that the search is paused at. It must not backtrack past that goal.
    pub(crate) fn bookmark(&self, store: &mut Store) -> Bookmark {
        Bookmark {
            mark: store.mark(),
            state: self.state,
            hypotheses: self.hypotheses.present(),
        }
    }

    /// Goes back to `bookmark`, and forgets every choice.
    pub(crate) fn rewind(&mut self, program: &Program, store: &mut Store, bookmark: &Bookmark) {
        self.hypotheses.switch(program, store, bookmark.hypotheses);
        store.undo(bookmark.mark);
        self.choices.clear();
        self.saved.clear();
        self.state = State {
            continuation: Continuation::DONE,
            ..bookmark.state
        };
    }

    /// After a rewind, makes `atom` the query. It must be of the family of the bookmark's goal.
    pub(crate) fn ask_instead(&mut self, program: &Program, store: &mut Store, atom: Term) {
        self.arguments = store.arguments(atom).to_vec();
        store.mark();
        self.start = Some(Start::Paused(self.cursor(program, store)));
    }
}
