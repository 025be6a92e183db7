//! Using `%unique`: two derivations with the same inputs have the same `-1` outputs.
//!
//! That is sound only of derivations that are given. An output of the goal is yet to be built,
//! so nothing follows from its type. And the `%unique` must hold in the present worlds.

use treize_syntax::Polarity;
use treize_unify::{Head, Meta, Term, Terms, View};

use super::{Coverage, Side, Stop};
use crate::theory::Mode;

impl Coverage<'_, '_> {
    /// Identifies what must be equal, and updates `variables`. False if the case is impossible.
    pub(super) fn contract(&mut self, variables: &mut Vec<Meta>) -> Result<bool, Stop> {
        if !self.checker.theory.has_unique
            || variables
                .iter()
                .filter(|&&it| self.unique_type(it).is_some())
                .count()
                < 2
        {
            return Ok(true);
        }
        let given = match self.side {
            Side::Inputs => self.matched_arguments(),
            Side::Outputs => Terms::from_slice(self.checker.store.arguments(self.atom)),
        };
        let given = self.variables(&given)?.into_iter();
        let derivations: Vec<(Term, Mode)> = given.filter_map(|it| self.unique_type(it)).collect();
        let store = &mut *self.checker.store;
        let mark = store.mark();
        for (position, (left, mode)) in derivations.iter().enumerate() {
            for (right, _) in &derivations[..position] {
                let with = |wanted| (0..mode.len()).filter(move |&it| mode[it] == wanted);
                if store.view(*left) == store.view(*right)
                    && with(Polarity::Input).all(|it| {
                        store.equal(store.argument(*left, it), store.argument(*right, it))
                    })
                    && with(Polarity::Unique).any(|it| {
                        store
                            .unify(store.argument(*left, it), store.argument(*right, it))
                            .is_err()
                    })
                {
                    store.commit(mark);
                    return Ok(false);
                }
            }
        }
        if !store.postponed().is_empty() {
            store.undo(mark);
        }
        store.commit(mark);
        *variables = self.variables(&[self.goal])?;
        Ok(true)
    }

    /// The type of `variable` with its `%unique` mode, if it is an atom whose family has one.
    fn unique_type(&mut self, variable: Meta) -> Option<(Term, Mode)> {
        let ty = self.checker.store.type_of_unknown(variable.into());
        let View::Apply(Head::Constant(family)) = self.checker.store.view(ty) else {
            return None;
        };
        let theory = self.checker.theory;
        let mode = theory.families[theory.position(family)?]
            .facts
            .unique
            .clone()?;
        let holds = self
            .unique
            .entry(family)
            .or_insert_with(|| self.checker.subsumed(self.family, family).is_ok());
        holds.then_some((ty, mode))
    }
}
