//! The equations that a unifier has settled by unfolding a definition.
//!
//! Unfolding copies, so a DAG of definitions yields the same equation many times, each at a new
//! address. Equations are therefore told apart by their structure.

use hashbrown::{HashMap, HashSet};

use crate::{Head, Store, Term, Terms, View, deeper};

/// So many unfoldings go unrecorded, which is all of them in nearly every unification.
const PATIENCE: u32 = 64;

/// It holds for as long as no binding is undone.
#[derive(Default)]
pub(crate) struct Unfolded {
    unrecorded: u32,
    tables: Option<Box<Tables>>,
}

/// An equation, by the first term met that has the structure of each side.
#[derive(Copy, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Sides(Term, Term);

#[derive(Default)]
struct Tables {
    settled: HashSet<Sides>,
    representatives: HashMap<Term, Term>,
    by_structure: HashMap<(Top, Terms), Term>,
}

/// A node without its children, and without the name of its variable.
#[derive(PartialEq, Eq, Hash)]
enum Top {
    Apply(Head),
    Lambda,
    Pi,
    Arrow,
}

impl Unfolded {
    /// What `left = right` is known by, once there have been enough unfoldings to keep a record.
    #[inline]
    pub fn identify(&mut self, store: &mut Store, left: Term, right: Term) -> Option<Sides> {
        if self.unrecorded < PATIENCE {
            self.unrecorded += 1;
            return None;
        }
        let tables = self.tables.get_or_insert_default();
        let [left, right] = [left, right].map(|side| tables.representative(store, side));
        Some(Sides(left, right))
    }

    pub fn contains(&self, sides: Sides) -> bool {
        let tables = self.tables.as_ref();
        tables.is_some_and(|tables| tables.settled.contains(&sides))
    }

    pub fn insert(&mut self, sides: Sides) {
        self.tables.get_or_insert_default().settled.insert(sides);
    }
}

impl Tables {
    fn representative(&mut self, store: &mut Store, term: Term) -> Term {
        /// What a node takes in the tables, with their room to grow.
        const BYTES_PER_NODE: usize = 128;
        let (term, view) = store.inspect(term);
        if let Some(&known) = self.representatives.get(&term) {
            return known;
        }
        let top = match view {
            View::Apply(head) => Top::Apply(head),
            View::Lambda(..) => Top::Lambda,
            View::Pi(..) => Top::Pi,
            View::Arrow(..) => Top::Arrow,
            View::Type | View::Kind => return term,
        };
        let mut children = Terms::from_slice(store.arguments(term));
        for child in &mut children {
            *child = deeper(|| self.representative(store, *child));
        }
        let first = *self.by_structure.entry((top, children)).or_insert(term);
        self.representatives.insert(term, first);
        if self.representatives.len().is_multiple_of(1 << 12) {
            store.require(self.representatives.len() * BYTES_PER_NODE);
        }
        first
    }
}
