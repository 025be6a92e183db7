//! Parameters and hypotheses.

use treize_unify::{Hint, Key, Store, Term, Terms};

use super::Search;
use crate::clause::{ClauseId, Goal, Step};
use crate::code::Register;
use crate::hypotheses::Hypothesis;
use crate::place::Place;
use crate::{Evidence, Program};

impl Search {
    /// Takes the steps of `goal`.
    #[inline(never)]
    pub(super) fn extend_context(&mut self, program: &Program, store: &mut Store, goal: &Goal) {
        let mut visible = goal.visible;
        for step in &goal.steps {
            let slots = &goal.slots[..visible];
            match *step {
                Step::Parameter(hint, ty) => {
                    self.registers[goal.slots[visible]] = self.parameter(store, hint, ty, slots);
                    visible += 1;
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
                        self.parameter(store, Hint::default(), ty, slots);
                    }
                    self.assume(program, store, clause, captures);
                }
            }
        }
    }

    #[inline]
    fn parameter(
        &mut self,
        store: &mut Store,
        hint: Hint,
        mut ty: Term,
        slots: &[Register],
    ) -> Term {
        if self.evidence == Evidence::Derivation {
            ty = self.registers.instantiate(store, ty, slots);
        }
        let parameter;
        (self.state.scope, parameter) = store.extend(self.state.scope, hint, ty);
        parameter
    }

    #[inline]
    fn assume(
        &mut self,
        program: &Program,
        store: &mut Store,
        id: ClauseId,
        captures: &[Register],
    ) {
        let mut captured = Terms::new();
        for &register in captures {
            captured.push(store.follow(self.registers[register]).0);
        }
        let clause = &program.clauses[id.0 as usize];
        let subject = program.families[clause.family.0 as usize].subject;
        let key = if subject < store.arity(clause.atom) {
            Place::argument(subject).key_in_head(store, clause, &captured)
        } else {
            Key::ANY
        };
        let (previous, proof) = (self.hypotheses.present(), store.depth(self.state.scope));
        let hypothesis = Hypothesis::new(store, id, key, previous, proof, &captured);
        self.hypotheses.push(program, store, hypothesis);
    }
}
