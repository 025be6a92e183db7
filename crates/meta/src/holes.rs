//! What rests on a hole.
//!
//! The checkers excuse a rule wherever a hole stands in the way, so that the rest of a proof is
//! still checked. That proves nothing false, because a claim counts only if it is not
//! [unfinished](Theory::is_unfinished), and every rule that a checker reads for a claim is of a
//! family at or below the claim's, or in a block of one.

use treize_signature::Notation;
use treize_unify::{Constant, Head, Store, Term, View, deeper};

use crate::Theory;
use crate::clause::Binder;

impl Theory {
    /// Notes that the kind of `family`, or one of its rules, rests on a hole.
    pub(crate) fn leave_unfinished(&mut self, family: Constant) {
        self.change(family).unfinished = true;
        self.has_holes = true;
    }

    /// Whether a search in `family`, or a claim about it, may meet a hole.
    pub fn is_unfinished(&self, family: Constant) -> bool {
        let has_hole = |&lower: &Constant| {
            self.facts(lower).unfinished || self.blocks(lower).iter().any(|block| block.unfinished)
        };
        self.has_holes && self.subordinates(family).iter().any(has_hole)
    }

    /// Whether a search for `goal` may meet a hole, by way of the goal's hypotheses too.
    pub fn meets_hole(&self, store: &mut Store, goal: Term) -> bool {
        self.has_holes
            && match store.inspect(goal).1 {
                View::Pi(_, from, to) | View::Arrow(from, to) => {
                    deeper(|| self.meets_hole(store, from) || self.meets_hole(store, to))
                }
                View::Apply(Head::Constant(family) | Head::Defined(family)) => {
                    self.is_unfinished(family)
                }
                _ => false,
            }
    }
}

impl Binder {
    pub(crate) fn is_hole(self) -> bool {
        self.hint == Notation::HOLE
    }
}

/// Whether one of `holes`, which are parameters, occurs in `term`.
pub(crate) fn mentions(store: &mut Store, term: Term, holes: &[Head]) -> bool {
    if holes.is_empty() {
        return false;
    }
    let (term, view) = store.inspect(term);
    let parts = match view {
        View::Apply(head) if holes.contains(&head) => return true,
        View::Apply(_) => store.arguments(term).to_vec(),
        View::Lambda(_, body) => vec![body],
        View::Pi(_, from, to) | View::Arrow(from, to) => vec![from, to],
        View::Type | View::Kind => Vec::new(),
    };
    deeper(|| parts.into_iter().any(|part| mentions(store, part, holes)))
}
