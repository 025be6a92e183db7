//! Parameters and hypotheses.

use treize_unify::{Hint, Key, Store, Term, Terms};

use super::{Search, key};
use crate::clause::{ClauseId, Step};
use crate::hypotheses::Hypothesis;
use crate::template::{Slot, Template};
use crate::{Evidence, Program};

impl Search {
    /// Takes one step of a goal that sees so many slots, and tells how many it then sees.
    pub(super) fn extend_context(
        &mut self,
        program: &Program,
        store: &mut Store,
        step: &Step,
        visible: usize,
    ) -> usize {
        match *step {
            Step::Parameter(hint, ty) => {
                self.matcher.slots[visible] = self.parameter(store, hint, ty, visible);
                visible + 1
            }
            Step::Assume {
                ty,
                clause,
                ref captures,
            } => {
                // Only a derivation can mention the proof of a hypothesis.
                if let Some(ty) = ty
                    && self.evidence == Evidence::Derivation
                {
                    self.parameter(store, Hint::default(), ty, visible);
                }
                self.assume(program, store, clause, captures);
                visible
            }
        }
    }

    fn parameter(&mut self, store: &mut Store, hint: Hint, mut ty: Term, visible: usize) -> Term {
        if self.evidence == Evidence::Derivation {
            ty = store.instantiate(ty, &self.matcher.slots[..visible]);
        }
        let parameter;
        (self.state.scope, parameter) = store.extend(self.state.scope, hint, ty);
        parameter
    }

    fn assume(&mut self, program: &Program, store: &mut Store, id: ClauseId, captures: &[Slot]) {
        let captured: Terms = captures
            .iter()
            .map(|slot| self.matcher.slots[slot.index()])
            .collect();
        let clause = &program.clauses[id.0 as usize];
        let key = match clause
            .head
            .get(program.families[clause.family.0 as usize].subject)
        {
            Some(Template::Slot(slot)) => captured
                .get(slot.index())
                .map_or(Key::ANY, |&value| key(store, value)),
            subject => subject.map_or(Key::ANY, |template| template.key(store)),
        };
        let (previous, proof) = (self.hypotheses.present(), store.depth(self.state.scope));
        let hypothesis = Hypothesis::new(store, id, key, previous, proof, &captured);
        self.hypotheses.push(program, store, hypothesis);
    }
}
