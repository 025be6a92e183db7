//! Replacing a metavariable by one that depends on less, or that takes parameters as arguments.

use crate::pattern::{Pattern, Variable};
use crate::{Head, Hint, Level, Meta, Scope, Store, Telescope, Term, Terms};

impl Store {
    /// Solves `meta := λ xs. fresh parameters (kept xs)`, with `fresh` born in `scope`.
    ///
    /// `scope` is a prefix of the scope of `meta`, and `parameters` ascend between the two. Fails
    /// if the type of `fresh` would need a variable that is dropped, or `avoid`. If `meta` has been
    /// raised since the caller looked, this does nothing, and the caller looks again.
    pub fn restrict(
        &mut self,
        meta: Meta,
        avoid: Option<Meta>,
        scope: Scope,
        parameters: &[Level],
        kept: &[bool],
    ) -> bool {
        if self.is_solved(meta) {
            return true;
        }
        let ty = if self.typed {
            self.restricted_type(meta, avoid, scope, parameters, kept)
        } else {
            Some(self.type_of_unknown(meta.into()))
        };
        let Some(ty) = ty else { return false };
        let fresh = self.meta(scope, ty);
        // Arguments past the last dropped one need no binder.
        let binders = kept
            .iter()
            .rposition(|kept| !kept)
            .map_or(0, |last| last + 1);
        let parameters = parameters.iter().map(|&level| Head::Parameter(level));
        let bound = (0..binders)
            .filter(|&index| kept[index])
            .map(|index| Head::Bound((binders - 1 - index) as u32));
        let arguments: Terms = parameters
            .chain(bound)
            .map(|head| self.atom(head))
            .collect();
        let body = self.apply(fresh, &arguments);
        let solution = (0..binders).fold(body, |body, _| self.lambda(Hint::default(), body));
        self.bind(meta, solution);
        true
    }

    fn restricted_type(
        &mut self,
        meta: Meta,
        avoid: Option<Meta>,
        scope: Scope,
        parameters: &[Level],
        kept: &[bool],
    ) -> Option<Term> {
        let mut inner = self.scope_of(meta);
        let mut binders = Vec::new();
        let mut prefix = inner;
        for &level in parameters.iter().rev() {
            prefix = self.prefix(prefix, level);
            binders.push(prefix);
        }
        binders.reverse();
        let mut telescope = Telescope::new(self.type_of_unknown(meta.into()));
        for &kept in kept {
            let (hint, domain) = telescope.domain(self)?;
            let parameter;
            (inner, parameter) = self.extend(inner, hint, domain);
            telescope.supply(self, parameter);
            binders.extend(kept.then_some(inner));
        }
        let mut pattern = Pattern::default();
        let mut domains = Vec::new();
        for binder in binders {
            let (hint, domain) = self.innermost(binder);
            domains.push((
                hint,
                self.rename(avoid, scope, &pattern, domain).ok()?.ok()?,
            ));
            pattern.push(Variable::parameter(self.depth(binder)));
        }
        let result = telescope.rest(self);
        let result = self.rename(avoid, scope, &pattern, result).ok()?.ok()?;
        let domains = domains.into_iter().rev();
        Some(domains.fold(result, |to, (hint, from)| self.pi(hint, from, to)))
    }
}
