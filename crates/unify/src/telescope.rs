//! Walking down a function type, one argument at a time.

use crate::heap::tag;
use crate::{Hint, Store, Term, Terms, View};

/// The type of a head applied to the arguments supplied so far.
///
/// Substitution waits until a part is asked for, so a whole walk is linear in the type.
#[derive(Clone)]
pub struct Telescope {
    rest: Term,
    /// The values of the loose indices of `rest`.
    values: Terms,
}

impl Telescope {
    /// Starts with no argument.
    pub fn new(ty: Term) -> Telescope {
        Telescope {
            rest: ty,
            values: Terms::new(),
        }
    }

    /// The name and type of the next argument, if one is taken.
    pub fn domain(&mut self, store: &mut Store) -> Option<(Hint, Term)> {
        let (hint, from) = match self.expose(store) {
            View::Pi(hint, from, _) => (hint, from),
            View::Arrow(from, _) => (Hint::default(), from),
            _ => return None,
        };
        Some((hint, store.instantiate(from, &self.values)))
    }

    /// Moves past the next argument, if one is taken.
    pub fn supply(&mut self, store: &mut Store, argument: Term) {
        match self.expose(store) {
            View::Pi(_, _, to) => {
                self.values.push(argument);
                self.rest = to;
            }
            View::Arrow(_, to) => self.rest = to,
            _ => {}
        }
    }

    /// Supplies all remaining arguments, making each from its type.
    pub fn saturate(
        &mut self,
        store: &mut Store,
        mut make: impl FnMut(&mut Store, Term) -> Term,
    ) -> Terms {
        let mut arguments = Terms::new();
        while let Some((_, ty)) = self.domain(store) {
            let argument = make(store, ty);
            self.supply(store, argument);
            arguments.push(argument);
        }
        arguments
    }

    /// Whether another argument is taken without unfolding a definition, which is how search sees it.
    pub fn is_written_as_function(&self, store: &Store) -> bool {
        matches!(store.view(self.rest), View::Pi(..) | View::Arrow(..))
    }

    /// Whether the next argument is one that nothing depends on.
    pub fn is_at_premise(&self, store: &Store) -> bool {
        matches!(store.view(self.rest), View::Arrow(..))
    }

    /// The type that remains.
    pub fn rest(&self, store: &mut Store) -> Term {
        store.instantiate(self.rest, &self.values)
    }

    /// Unfolds `rest` only if that shows a function type, so that results keep their names.
    #[inline(always)]
    fn expose(&mut self, store: &mut Store) -> View {
        if matches!(
            store.header(self.rest).tag(),
            tag::PI | tag::ARROW | tag::CONSTANT
        ) {
            return store.view(self.rest);
        }
        self.unfold(store)
    }

    fn unfold(&mut self, store: &mut Store) -> View {
        let (unfolded, view) = store.expose(self.rest);
        if matches!(view, View::Pi(..) | View::Arrow(..)) {
            self.rest = unfolded;
        }
        view
    }
}
