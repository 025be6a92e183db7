//! Going under a binder in constant time.
//!
//! To solve `F x = lam G`, where `G` can see `x`, one would have to apply `G` to `x`, and under
//! `n` nested binders to all `n`. Instead `F` is *lowered*: solved by a *suspension* `λx. H`, in
//! which `x` is still a parameter and `H` is born in its scope. Applied to that same parameter,
//! as it nearly always is, a suspension is just its body. Anything else resolves it to a true λ.
//!
//! Resolving a suspension raises the metavariables in it. So whoever is about to solve a
//! metavariable, and has resolved other terms since looking at it, must look again.

use crate::heap::{Header, Summary, tag};
use crate::{Head, Level, Meta, Scope, Store, Term, deeper};

impl Store {
    /// If the arguments of `term`, which `meta` heads, are the next parameters of `scope` after
    /// those that `meta` sees, makes `term` equal to a new metavariable. The store must be untyped.
    pub fn lower(&mut self, meta: Meta, term: Term, scope: Scope) -> Option<Term> {
        let (outer, arity) = (self.depth(self.scope_of(meta)).0, self.arity(term) as u32);
        let is_next = |(index, &argument): (usize, &Term)| {
            self.is_parameter(argument, Level(outer + 1 + index as u32))
        };
        if !self.arguments(term).iter().enumerate().all(is_next) {
            return None;
        }
        let mut scope = self.prefix(scope, Level(outer + arity));
        let lowered = self.meta(scope, self.type_of_unknown(meta.into()));
        let mut solution = lowered;
        for level in (outer..outer + arity).rev() {
            let summary = Summary::new(true, 0, level);
            solution = self.fixed(
                Header::new(tag::SUSPENDED, level + 1),
                summary,
                &[solution, scope.0.into()],
            );
            scope = self.outer(scope);
        }
        self.bind(meta, solution);
        Some(lowered)
    }

    fn is_parameter(&self, term: Term, level: Level) -> bool {
        self.header(term) == Head::Parameter(level).header() && self.arity(term) == 0
    }

    /// `function argument`, if that is a suspension applied to its own parameter.
    #[inline]
    pub(crate) fn resume(&self, mut function: Term, argument: Term) -> Option<Term> {
        while self.header(function).tag() == tag::SOLVED {
            function = self.referent(function);
        }
        let header = self.header(function);
        (header.tag() == tag::SUSPENDED && self.is_parameter(argument, Level(header.payload())))
            .then(|| self.argument(function, 0))
    }

    #[cold]
    pub(crate) fn force(&mut self, suspension: Term) -> Term {
        let (body, scope) = (
            self.argument(suspension, 0),
            Scope(self.argument(suspension, 1).into()),
        );
        let lambda = deeper(|| self.lambda_over(self.outer(scope), scope, body));
        self.forward(suspension, lambda);
        lambda
    }
}
