//! Which variables of a case must show their types.
//!
//! The text of a case hides its implicit arguments. If reconstruction would find the same ones
//! again, no ascription is needed. A wrong answer here costs only the look of the text.

use treize_unify::{Head, Meta, Scope, Telescope, Term, Terms, View, deeper};

use super::Coverage;
use crate::call::arity;

impl Coverage<'_, '_> {
    /// Those of the `visible` variables whose types say what the rest of the text does not.
    pub(super) fn ascriptions(&mut self, visible: &[Meta]) -> Vec<Term> {
        if self.locals > 0 || self.reads_back() {
            return Vec::new();
        }
        let mut chosen = visible.to_vec();
        chosen.retain(|&variable| {
            !self.is_block(variable) && arity(self.checker.store, self.family_of(variable)) > 0
        });
        if chosen.iter().any(|&one| self.has_rigid_index(one)) {
            chosen.retain(|&one| self.has_rigid_index(one));
        }
        chosen.into_iter().map(Term::from).collect()
    }

    /// Whether the type of `variable` has an index that is more than a variable.
    pub(super) fn has_rigid_index(&mut self, variable: Meta) -> bool {
        let store = &*self.checker.store;
        let mut ty = store.type_of_unknown(variable.into());
        while let View::Pi(_, _, rest) | View::Arrow(_, rest) = store.view(ty) {
            ty = rest;
        }
        let indices = Terms::from_slice(store.arguments(ty));
        indices.into_iter().any(|mut index| {
            while let (_, View::Lambda(_, body)) = self.checker.store.inspect(index) {
                index = body;
            }
            let (_, view) = self.checker.store.inspect(index);
            !matches!(view, View::Apply(Head::Meta(_)))
        })
    }

    /// Whether the most general case with the written inputs of this one is an instance of it.
    fn reads_back(&mut self) -> bool {
        let mark = self.checker.store.mark();
        let general = self.reconstruct(Scope::EMPTY, self.atom, Term::TYPE, &mut Vec::new());
        let is_instance = general.is_some_and(|general| {
            let Ok(variables) = self.variables(&[general]) else {
                return false;
            };
            let store = &mut *self.checker.store;
            store.set_typed(false);
            for variable in variables {
                let rigid = store.free(Term::NONE);
                store.bind(variable, rigid);
            }
            let is_instance = self.matched.iter().all(|&position| {
                let [case, general] =
                    [self.atom, general].map(|atom| store.argument(atom, position));
                store.unify(case, general).is_ok()
            });
            store.set_typed(true);
            is_instance
        });
        self.checker.store.undo(mark);
        self.checker.store.commit(mark);
        is_instance
    }

    /// `term` at the type `expected`, with new variables for its own and for its implicit arguments.
    /// `met` has the new variable for each old one that stands under no binder.
    fn reconstruct(
        &mut self,
        scope: Scope,
        term: Term,
        expected: Term,
        met: &mut Vec<(Meta, Term)>,
    ) -> Option<Term> {
        if scope == Scope::EMPTY
            && let Some(variable) = self.checker.as_variable(term)
        {
            let store = &mut *self.checker.store;
            if let Some(&(_, new)) = met.iter().find(|(old, _)| *old == variable) {
                store.unify(store.type_of_unknown(new), expected).ok()?;
                return Some(new);
            }
            let new = store.meta(scope, expected);
            met.push((variable, new));
            return Some(new);
        }
        let store = &mut *self.checker.store;
        let mut function = Telescope::new(expected);
        if let Some((hint, domain)) = function.domain(store) {
            let (inner, parameter) = store.extend(scope, hint, domain);
            function.supply(store, parameter);
            let (body, range) = (store.apply(term, &[parameter]), function.rest(store));
            let body = deeper(|| self.reconstruct(inner, body, range, met))?;
            return Some(self.checker.store.lambda_over(scope, inner, body));
        }
        let (term, View::Apply(head)) = store.inspect(term) else {
            return None;
        };
        let hidden = match head {
            Head::Meta(_) => return Some(self.checker.any_object(scope, expected)),
            Head::Constant(literal) if literal.literal_index().is_some() => return Some(term),
            Head::Constant(constant) | Head::Defined(constant) => {
                self.checker.notation.implicit(constant)
            }
            _ => 0,
        };
        let mut telescope = Telescope::new(store.type_of_head(scope, head));
        let mut arguments = Terms::from_slice(store.arguments(term));
        for (position, argument) in arguments.iter_mut().enumerate() {
            let (_, ty) = telescope.domain(self.checker.store)?;
            let is_output = expected == Term::TYPE && !self.matched.contains(&position);
            *argument = if position < hidden || is_output {
                self.checker.any_object(scope, ty)
            } else {
                deeper(|| self.reconstruct(scope, *argument, ty, met))?
            };
            telescope.supply(self.checker.store, *argument);
        }
        let store = &mut *self.checker.store;
        let found = telescope.rest(store);
        if expected != Term::TYPE {
            store.unify(found, expected).ok()?;
        }
        Some(store.application(head, &arguments))
    }
}
