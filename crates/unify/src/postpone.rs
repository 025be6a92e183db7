//! Equations that wait for a metavariable to be solved.
//!
//! An equation is a record: its label says whether it still waits, its number is its origin, its
//! link is the equation before it, and its terms are its sides. Each metavariable has a list of
//! the equations that wait for it. All of this is in the heap, and so is undone with it.

use hashbrown::HashSet;

use crate::heap::{CELL_WAITERS, Header, tag};
use crate::trail::Content;
use crate::unify::Unifier;
use crate::{Clash, Head, Meta, Record, Store, Term, View};

const RETIRED: u32 = 0;
const WAITING: u32 = 1;

/// The caller's label for an equation, handed on to its parts.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin(pub u32);

impl Origin {
    /// Marks a solver's goal, which is the right side. The left is its proof.
    pub(crate) const GOAL: Origin = Origin(u32::MAX);
}

/// A postponed equation. Its sides are closed by λs over the binders that it arose under.
#[derive(Copy, Clone, Debug)]
pub struct Equation {
    /// One side.
    pub left: Term,
    /// The other side.
    pub right: Term,
    /// What it is a part of.
    pub origin: Origin,
}

impl Store {
    /// The equations that still wait, oldest first.
    pub fn postponed(&self) -> Vec<Equation> {
        let mut equations = Vec::new();
        let mut record = self.equations;
        while record != Record::NONE {
            if self.label(record) == WAITING {
                equations.push(self.equation(record));
            }
            record = self.link(record, 0);
        }
        equations.reverse();
        equations
    }

    /// Takes out the equations that still wait, until they are [imposed](Store::impose) again.
    pub fn withdraw(&mut self) -> Vec<Equation> {
        let equations = self.postponed();
        let mut record = std::mem::replace(&mut self.equations, Record::NONE);
        while record != Record::NONE {
            let retired = Header::new(tag::RECORD, RETIRED);
            self.write(record.0, retired.0, Content::Header);
            record = self.link(record, 0);
        }
        equations
    }

    /// Solves or postpones an equation that once waited.
    pub fn impose(&mut self, equation: Equation) -> Result<(), Clash> {
        match self.goal_of(equation) {
            Some(goal) => self.constrain(equation.left, goal),
            None => self.unify_from(equation.origin, equation.left, equation.right),
        }
    }

    /// Retries the equations that wait for metavariables which have been solved.
    #[inline(always)]
    pub fn wake(&mut self) -> Result<(), Clash> {
        if self.woken.is_empty() {
            Ok(())
        } else {
            self.wake_now()
        }
    }

    #[inline(never)]
    fn wake_now(&mut self) -> Result<(), Clash> {
        Unifier::new(self, false).wake()
    }

    fn equation(&self, record: Record) -> Equation {
        let sides = self.terms(record, 1);
        Equation {
            left: sides[0],
            right: sides[1],
            origin: Origin(self.number(record)),
        }
    }

    /// The unsolved metavariables of `terms`, each once, from left to right.
    pub fn metas(&mut self, terms: &[Term]) -> Vec<Meta> {
        let (mut metas, mut seen) = (Vec::new(), HashSet::new());
        let mut pending: Vec<Term> = terms.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            let (term, view) = self.inspect(term);
            if self.is_ground(term) || !seen.insert(term) {
                continue;
            }
            if let View::Apply(Head::Meta(meta)) = view
                && (term == meta.into() || seen.insert(meta.into()))
            {
                metas.push(meta);
            }
            pending.extend(self.arguments(term).iter().rev());
        }
        metas
    }
}

impl Unifier<'_> {
    /// Sets `left = right` aside until a metavariable of `blockers` is solved.
    pub(crate) fn postpone(&mut self, mut left: Term, mut right: Term, blockers: &[Term]) {
        let store = &mut *self.store;
        for &hint in self.binders.iter().rev() {
            (left, right) = (store.lambda(hint, left), store.lambda(hint, right));
        }
        let mut previous = store.equations;
        while previous != Record::NONE && store.label(previous) == RETIRED {
            previous = store.link(previous, 0);
        }
        let equation = store.record(WAITING, self.origin.0, [previous], &[left, right]);
        store.equations = equation;
        for meta in store.metas(blockers) {
            let others = Record(store.word(meta.0 + CELL_WAITERS));
            let waiters = store.record(0, 0, [others, equation], &[]);
            store.write(meta.0 + CELL_WAITERS, waiters.0, Content::Handle);
            if store.is_solved(meta) {
                store.woken.push(waiters);
            }
        }
    }

    #[inline]
    pub(crate) fn wake(&mut self) -> Result<(), Clash> {
        loop {
            match self.store.woken.pop() {
                Some(waiters) => self.retry(waiters)?,
                None if std::mem::take(&mut self.unsettled) => self.settle()?,
                None => return Ok(()),
            }
        }
    }

    fn retry(&mut self, mut waiters: Record) -> Result<(), Clash> {
        while waiters != Record::NONE {
            let record = self.store.link(waiters, 1);
            if self.store.label(record) == WAITING {
                let retired = Header::new(tag::RECORD, RETIRED);
                self.store.write(record.0, retired.0, Content::Header);
                let equation = self.store.equation(record);
                self.origin = equation.origin;
                self.forget();
                match self.store.goal_of(equation) {
                    Some(goal) => self.prove(equation.left, goal)?,
                    None => self.equate(equation.left, equation.right)?,
                }
            }
            waiters = self.store.link(waiters, 0);
        }
        Ok(())
    }
}
