//! Errors of the first pass, put off so that the second can report them with whole types.
//!
//! The second pass checks each subterm before it uses it, and stops at the first misfit that it
//! meets. So it never normalises a term that is not simply typed.

use treize_syntax::{Expr, Problem};
use treize_unify::Term;

use crate::Elaborator;

/// A subterm whose shape does not suit its place.
pub(crate) struct Misfit {
    expr: Expr,
    shape: Term,
    /// What to report if the second pass cannot get there.
    problem: Problem,
}

impl Elaborator<'_> {
    /// Lets the first pass go on, since the types of variables may come from what follows.
    pub(crate) fn put_off(
        &mut self,
        expr: Expr,
        shape: Term,
        problem: Problem,
    ) -> Result<(), Problem> {
        const WORTH_KEEPING: usize = 16;
        if self.misfits.len() == WORTH_KEEPING {
            return Err(problem);
        }
        self.blamed = None;
        self.misfits.push(Misfit {
            expr,
            shape,
            problem,
        });
        Ok(())
    }

    /// Fails if `expr`, which is to have the type `expected`, is a misfit.
    #[inline]
    pub(crate) fn require_fit(&mut self, expr: Expr, expected: Term) -> Result<(), Problem> {
        let Some(misfit) = self.misfits.iter().find(|misfit| misfit.expr == expr) else {
            return Ok(());
        };
        let shape = misfit.shape;
        let found = match self.infer(expr) {
            Ok(typed) => typed.classifier,
            Err(inner) if self.blamed.is_some() => return Err(inner),
            Err(_) => self.padded(shape),
        };
        Err(self.shape_mismatch(expr, expected, found))
    }

    /// The first error that was put off, if any was.
    pub(crate) fn first_misfit(&mut self) -> Option<Problem> {
        let misfit = self.misfits.first()?;
        self.blamed = Some(misfit.expr);
        Some(misfit.problem.clone())
    }
}
