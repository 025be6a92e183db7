//! First-order steps that need no unifier: the fast path in front of it.
//!
//! Each either does what the unifier would, or says that it cannot tell. What it has bound by then
//! follows from the equation, so the unifier can take over from there.

use crate::heap::{CELL_SCOPE, Header, REACH, tag};
use crate::{Constant, Head, Key, Meta, Scope, Store, Term};

/// How many nodes are visited before an equation is left to the unifier, which is linear on a DAG.
const FUEL: u32 = 48;

/// What a look at a first-order equation tells.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Glance {
    /// It now holds.
    Solved,
    /// It has no solution.
    Clash,
    /// It takes the unifier.
    Unsure,
}

/// An unsolved metavariable that is about to be solved, with what that needs of its cell.
#[derive(Copy, Clone)]
pub struct Hole {
    /// Which.
    pub meta: Meta,
    pub(crate) scope: Term,
    pub(crate) reach: u32,
}

impl Store {
    /// `term`, past any solved metavariables that it is, and the word that tells its head. That is
    /// its key only if it is [rigid](Key::is_rigid).
    #[inline(always)]
    pub fn follow(&self, mut term: Term) -> (Term, Key) {
        loop {
            let header = self.header(term);
            if header.tag() != tag::SOLVED {
                return (term, Key(header.0));
            }
            term = self.referent(term);
        }
    }

    /// The head of `term`, if that is a declared constant or an index. Nothing is resolved.
    #[inline]
    pub fn head_as_it_stands(&self, term: Term) -> Option<Head> {
        let header = self.header(term);
        match header.tag() {
            tag::CONSTANT => Some(Head::Constant(Constant(header.payload()))),
            tag::BOUND => Some(Head::Bound(header.payload())),
            _ => None,
        }
    }

    /// `term`, if it is an unsolved metavariable with no arguments.
    #[inline(always)]
    pub fn hole(&self, term: Term) -> Option<Hole> {
        let meta = self.as_meta(term)?;
        let cell = &self.words[term.0 as usize..term.0 as usize + CELL_SCOPE as usize + 1];
        Some(Hole {
            meta,
            scope: cell[CELL_SCOPE as usize],
            reach: cell[REACH as usize].0,
        })
    }

    /// Whether `term` surely lives in the scope of `hole`.
    #[inline(always)]
    pub fn is_in_reach(&self, hole: Hole, term: Term) -> bool {
        hole.reaches(self.word(term.0 + REACH))
    }

    /// Whether `term` is seen at a glance to be in the scope of `hole`, and free of it.
    #[inline(always)]
    pub fn fits_in(&self, hole: Hole, term: Term) -> bool {
        (self.is_ground(term) && self.is_in_reach(hole, term))
            || self.parts_fit(hole, term, &mut { FUEL })
    }

    fn parts_fit(&self, hole: Hole, term: Term, fuel: &mut u32) -> bool {
        let (term, key) = self.follow(term);
        let is_in_reach = self.is_in_reach(hole, term);
        if is_in_reach && self.is_ground(term) {
            return true;
        }
        if let Some(meta) = self.as_meta(term) {
            return is_in_reach && meta != hole.meta;
        }
        if *fuel == 0 || Header(key.0).tag() != tag::CONSTANT {
            return false;
        }
        *fuel -= 1;
        self.arguments(term)
            .iter()
            .all(|&part| self.parts_fit(hole, part, fuel))
    }

    /// Unifies two closed objects as far as that is first-order and quick. It wakes nothing.
    #[inline]
    pub fn glance(&mut self, left: Term, right: Term) -> Glance {
        self.glance_within(left, right, &mut { FUEL })
    }

    fn glance_within(&mut self, left: Term, right: Term, fuel: &mut u32) -> Glance {
        let ((left, left_key), (right, right_key)) = (self.follow(left), self.follow(right));
        if left == right {
            return Glance::Solved;
        }
        let (hole, solution) = match (self.hole(left), self.hole(right)) {
            // The one that sees more is solved, or else the younger.
            (Some(one), Some(other)) if (one.reach, left.0) < (other.reach, right.0) => {
                (other, left)
            }
            (Some(hole), _) => (hole, right),
            (None, Some(hole)) => (hole, left),
            (None, None) if !left_key.is_rigid() || !right_key.is_rigid() => return Glance::Unsure,
            (None, None) if left_key != right_key => return Glance::Clash,
            (None, None) => return self.glance_at_arguments(left, right, fuel),
        };
        // A solver has its own say in which of two unknowns is solved.
        if !self.fits_in(hole, solution) || (self.solver.is_some() && self.hole(solution).is_some())
        {
            return Glance::Unsure;
        }
        self.bind(hole.meta, solution);
        Glance::Solved
    }

    fn glance_at_arguments(&mut self, left: Term, right: Term, fuel: &mut u32) -> Glance {
        if *fuel == 0 || self.arity(left) != self.arity(right) {
            return Glance::Unsure;
        }
        *fuel -= 1;
        for index in 0..self.arity(left) {
            let outcome = self.glance_within(
                self.argument(left, index),
                self.argument(right, index),
                fuel,
            );
            if outcome != Glance::Solved {
                return outcome;
            }
        }
        Glance::Solved
    }
}

impl Hole {
    /// Any loose index, and a level that has no bound, make the word `reach` too large.
    #[inline(always)]
    pub(crate) fn reaches(self, reach: u32) -> bool {
        reach <= self.reach && reach < u32::from(u16::MAX)
    }

    /// The scope that it was born in.
    #[inline]
    pub fn scope(self) -> Scope {
        Scope(self.scope.into())
    }
}

impl Key {
    /// Whether this word of [`Store::follow`] is of a declared constant or a parameter.
    #[inline(always)]
    pub fn is_rigid(self) -> bool {
        matches!(Header(self.0).tag(), tag::CONSTANT | tag::PARAMETER)
    }

    /// Whether it is of a declared constant.
    #[inline(always)]
    pub fn is_constant(self) -> bool {
        Header(self.0).tag() == tag::CONSTANT
    }
}
