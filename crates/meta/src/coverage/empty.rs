//! Showing that a case has no instance, by splitting until every subcase clashes.
//!
//! This is sound for the reason that any split is: the variable is given, and its cases are
//! exhaustive. No pattern guides it, so it is bounded, and tried only on a case that would
//! otherwise be reported as missing.

use treize_unify::{Meta, deeper, limits};

use super::split::Case;
use super::{Coverage, Stop};
use crate::call::arity;

/// How many splits in a row it tries.
const DEEPEST: usize = 4;
/// How many subcases it looks at, for one case.
const MOST_SUBCASES: usize = 2_000;

impl<'a> Coverage<'_, 'a> {
    pub(super) fn is_empty(&mut self) -> Result<bool, Stop> {
        let mut subcases_left = MOST_SUBCASES;
        for depth in 1..=DEEPEST {
            if self.is_empty_within(depth, &mut subcases_left)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_empty_within(&mut self, depth: usize, subcases_left: &mut usize) -> Result<bool, Stop> {
        let Some(left) = subcases_left.checked_sub(1) else {
            return Ok(false);
        };
        *subcases_left = left;
        limits::poll();
        let mut variables = self.variables(&[self.goal])?;
        if !self.contract(&mut variables)? {
            return Ok(true);
        }
        if depth == 0 {
            return Ok(false);
        }
        'splits: for (variable, cases) in self.promising_splits(&variables) {
            for case in cases {
                let empty = self.in_case(variable, case, |this| {
                    deeper(|| this.is_empty_within(depth - 1, subcases_left))
                });
                if empty.transpose()? == Some(false) {
                    continue 'splits;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// The splits that may lead to a clash, narrowest first. That takes an index, or an empty family.
    fn promising_splits(&mut self, variables: &[Meta]) -> Vec<(Meta, Vec<Case<'a>>)> {
        let mut splits = Vec::new();
        for variable in self.given(variables) {
            let ty = self.checker.store.type_of_unknown(variable.into());
            if self.is_splittable(variable)
                && (arity(self.checker.store, self.family_of(variable)) > 0
                    || !self.checker.is_inhabited(ty))
                && let Ok(cases) = self.cases_of(variable)
            {
                splits.push((variable, cases));
            }
        }
        splits.sort_by_key(|(_, cases)| cases.len());
        splits
    }
}
