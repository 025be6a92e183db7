//! Parameters, and the lists of them that are in scope.

use crate::{Head, Hint, Record, Store, Term};

/// A parameter, by its position in its scope, from 1. As a depth, 0 is the empty scope.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

/// A list of typed parameters. The scopes of the metavariables in a term are all prefixes of the
/// scope that the term lives in, so comparing depths tells which parameters each can see.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scope(pub Record);

impl Scope {
    /// No parameters.
    pub const EMPTY: Scope = Scope(Record::NONE);
}

impl Store {
    /// `scope, x:ty`, and `x` as a term.
    pub fn extend(&mut self, scope: Scope, hint: Hint, ty: Term) -> (Scope, Term) {
        let level = Level(self.depth(scope).0 + 1);
        let inner = Scope(self.record(hint.0, level.0, [scope.0], &[ty]));
        (inner, self.atom(Head::Parameter(level)))
    }

    /// The level of the innermost parameter.
    #[inline]
    pub fn depth(&self, scope: Scope) -> Level {
        Level(self.number(scope.0))
    }

    /// The scope without its innermost parameter.
    pub fn outer(&self, scope: Scope) -> Scope {
        Scope(self.link(scope.0, 0))
    }

    /// The name and type of the innermost parameter.
    pub fn innermost(&self, scope: Scope) -> (Hint, Term) {
        (Hint(self.label(scope.0)), self.terms(scope.0, 1)[0])
    }

    /// The prefix of `scope` that ends with the parameter at `level`.
    pub fn prefix(&self, mut scope: Scope, level: Level) -> Scope {
        while self.depth(scope) > level {
            scope = self.outer(scope);
        }
        scope
    }

    /// `[x1] … [xn] body`, for the parameters that `inner` has beyond its prefix `outer`.
    pub fn lambda_over(&mut self, outer: Scope, mut inner: Scope, body: Term) -> Term {
        if inner == outer {
            return body;
        }
        let mut term = self.abstract_parameters(outer, self.depth(inner), body);
        while self.depth(inner) > self.depth(outer) {
            term = self.lambda(self.innermost(inner).0, term);
            inner = self.outer(inner);
        }
        term
    }

    /// `{x1:A1} … {xn:An} body`, for all the parameters of `scope`.
    pub fn pi_over_all(&mut self, mut scope: Scope, mut body: Term) -> Term {
        while scope != Scope::EMPTY {
            (body, scope) = (self.pi_over(scope, body), self.outer(scope));
        }
        body
    }

    /// `{x:A} body`, for the innermost parameter of `scope`.
    pub fn pi_over(&mut self, scope: Scope, body: Term) -> Term {
        let (hint, ty) = self.innermost(scope);
        let body = self.abstract_parameters(self.outer(scope), self.depth(scope), body);
        self.pi(hint, ty, body)
    }
}
