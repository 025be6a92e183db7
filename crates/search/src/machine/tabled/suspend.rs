//! Setting a call aside until its goal has more answers.

use treize_unify::{Frozen, Store, Term};

use super::{Role, TabledCall, TabledSearch};
use crate::Program;
use crate::hypotheses::Hypothesis;
use crate::machine::State;
use crate::machine::frames::TabledCallId;
use crate::table::{EntryId, Subgoal};

/// A call with the rest of the rule that made it. Its handles are valid once it is thawed.
pub(super) struct Suspension {
    pub entry: EntryId,
    /// How many of the entry's answers it has had.
    pub taken: usize,
    pub is_first_call: bool,
    subgoal: Subgoal,
    state: State,
    hypotheses: Hypothesis,
    /// The goal that the rest of the rule answers.
    parent: (EntryId, Subgoal),
    frozen: Frozen,
}

impl TabledSearch {
    /// Suspends `call`, which is the present goal and has taken the answers that it was given.
    pub(super) fn suspend(&mut self, store: &Store, call: TabledCall) {
        let mut state = self.search.state;
        let mut last = state.continuation;
        while let Some((_, rest)) = last.split(store) {
            last = rest;
        }
        let parent = self.answered_by(last);
        if self.table[parent].is_complete {
            return;
        }
        let mut parent_goal = match self.producer(parent) {
            Some(position) => self.calls[position].subgoal.clone(),
            None => self.outermost.clone(),
        };
        let (mut subgoal, mut hypotheses) = (call.subgoal, self.search.hypotheses.present());
        let mut records = [
            state.continuation.root(),
            &mut state.scope.0,
            &mut state.log.0,
            &mut hypotheses.0,
        ];
        let mut roots = Vec::from_iter(records.iter().map(|record| Term::from(**record)));
        roots.extend(subgoal.unknowns.iter().chain(&parent_goal.unknowns));
        let frozen = store.freeze(&self.base, &mut roots);
        let mut roots = roots.into_iter();
        for (record, root) in records.iter_mut().zip(&mut roots) {
            **record = root.into();
        }
        let unknowns = subgoal.unknowns.iter_mut().chain(&mut parent_goal.unknowns);
        for (unknown, root) in unknowns.zip(roots) {
            *unknown = root;
        }
        let bytes = 2 * size_of::<Suspension>() + subgoal.bytes() + parent_goal.bytes();
        self.table.charge(store, bytes + frozen.bytes());
        let suspension = Suspension {
            entry: call.entry,
            taken: call.answers.end,
            is_first_call: matches!(call.role, Role::Producing { .. }),
            subgoal,
            state,
            hypotheses,
            parent: (parent, parent_goal),
            frozen,
        };
        (self.agenda).add(suspension, self.table[call.entry].answer_count());
    }

    /// Once no choice is left, makes a call that has new answers the present goal, if one has.
    pub(super) fn resume_suspended(&mut self, program: &Program, store: &mut Store) -> bool {
        while let Some(suspension) = self.agenda.take() {
            let (parent, parent_goal) = &suspension.parent;
            if self.table[*parent].is_complete {
                continue;
            }
            let search = &mut self.search;
            search.hypotheses.switch(program, store, Hypothesis::NONE);
            store.thaw(&self.base, &suspension.frozen);
            (search.hypotheses).switch(program, store, suspension.hypotheses);
            search.state = suspension.state;
            search.cursor.tabled_call = Some(TabledCallId::new(self.calls.len()));
            self.outermost.clone_from(parent_goal);
            let answers = suspension.taken..self.table[suspension.entry].answer_count();
            suspension.taken = answers.end;
            self.calls.push(TabledCall {
                subgoal: suspension.subgoal.clone(),
                entry: suspension.entry,
                answers,
                role: Role::Resumed,
            });
            return true;
        }
        false
    }
}
