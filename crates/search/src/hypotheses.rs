//! The hypotheses in scope, indexed.
//!
//! A context is a list of records, so frames can keep one for free. Only the present context has
//! an index, which is moved from one context to the next by the difference between the two.

use treize_unify::{Key, Level, Record, Store, Term};

use crate::clause::ClauseId;
use crate::program::{FamilyId, Program};
use crate::shelf::Shelf;

/// An instance of a clause, and through its link the hypotheses assumed before it.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) struct Hypothesis(pub Record);

impl Hypothesis {
    pub const NONE: Hypothesis = Hypothesis(Record::NONE);

    /// The parameter at `proof` proves it, and `key` is that of its subject.
    pub fn new(
        store: &mut Store,
        clause: ClauseId,
        key: Key,
        previous: Hypothesis,
        proof: Level,
        captured: &[Term],
    ) -> Hypothesis {
        let place = store.record(proof.0, previous.height(store) + 1, [], &[]);
        Hypothesis(store.record(clause.0, key.0, [previous.0, place], captured))
    }

    pub fn clause(self, store: &Store) -> ClauseId {
        ClauseId(store.label(self.0))
    }

    fn key(self, store: &Store) -> Key {
        Key(store.number(self.0))
    }

    fn previous(self, store: &Store) -> Hypothesis {
        let ([previous, _place], _captured) = store.fields(self.0);
        Hypothesis(previous)
    }

    pub fn captured(self, store: &Store) -> &[Term] {
        let ([_previous, _place], captured) = store.fields(self.0);
        captured
    }

    /// The level of its proof, in a search that builds proofs.
    pub fn level(self, store: &Store) -> Level {
        Level(store.label(self.place(store)))
    }

    /// The number of hypotheses up to this one.
    fn height(self, store: &Store) -> u32 {
        store.number(self.place(store))
    }

    fn place(self, store: &Store) -> Record {
        if self == Hypothesis::NONE {
            return Record::NONE;
        }
        let ([_previous, place], _captured) = store.fields(self.0);
        place
    }
}

#[derive(Default)]
pub(crate) struct Hypotheses {
    /// The present context, oldest first.
    active: Vec<(Hypothesis, FamilyId)>,
    /// By family.
    shelves: Vec<Shelf>,
}

impl Hypotheses {
    /// The newest hypothesis of the present context.
    #[inline(always)]
    pub fn present(&self) -> Hypothesis {
        self.active
            .last()
            .map_or(Hypothesis::NONE, |active| active.0)
    }

    /// Makes `context` the present one. The records of both must still be in the store.
    #[inline(always)]
    pub fn switch(&mut self, program: &Program, store: &Store, context: Hypothesis) {
        if self.present() != context {
            self.reroot(program, store, context);
        }
    }

    fn reroot(&mut self, program: &Program, store: &Store, mut context: Hypothesis) {
        let (mut missing, mut height) = (Vec::new(), context.height(store) as usize);
        while self.present() != context {
            if self.active.len() >= height
                && let Some((_, family)) = self.active.pop()
            {
                self.shelves[family.0 as usize].pop();
            } else {
                missing.push(context);
                (context, height) = (context.previous(store), height - 1);
            }
        }
        for hypothesis in missing.into_iter().rev() {
            self.push(program, store, hypothesis);
        }
    }

    /// Adds a hypothesis whose predecessor is the present context.
    #[inline]
    pub fn push(&mut self, program: &Program, store: &Store, hypothesis: Hypothesis) {
        let family = program.clauses[hypothesis.clause(store).0 as usize].family;
        if self.shelves.len() <= family.0 as usize {
            self.shelves
                .resize_with(family.0 as usize + 1, Shelf::default);
        }
        self.shelves[family.0 as usize].push(hypothesis, hypothesis.key(store));
        self.active.push((hypothesis, family));
    }

    /// The levels of the proofs of the present hypotheses, ascending.
    pub fn levels(&self, store: &Store) -> Vec<Level> {
        self.active
            .iter()
            .map(|active| active.0.level(store))
            .collect()
    }

    /// The hypotheses of `family`, if it has any.
    #[inline(always)]
    pub fn of(&mut self, family: FamilyId) -> Option<&mut Shelf> {
        self.shelves
            .get_mut(family.0 as usize)
            .filter(|shelf| !shelf.is_empty())
    }
}
