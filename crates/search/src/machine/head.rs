//! Unifying a goal with the head of a clause.
//!
//! The first occurrence of a variable is assigned, with no occurs check and no trailing (Pientka
//! and Pfenning, 2003). Whatever is not that simple is set aside for the one unifier.

use treize_unify::{Glance, Head, Hole, Key, Store, Term, View};

use super::Search;
use crate::Evidence;
use crate::clause::Clause;
use crate::code::{Pattern, Read, StandIn};
use crate::first_order::{self, Outcome};

/// What a match has left for its end.
#[derive(Default)]
pub(super) struct Deferred {
    /// Parts of the goal that have no rigid head, each with the head's term for it. The slots
    /// within that term are [`Term::NONE`] until they are read elsewhere, or the match ends.
    flexible: Vec<(Term, Term)>,
    /// Repeated variables. They come later, as they may cost more, and higher-order parts last.
    residual: Vec<(Term, Term)>,
}

impl Deferred {
    fn clear(&mut self) {
        self.flexible.clear();
        self.residual.clear();
    }
}

impl Search {
    /// Fills the slots after the captured ones, such that the head of `clause` is the goal.
    #[inline(always)]
    pub(super) fn unify_head(&mut self, store: &mut Store, clause: &Clause) -> bool {
        let mut reads = &clause.head[..];
        if !reads.is_empty() {
            match self.read_first_order(store, clause, reads) {
                Outcome::Clash => return false,
                Outcome::Before(rest) => reads = rest,
            }
        }
        if !reads.is_empty() || !clause.higher_order.is_empty() || !self.may_build(clause) {
            return self.read_the_rest(store, clause, reads);
        }
        self.invent_unread(store, clause);
        true
    }

    #[inline(always)]
    fn read_first_order<'c>(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        reads: &'c [Read],
    ) -> Outcome<'c> {
        let may_build = self.may_build(clause);
        match store.window(clause.words) {
            Some(heap) => first_order::read(
                heap,
                &mut self.registers.0,
                reads,
                self.state.fresh,
                may_build,
            ),
            None => Outcome::Before(reads),
        }
    }

    #[inline(always)]
    fn invent_unread(&mut self, store: &mut Store, clause: &Clause) {
        for &(register, ty) in &clause.unread {
            self.registers[register] = store.meta(self.state.scope, ty);
        }
    }

    /// Takes over where the tight loop has ended, and goes back to it whenever it can.
    #[inline(never)]
    fn read_the_rest(&mut self, store: &mut Store, clause: &Clause, mut reads: &[Read]) -> bool {
        while let [read, rest @ ..] = reads {
            let outcome = if !self.read(store, clause, read, self.registers[read.from]) {
                Outcome::Clash
            } else if self.deferred.flexible.is_empty() && !rest.is_empty() {
                self.read_first_order(store, clause, rest)
            } else {
                Outcome::Before(rest)
            };
            let Outcome::Before(rest) = outcome else {
                self.deferred.clear();
                return false;
            };
            reads = rest;
        }
        let Deferred { flexible, residual } = &self.deferred;
        if flexible.is_empty() && self.may_build(clause) {
            let is_done = residual.is_empty() && clause.higher_order.is_empty();
            self.invent_unread(store, clause);
            if is_done {
                return store.wake().is_ok();
            }
        } else {
            self.fill_in_order(store, clause);
        }
        self.solve_deferred(store, clause)
    }

    /// Whether metavariables can be made in the middle of a match. An exact type that depends on
    /// earlier slots must wait until those are filled.
    #[inline(always)]
    fn may_build(&self, clause: &Clause) -> bool {
        self.evidence == Evidence::None || clause.is_simply_typed
    }

    /// `goal = value`, for two closed terms.
    fn equate(&mut self, store: &mut Store, read: &Read, goal: Term, value: Term) -> bool {
        let ((value, key), (goal, found)) = (store.follow(value), store.follow(goal));
        if key != found && key.is_rigid() && found.is_rigid() {
            return false;
        }
        if let Some(hole) = store.hole(goal)
            && key.is_rigid()
            && (self.state.fresh.meets(read.argument) || store.is_ground(value))
            && store.is_in_reach(hole, value)
        {
            store.bind(hole.meta, value);
            return true;
        }
        match store.glance(goal, value) {
            Glance::Solved => true,
            Glance::Clash => false,
            Glance::Unsure => {
                self.deferred.residual.push((goal, value));
                true
            }
        }
    }

    /// Any read, where the goal has `goal`. It fails on a clash.
    fn read(&mut self, store: &mut Store, clause: &Clause, read: &Read, goal: Term) -> bool {
        let key = match read.pattern {
            // It is within a part that was set aside.
            _ if goal == Term::NONE => return self.pass_over(read),
            Pattern::Closed => return self.equate(store, read, goal, read.term),
            Pattern::Repeat(first, _) if self.registers[first] == Term::NONE => {
                self.registers[first] = goal;
                return true;
            }
            Pattern::Repeat(first, _) => {
                return self.equate(store, read, goal, self.registers[first]);
            }
            Pattern::Atom(key)
            | Pattern::Unary(key, _)
            | Pattern::Binary(key, _)
            | Pattern::Rigid(key, _) => key,
        };
        let (goal, parts) = (store.resolve(goal), read.pattern.parts());
        if store.follow(goal).1 == key {
            for (part, &argument) in parts.iter().zip(store.arguments(goal)) {
                self.registers[part.to] = argument;
            }
            return true;
        }
        if let (Some(hole), true) = (store.hole(goal), self.may_build(clause)) {
            return self.write(store, read, hole, key);
        }
        if !key.admits(store.key(goal)) {
            return false;
        }
        let simpler = match store.view(goal) {
            _ if parts.is_empty() => None,
            View::Apply(Head::Defined(_)) if store.operands(goal).is_none() => {
                Some(store.expose(goal).0)
            }
            View::Apply(Head::Meta(meta)) if self.evidence == Evidence::None => {
                store.lower(meta, goal, self.state.scope)
            }
            View::Apply(Head::Defined(_) | Head::Meta(_)) | View::Lambda(..) => None,
            _ => return false,
        };
        match simpler {
            Some(goal) => self.read(store, clause, read, goal),
            None => {
                self.deferred.flexible.push((goal, read.term));
                self.pass_over(read)
            }
        }
    }

    /// Solves `hole` by the constant of `key`. A new metavariable is born in the scope of `hole`,
    /// where pruning would put it anyway.
    fn write(&mut self, store: &mut Store, read: &Read, hole: Hole, key: Key) -> bool {
        let (parts, registers) = (read.pattern.parts(), &mut self.registers);
        let (is_fresh, mut fits) = (self.state.fresh.meets(read.argument), true);
        for part in parts {
            let old = match part.stand_in {
                StandIn::Closed => part.term,
                StandIn::Repeat(first) if registers[first] != Term::NONE => {
                    store.follow(registers[first]).0
                }
                StandIn::Repeat(_) | StandIn::Metavariable => {
                    registers[part.to] = store.meta(hole.scope(), part.term);
                    continue;
                }
            };
            fits = fits && ((is_fresh && store.is_in_reach(hole, old)) || store.fits_in(hole, old));
            registers[part.to] = old;
        }
        let built = if parts.is_empty() {
            read.term
        } else {
            store.build(key.head(), parts.len(), |_, index| {
                registers[parts[index].to]
            })
        };
        if fits {
            store.bind(hole.meta, built);
        } else {
            self.deferred.flexible.push((hole.meta.into(), built));
        }
        true
    }

    fn pass_over(&mut self, read: &Read) -> bool {
        for part in read.pattern.parts() {
            self.registers[part.to] = Term::NONE;
        }
        true
    }

    /// Gives each slot that is still empty a metavariable.
    fn fill_in_order(&mut self, store: &mut Store, clause: &Clause) {
        let registers = &mut self.registers;
        for &(register, _) in &clause.unread {
            registers[register] = Term::NONE;
        }
        for (slot, &ty) in (clause.captured..).zip(&clause.variables) {
            if registers[clause.slots[slot]] == Term::NONE {
                let ty = match self.evidence {
                    Evidence::Derivation => registers.instantiate(store, ty, &clause.slots[..slot]),
                    Evidence::None => ty,
                };
                registers[clause.slots[slot]] = store.meta(self.state.scope, ty);
            }
        }
    }

    fn solve_deferred(&mut self, store: &mut Store, clause: &Clause) -> bool {
        let (registers, Deferred { flexible, residual }) = (&self.registers, &self.deferred);
        let higher_order = clause
            .higher_order
            .iter()
            .map(|&(goal, term)| (registers[goal], term));
        let mut equations = flexible.iter().chain(residual).copied().chain(higher_order);
        let is_solved = equations.all(|(goal, term)| {
            // A part within one that was set aside is solved with it.
            goal == Term::NONE || {
                let term = registers.instantiate(store, term, &clause.slots);
                match store.glance(goal, term) {
                    Glance::Unsure => store.unify(goal, term).is_ok(),
                    sure => sure == Glance::Solved,
                }
            }
        });
        self.deferred.clear();
        is_solved && store.wake().is_ok()
    }
}
