//! Choosing the next clause for a goal: hypotheses from the newest, and then rules from the oldest.

use treize_unify::{Key, Store};

use super::frames::TabledCallId;
use super::{Search, key};
use crate::clause::ClauseId;
use crate::hypotheses::{Hypothesis, HypothesisCursor};
use crate::index::{RuleCursor, RuleSet};
use crate::program::{Family, Program};

/// The clauses that a goal has yet to try. It is no enum, which is slow to copy piecemeal.
#[derive(Copy, Clone, Default)]
pub(super) struct Cursor {
    /// For a small family that has no hypothesis. It is empty for any other.
    few: RuleSet,
    all: Option<(HypothesisCursor, RuleCursor)>,
    /// For a solver's sort, how many of its objects have been tried.
    pub objects_tried: u32,
    /// For a tabled goal that is at its answers and not at its clauses, which call it is.
    pub tabled_call: Option<TabledCallId>,
}

impl Search {
    /// Lines up all the clauses for the present goal, which is of `family`.
    #[inline(always)]
    pub(super) fn line_up(&mut self, family: &Family, store: &mut Store) {
        (self.cursor.objects_tried, self.cursor.tabled_call) = (0, None);
        if family.index.is_small() && !self.hypotheses.has(self.state.family) {
            self.cursor.few = family.index.select(store, &mut self.arguments);
            self.cursor.all = None;
            return;
        }
        let subject = self.arguments[..family.arity].get(family.subject);
        let subject = subject.map_or(Key::ANY, |&argument| key(store, argument));
        self.cursor.few = RuleSet::default();
        self.cursor.all = Some((
            self.hypotheses.cursor(self.state.family, subject),
            RuleCursor::default(),
        ));
    }

    /// Takes the next clause that may match, and leaves a choice if another may.
    #[inline(always)]
    pub(super) fn select(
        &mut self,
        program: &Program,
        store: &mut Store,
    ) -> Option<(Hypothesis, ClauseId)> {
        let family = &program.families[self.state.family.0 as usize];
        let Some(id) = self.cursor.few.next(&family.index) else {
            return self.select_among_all(program, store, self.cursor.all?);
        };
        if !self.cursor.few.is_empty() {
            self.push_choice(store, family);
        }
        Some((Hypothesis::NONE, id))
    }

    #[inline(never)]
    fn select_among_all(
        &mut self,
        program: &Program,
        store: &mut Store,
        mut cursor: (HypothesisCursor, RuleCursor),
    ) -> Option<(Hypothesis, ClauseId)> {
        let family = &program.families[self.state.family.0 as usize];
        self.keys.clear();
        self.keys.extend(
            self.arguments[..family.arity]
                .iter()
                .map(|&argument| key(store, argument)),
        );
        let lists = family.index.candidates(&self.keys);
        let next = |(hypotheses, rules): &mut (HypothesisCursor, RuleCursor)| loop {
            let (hypothesis, id) = match self.hypotheses.next(hypotheses) {
                Some(hypothesis) => (hypothesis, hypothesis.clause(store)),
                None => (Hypothesis::NONE, rules.next(lists)?),
            };
            if program.clauses[id.0 as usize].admits(&self.keys) {
                return Some((hypothesis, id));
            }
        };
        let (hypothesis, id) = next(&mut cursor)?;
        if next(&mut cursor.clone()).is_some() {
            self.cursor.all = Some(cursor);
            self.push_choice(store, family);
        }
        if hypothesis != Hypothesis::NONE {
            let captured = hypothesis.captured(store);
            self.matcher.slots[..captured.len()].copy_from_slice(captured);
        }
        Some((hypothesis, id))
    }
}
