//! Backtracking.

use treize_unify::{Halt, Mark, Store, Term};

use super::frames::Continuation;
use super::{Cursor, Search, Start, State};
use crate::code::Fresh;
use crate::hypotheses::Hypothesis;
use crate::program::{Family, Program};

const FEW_ARGUMENTS: usize = 4;

/// A goal that has another clause to try.
pub(super) struct Choice {
    mark: Mark,
    pub state: State,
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
    /// Leaves a choice at the present goal, which is of `family`.
    pub(super) fn push_choice(&mut self, store: &mut Store, family: &Family) {
        self.push_choice_at(store.mark(), store, family);
    }

    /// The same, for the store as it was at `mark`.
    #[inline(always)]
    pub(super) fn push_choice_at(&mut self, mark: Mark, store: &Store, family: &Family) {
        if self.choices.len() == self.choices.capacity() {
            self.make_room(store);
        }
        self.choices.push(Choice {
            mark,
            state: self.state,
            hypotheses: self.hypotheses.present(),
            cursor: self.cursor,
            arguments: self.saved.len(),
        });
        // Most goals have too few arguments for a call of `memcpy` to pay.
        let (length, registers) = (self.saved.len() + family.arity, &self.registers.0);
        match registers.first_chunk::<FEW_ARGUMENTS>() {
            Some(few) if family.arity <= FEW_ARGUMENTS => self.saved.extend_from_slice(few),
            _ => self.saved.extend_from_slice(&registers[..family.arity]),
        }
        self.saved.truncate(length);
    }

    #[cold]
    fn make_room(&mut self, store: &Store) {
        let wanted = self.choices.len() / 4 + 16;
        let bytes = (self.choices.len() + wanted) * size_of::<Choice>();
        // After a halt, the search ends at its next call.
        let more = if store.fits(bytes + size_of_val(&self.saved[..])) {
            wanted
        } else {
            1
        };
        if self.choices.try_reserve_exact(more).is_err() {
            Halt::Exhausted.raise();
        }
    }

    /// Returns to the newest goal that has another clause to try, if there is one.
    #[inline]
    pub(super) fn backtrack(&mut self, program: &Program, store: &mut Store) -> bool {
        let Some(choice) = self.choices.pop() else {
            return false;
        };
        self.hypotheses.switch(program, store, choice.hypotheses);
        store.undo(choice.mark);
        store.commit(choice.mark);
        self.state = choice.state;
        let saved = &self.saved[choice.arguments..];
        self.registers.load(saved);
        self.saved.truncate(choice.arguments);
        self.cursor = choice.cursor;
        true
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
        self.registers.0[..store.arity(atom)].copy_from_slice(store.arguments(atom));
        store.mark();
        self.state.fresh = Fresh::default();
        self.line_up(
            program,
            &program.families[self.state.family.0 as usize],
            store,
        );
        self.start = Some(Start::Paused);
    }
}
