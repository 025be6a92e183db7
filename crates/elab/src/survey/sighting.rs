//! What the second pass finds out about each subterm, when it is asked to keep that.

use treize_syntax::Expr;
use treize_unify::{Hint, Scope, Term};

use crate::Elaborator;

pub(crate) struct Sighting {
    pub expr: Expr,
    pub scope: Scope,
    pub seen: Seen,
}

pub(crate) enum Seen {
    /// It has this type or kind.
    Classifier(Term),
    /// It is a `_` or a hole, and stands for this.
    Value(Term),
    /// It is the type of a binder, which is this.
    Binder(Term),
    /// It is a constant, whose next implicit argument is this.
    Implicit(Hint, Term),
    /// It is a constant.
    Constant,
}

impl Elaborator<'_> {
    #[inline]
    pub(crate) fn sight(&mut self, expr: Expr, seen: Seen) {
        if let Some(sightings) = &mut self.sightings {
            let scope = self.scope;
            sightings.push(Sighting { expr, scope, seen });
        }
    }
}
