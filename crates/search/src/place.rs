//! Places within the arguments of a goal or a head, by which both are indexed.

use treize_unify::{Head, Key, Store, Term};

use crate::clause::Clause;

/// An argument, and then a way down through the arguments of constants.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Place {
    pub argument: u32,
    pub below: Box<[u32]>,
}

impl Place {
    /// A whole argument.
    pub fn argument(position: usize) -> Place {
        Place {
            argument: position as u32,
            below: Box::default(),
        }
    }

    pub fn child(&self, index: usize) -> Place {
        Place {
            argument: self.argument,
            below: [&self.below[..], &[index as u32]].concat().into(),
        }
    }

    /// The key that a goal has here. Its argument is left resolved.
    #[inline(always)]
    pub fn key_in_goal(&self, store: &mut Store, arguments: &mut [Term]) -> Key {
        let argument = &mut arguments[self.argument as usize];
        let (term, key) = store.follow(*argument);
        *argument = term;
        if key.is_rigid() && self.below.is_empty() {
            return key;
        }
        if store.as_meta(term).is_some() {
            return Key::ANY;
        }
        self.key_below(store, term)
    }

    fn key_below(&self, store: &mut Store, term: Term) -> Key {
        let mut term = store.resolve(term);
        for &index in &self.below {
            let Some(child) = child(store, term, index) else {
                return Key::ANY;
            };
            term = store.resolve(child);
        }
        store.key(term)
    }

    /// What the head of `clause` has here, given the values that it has `captured`. No solution of
    /// a metavariable is followed, so the answer holds for as long as the clause is in force.
    pub fn in_head(&self, store: &Store, clause: &Clause, captured: &[Term]) -> Option<Term> {
        let value = |term: Term| match store.head_as_it_stands(term) {
            Some(Head::Bound(index)) if store.arity(term) == 0 => captured
                .get(clause.slots.len() - 1 - index as usize)
                .copied(),
            _ => Some(term),
        };
        let mut term = value(store.argument(clause.atom, self.argument as usize))?;
        for &index in &self.below {
            term = value(child(store, term, index)?)?;
        }
        Some(term)
    }

    pub fn key_in_head(&self, store: &Store, clause: &Clause, captured: &[Term]) -> Key {
        self.in_head(store, clause, captured)
            .map_or(Key::ANY, |term| store.key(term))
    }
}

/// An argument of `term`, if that is headed by a declared constant.
pub(crate) fn child(store: &Store, term: Term, index: u32) -> Option<Term> {
    let is_constant = matches!(store.head_as_it_stands(term), Some(Head::Constant(_)));
    (is_constant && (index as usize) < store.arity(term))
        .then(|| store.argument(term, index as usize))
}
