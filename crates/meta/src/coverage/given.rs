//! The variables of a case that stand for something that exists, and so may be analysed.
//!
//! An output that is yet to be built is not among them, nor a variable that only a premise's context
//! mentions. Nor is a `some` variable that only a block's instance mentions: the caller's worlds and
//! freezing need say nothing of its family.

use hashbrown::HashSet;
use treize_unify::{Constant, Head, Meta, Term, Terms, View};

use super::{Coverage, Side};

impl Coverage<'_, '_> {
    /// Those of `variables` that the case is given.
    pub(super) fn given(&mut self, variables: &[Meta]) -> Vec<Meta> {
        let arguments = match self.side {
            Side::Inputs => self.matched_arguments(),
            Side::Outputs => Terms::from_slice(self.checker.store.arguments(self.atom)),
        };
        self.occurring(variables, &arguments)
    }

    /// Those of `variables` that occur in `terms`, other than within a parameter of the world.
    pub(super) fn occurring(&mut self, variables: &[Meta], terms: &[Term]) -> Vec<Meta> {
        let (mut pending, mut seen) = (terms.to_vec(), HashSet::new());
        while let Some(term) = pending.pop() {
            let (term, view) = self.checker.store.inspect(term);
            let store = &*self.checker.store;
            if store.is_ground(term) || !seen.insert(term) {
                continue;
            }
            match view {
                View::Apply(Head::Constant(head)) if self.is_projection(head) => continue,
                View::Apply(Head::Meta(variable)) if term != variable.into() => {
                    pending.push(variable.into());
                }
                _ => {}
            }
            pending.extend(store.arguments(term));
        }
        let occurs = |&variable: &Meta| seen.contains(&Term::from(variable));
        variables.iter().copied().filter(occurs).collect()
    }

    fn is_projection(&self, constant: Constant) -> bool {
        let mut declarations = self.blocks.iter().flat_map(|block| &block.declarations);
        declarations.any(|declaration| declaration.projection == constant)
    }
}
