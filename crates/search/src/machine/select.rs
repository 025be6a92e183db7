//! Choosing the next clause for a goal: hypotheses from the newest, and then rules from the oldest.

use treize_unify::Store;

use super::Search;
use super::frames::TabledCallId;
use crate::clause::ClauseId;
use crate::hypotheses::Hypothesis;
use crate::index::RuleCursor;
use crate::program::{Family, Program};
use crate::shelf::ShelfCursor;
use crate::{Candidate, Observer, Used};

/// The clauses that a goal has yet to try. It is no enum, which is slow to copy piecemeal.
#[derive(Copy, Clone, Default)]
pub(super) struct Cursor {
    hypotheses: ShelfCursor,
    rules: RuleCursor,
    /// For a solver's sort, how many of its objects have been tried.
    pub objects_tried: u32,
    /// For a tabled goal that is at its answers and not at its clauses, which call it is.
    pub tabled_call: Option<TabledCallId>,
}

impl Cursor {
    /// Whether no hypothesis and no rule is left.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && self.hypotheses.is_empty()
    }
}

impl Search {
    /// Lines up all the clauses for the present goal, which is of `family`.
    #[inline(always)]
    pub(super) fn line_up(&mut self, program: &Program, family: &Family, store: &mut Store) {
        let (clauses, arguments) = (&program.clauses, &mut self.registers.0[..family.arity]);
        self.cursor = Cursor {
            hypotheses: match self.hypotheses.of(self.state.family) {
                Some(shelf) => shelf.select(clauses, store, arguments, family.subject),
                None => ShelfCursor::default(),
            },
            rules: family.index.select(clauses, store, arguments),
            objects_tried: 0,
            tabled_call: None,
        };
    }

    /// For a goal that no hypothesis matches: its rule, if it has just one, or else they are lined up.
    #[inline(always)]
    pub(super) fn only_rule(
        &mut self,
        program: &Program,
        store: &mut Store,
        family: &Family,
    ) -> Option<ClauseId> {
        if let Some(only) = family.index.shortcut(store, &mut self.registers.0) {
            return Some(only);
        }
        let rules = (family.index).select(&program.clauses, store, &mut self.registers.0);
        let mut others = rules;
        match family.index.next(&mut others) {
            Some(only) if others.is_empty() => Some(only),
            _ => {
                self.cursor = Cursor {
                    rules,
                    ..Cursor::default()
                };
                None
            }
        }
    }

    /// It is false if a glance shows that no hypothesis matches the present goal.
    #[inline(always)]
    pub(super) fn may_use_hypothesis(&mut self, family: &Family, store: &Store) -> bool {
        let Some(shelf) = self.hypotheses.of(self.state.family) else {
            return false;
        };
        let subject = self.registers.0[..family.arity].get(family.subject);
        subject.is_none_or(|&subject| shelf.may_have(store.follow(subject).1))
    }

    /// Takes the next clause, in the order that `observer` wants.
    #[inline(always)]
    pub(super) fn select_for<O: Observer + ?Sized>(
        &mut self,
        program: &Program,
        family: &Family,
        store: &Store,
        observer: &mut O,
    ) -> Option<(Hypothesis, ClauseId)> {
        if !observer.orders_clauses() {
            return self.select(program, family, store);
        }
        let (all, mut candidates) = (self.cursor, Vec::new());
        while let Some((hypothesis, id)) = self.select(program, family, store) {
            let clause = &program.clauses[id.0 as usize];
            let assumed = || Used::Hypothesis(hypothesis.level(store));
            candidates.push(Candidate {
                clause: clause.rule.map_or_else(assumed, Used::Rule),
                premises: clause.premises.len(),
                guesses: !clause.unread.is_empty(),
            });
        }
        if candidates.is_empty() {
            return None;
        }
        let chosen = observer.choose(self.state.continuation.observed_goal(), &candidates)?;
        self.cursor = all;
        for _ in 0..chosen {
            self.select(program, family, store);
        }
        let selected = self.select(program, family, store);
        if candidates.len() > 1 {
            // The observer remembers which are left.
            self.cursor = all;
        }
        selected
    }

    /// Takes the next clause that may match.
    #[inline(always)]
    pub(super) fn select(
        &mut self,
        program: &Program,
        family: &Family,
        store: &Store,
    ) -> Option<(Hypothesis, ClauseId)> {
        if self.cursor.hypotheses.is_empty() {
            return Some((Hypothesis::NONE, family.index.next(&mut self.cursor.rules)?));
        }
        self.select_hypothesis(program, family, store)
    }

    #[inline(never)]
    fn select_hypothesis(
        &mut self,
        program: &Program,
        family: &Family,
        store: &Store,
    ) -> Option<(Hypothesis, ClauseId)> {
        let shelf = self.hypotheses.of(self.state.family)?;
        let hypothesis = shelf.next(&mut self.cursor.hypotheses, &program.clauses, store);
        let registers = self.registers.0[family.arity..].iter_mut();
        for (register, &value) in registers.zip(hypothesis.captured(store)) {
            *register = value;
        }
        Some((hypothesis, hypothesis.clause(store)))
    }
}
