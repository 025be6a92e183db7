//! Goals that belong to a constraint solver.

use treize_unify::{Head, Store, limits};

use super::Search;
use crate::clause::ClauseId;
use crate::hypotheses::Hypothesis;
use crate::{Evidence, Program};

impl Search {
    /// Solves the present goal if its family is a solver's. The clause that this answers with has
    /// no premise, and its one slot is the proof.
    #[cold]
    pub(super) fn solve_foreign(
        &mut self,
        program: &Program,
        store: &mut Store,
    ) -> Option<ClauseId> {
        let family = &program.families[self.state.family.0 as usize];
        let id = family.foreign?;
        let proof = if family.arity == 0 {
            // No goal need be called between two of these, and there may be no end of them.
            limits::poll();
            limits::check().ok()?;
            let literal = store
                .solver()?
                .enumerate(family.constant, self.cursor.objects_tried)?;
            self.cursor.objects_tried = self.cursor.objects_tried.checked_add(1)?;
            self.push_choice(store, family);
            store.atom(Head::Constant(literal))
        } else {
            let goal = store.application(
                Head::Constant(family.constant),
                &self.registers.0[..family.arity],
            );
            let proof = store.meta(self.state.scope, goal);
            store.constrain(proof, goal).ok()?;
            proof
        };
        if self.evidence == Evidence::Derivation {
            let (log, scope) = (self.state.log, self.state.scope);
            self.state.log = log.push(store, id, Hypothesis::NONE, scope, &[proof]);
        }
        Some(id)
    }
}
