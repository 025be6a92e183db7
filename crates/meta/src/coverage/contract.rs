//! Using `%unique`: two derivations with the same inputs have the same `-1` outputs.
//!
//! That is sound only of derivations that are given. An output of the goal is yet to be built,
//! so nothing follows from its type. And the `%unique` must hold in the present worlds.

use treize_syntax::Polarity;
use treize_unify::{Constant, Head, Meta, Term, View};

use super::{Coverage, Stop};

/// A variable whose type is an atom of a family with a `%unique`.
#[derive(Copy, Clone)]
struct Derivation<'a> {
    family: Constant,
    mode: &'a [Polarity],
    ty: Term,
}

impl<'a> Coverage<'_, 'a> {
    /// Identifies what must be equal, and updates `variables`. False if the case is impossible.
    pub(super) fn contract(&mut self, variables: &mut Vec<Meta>) -> Result<bool, Stop> {
        if !self.checker.theory.has_unique || self.derivations(variables).len() < 2 {
            return Ok(true);
        }
        let given = self.given(variables);
        let derivations = self.derivations(&given);
        let mark = self.checker.store.mark();
        let possible = derivations.iter().enumerate().all(|(position, &later)| {
            let mut earlier = derivations[..position].iter();
            earlier.all(|&earlier| self.identify(later, earlier))
        });
        if possible && !self.checker.store.postponed().is_empty() {
            self.checker.store.undo(mark);
        }
        self.checker.store.commit(mark);
        if possible {
            *variables = self.variables(&[self.goal])?;
        }
        Ok(possible)
    }

    /// Unifies the `-1` outputs of two derivations, if they have the same inputs. False if they clash.
    fn identify(&mut self, left: Derivation, right: Derivation) -> bool {
        let store = &*self.checker.store;
        if left.family != right.family {
            return true;
        }
        let pairs = |wanted| -> Vec<(Term, Term)> {
            let positions = (0..left.mode.len()).filter(|&position| left.mode[position] == wanted);
            let pair = |position| {
                (
                    store.argument(left.ty, position),
                    store.argument(right.ty, position),
                )
            };
            positions.map(pair).collect()
        };
        let (inputs, outputs) = (pairs(Polarity::Input), pairs(Polarity::Unique));
        let mut are_equal = |pairs: &[(Term, Term)]| {
            pairs
                .iter()
                .all(|&(left, right)| self.checker.store.equal(left, right))
        };
        if !are_equal(&inputs) || are_equal(&outputs) || !self.is_unique_here(left.family) {
            return true;
        }
        let store = &mut *self.checker.store;
        outputs
            .into_iter()
            .all(|(left, right)| store.unify(left, right).is_ok())
    }

    fn is_unique_here(&mut self, family: Constant) -> bool {
        let theorem = self.family;
        let known = self.unique.entry(family).or_insert_with(|| {
            self.checker
                .tentatively(|checker| checker.unique_within(theorem, family))
        });
        known.is_ok()
    }

    fn derivations(&self, variables: &[Meta]) -> Vec<Derivation<'a>> {
        let (store, theory) = (&*self.checker.store, self.checker.theory);
        let derivation = |&variable: &Meta| {
            let ty = store.type_of_unknown(variable.into());
            let View::Apply(Head::Constant(family)) = store.view(ty) else {
                return None;
            };
            let facts = &theory.families[theory.position(family)?].facts;
            let mode = facts.unique.as_deref()?;
            Some(Derivation { family, mode, ty })
        };
        variables.iter().filter_map(derivation).collect()
    }
}
