//! Parameters and hypotheses.

use treize_unify::{Hint, Key, Store, Terms};

use super::{Search, key};
use crate::clause::Step;
use crate::hypotheses::Hypothesis;
use crate::template::Template;
use crate::{Evidence, Program};

impl Search {
    pub(super) fn extend_context(&mut self, program: &Program, store: &mut Store, step: &Step) {
        let slots = &mut self.matcher.slots;
        let (hint, mut ty) = match *step {
            Step::Parameter(hint, ty) => (hint, ty),
            Step::Assume { ty, .. } => (Hint::default(), ty),
        };
        if self.evidence == Evidence::Derivation {
            ty = store.instantiate(ty, slots);
        }
        let (scope, parameter) = store.extend(self.state.scope, hint, ty);
        self.state.scope = scope;
        let Step::Assume {
            clause, captures, ..
        } = step
        else {
            return slots.push(parameter);
        };
        let captured: Terms = captures.iter().map(|slot| slots[slot.0 as usize]).collect();
        let compiled = &program.clauses[clause.0 as usize];
        let subject = compiled
            .head
            .get(program.families[compiled.family.0 as usize].subject);
        let key = subject.map_or(Key::ANY, |subject| match *subject {
            Template::Slot(slot) => captured
                .get(slot.0 as usize)
                .map_or(Key::ANY, |&it| key(store, it)),
            _ => subject.key(store),
        });
        let hypothesis = Hypothesis::new(
            store,
            *clause,
            key,
            self.hypotheses.present(),
            scope,
            &captured,
        );
        self.hypotheses.push(program, store, hypothesis);
    }
}
