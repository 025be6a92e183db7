//! What a long search holds on to: its log, and its choices.

use treize_unify::{Circular, Constant, Store, Term};

use super::{NURSERY, Search};
use crate::derivation::{Log, Piece};
use crate::program::Program;

/// The words that a search makes before its first piece. A shorter branch is checked only if it
/// leads to a solution.
const FIRST_PIECE: usize = 32 * NURSERY;

/// The memory that is set aside to check a word of the first piece.
const BYTES_PER_WORD: usize = 64;

/// For each node that a lemma's statement has, the next piece waits for so many more words.
const WORDS_PER_NODE: usize = 16;

/// Fewer choices are not to blame for a full memory.
const MANY_CHOICES: usize = 1000;

/// The choices that fill a search's memory.
pub struct Leftovers {
    /// The family that has left the most.
    pub family: Constant,
    /// How many that has left.
    pub count: usize,
}

impl Search {
    /// Has a search for a derivation [pause](super::Stop::Paused) where it would collect garbage.
    /// Each pause must be ended by [`Search::shorten`]. `memory` is its limit, in bytes.
    pub fn pause_for_pieces(&mut self, memory: usize) {
        (self.pauses, self.collect_at) = (true, FIRST_PIECE.min(memory / BYTES_PER_WORD));
    }

    /// The number of the lemma that the log starts with, and whether a choice may need it again.
    pub fn lemma(&self, store: &Store) -> Option<(u32, bool)> {
        self.state.log.lemma(store)
    }

    /// What has been proved of `goal` since that lemma, which it cites as `citation`. At a pause
    /// there may be none that is worth its cost. No equation may be postponed.
    pub fn piece(
        &self,
        goal: Term,
        citation: Constant,
        program: &Program,
        store: &mut Store,
    ) -> Result<Option<Piece>, Circular> {
        self.state.log.piece(goal, citation, program, store)
    }

    /// Frees the past of a paused search, given its piece, the number of the lemma that this has
    /// become, and the nodes of that lemma's statement.
    pub fn shorten(
        &mut self,
        program: &Program,
        store: &mut Store,
        lemma: Option<(&Piece, u32, usize)>,
    ) {
        let mut patience = 0;
        if let Some((piece, number, nodes)) = lemma {
            self.state.log = Log::of_lemma(store, number, piece);
            patience = WORDS_PER_NODE * nodes;
        }
        self.collect_garbage(program, store);
        self.collect_at += patience;
        self.line_up(
            program,
            &program.families[self.state.family.0 as usize],
            store,
        );
    }

    /// Its choices, if they keep most of its memory from being freed and outnumber the rules that
    /// are unfinished. Else it is the recursion itself that grows.
    pub fn leftovers(&self, program: &Program, store: &Store) -> Option<Leftovers> {
        let choices = self.choices.len();
        let rest = |continuation: &super::Continuation| Some(continuation.split(store)?.1);
        let frames = std::iter::successors(Some(self.state.continuation), rest);
        if choices < MANY_CHOICES
            || 2 * store.young_size() > store.scratch_size()
            || frames.take(choices).count() > choices / 2
        {
            return None;
        }
        let mut counts = vec![0; program.families.len()];
        for choice in &self.choices {
            counts[choice.state.family.0 as usize] += 1;
        }
        let families = program.families.iter().zip(counts);
        let (family, count) = families.max_by_key(|&(_, count)| count)?;
        Some(Leftovers {
            family: family.constant,
            count,
        })
    }
}
