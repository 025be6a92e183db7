//! The hypotheses in scope, indexed.
//!
//! A context is a list of records, so frames can keep one for free. Only the present context has
//! an index, which is moved from one context to the next by the difference between the two.

use hashbrown::HashMap;
use treize_unify::{Key, Level, Record, Store, Term};

use crate::clause::ClauseId;
use crate::program::{FamilyId, Program};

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

/// A place in the present context, from 1. Zero is the end of a chain.
type Position = u32;

struct Active {
    hypothesis: Hypothesis,
    family: FamilyId,
    key: Key,
    previous_of_family: Position,
    previous_with_key: Position,
}

#[derive(Default)]
pub(crate) struct Hypotheses {
    /// Oldest first.
    active: Vec<Active>,
    /// By family.
    newest_of_family: Vec<Position>,
    newest_with_key: HashMap<(FamilyId, Key), Position>,
}

/// The next hypotheses to try.
#[derive(Copy, Clone)]
pub(crate) enum HypothesisCursor {
    /// Of all that the family has.
    Family(Position),
    /// Of those with the goal's key, and of those with none.
    Keyed([Position; 2]),
}

impl Hypotheses {
    /// The newest hypothesis of the present context.
    #[inline]
    pub fn present(&self) -> Hypothesis {
        self.active
            .last()
            .map_or(Hypothesis::NONE, |active| active.hypothesis)
    }

    /// Makes `context` the present one. The records of both must still be in the store.
    #[inline]
    pub fn switch(&mut self, program: &Program, store: &Store, context: Hypothesis) {
        if self.present() != context {
            self.reroot(program, store, context);
        }
    }

    fn reroot(&mut self, program: &Program, store: &Store, mut context: Hypothesis) {
        let mut missing = Vec::new();
        while self.present() != context {
            if self.present().height(store) >= context.height(store) {
                self.pop();
            } else {
                missing.push(context);
                context = context.previous(store);
            }
        }
        for hypothesis in missing.into_iter().rev() {
            self.push(program, store, hypothesis);
        }
    }

    /// Adds a hypothesis whose predecessor is the present context.
    pub fn push(&mut self, program: &Program, store: &Store, hypothesis: Hypothesis) {
        let family = program.clauses[hypothesis.clause(store).0 as usize].family;
        let key = hypothesis.key(store);
        let position = self.active.len() as Position + 1;
        self.newest_of_family.resize(program.families.len(), 0);
        self.active.push(Active {
            hypothesis,
            family,
            key,
            previous_of_family: std::mem::replace(
                &mut self.newest_of_family[family.0 as usize],
                position,
            ),
            previous_with_key: self
                .newest_with_key
                .insert((family, key), position)
                .unwrap_or(0),
        });
    }

    fn pop(&mut self) {
        if let Some(active) = self.active.pop() {
            self.newest_of_family[active.family.0 as usize] = active.previous_of_family;
            self.newest_with_key
                .insert((active.family, active.key), active.previous_with_key);
        }
    }

    /// The levels of the proofs of the present hypotheses, ascending.
    pub fn levels(&self, store: &Store) -> Vec<Level> {
        let active = self.active.iter();
        active.map(|entry| entry.hypothesis.level(store)).collect()
    }

    /// Whether any hypothesis is of `family`.
    #[inline]
    pub fn has(&self, family: FamilyId) -> bool {
        self.newest(family) != 0
    }

    #[inline]
    fn newest(&self, family: FamilyId) -> Position {
        self.newest_of_family
            .get(family.0 as usize)
            .copied()
            .unwrap_or(0)
    }

    /// Where to start for a goal of `family` whose subject has this key.
    pub fn cursor(&self, family: FamilyId, subject: Key) -> HypothesisCursor {
        let newest = self.newest(family);
        let newest_with = |key| {
            self.newest_with_key
                .get(&(family, key))
                .copied()
                .unwrap_or(0)
        };
        match subject {
            Key::ANY => HypothesisCursor::Family(newest),
            key => HypothesisCursor::Keyed([newest_with(key), newest_with(Key::ANY)]),
        }
    }

    /// Takes the newest hypothesis that is left.
    #[inline]
    pub fn next(&self, cursor: &mut HypothesisCursor) -> Option<Hypothesis> {
        let at = |position: Position| self.active.get(position.checked_sub(1)? as usize);
        match cursor {
            HypothesisCursor::Family(position) => {
                let active = at(*position)?;
                *position = active.previous_of_family;
                Some(active.hypothesis)
            }
            HypothesisCursor::Keyed(positions) => {
                let position = positions.iter_mut().max()?;
                let active = at(*position)?;
                *position = active.previous_with_key;
                Some(active.hypothesis)
            }
        }
    }
}
