//! Choosing how to list the missing cases, once it is settled that some are missing.

use treize_syntax::Order;

use super::matching::Pattern;
use super::{Coverage, Stop};
use crate::call::arity;

/// An analysis of more cases than these is not repeated for the sake of a shorter list.
const WORTH_REPEATING: usize = 2_000;

impl Coverage<'_, '_> {
    /// After an analysis that failed with `stop`, tries others. A proof with no case yet starts from
    /// its induction argument, or else from a derivation. Otherwise each input is split first in turn, and the shortest list
    /// wins. Gives the `stop` of the analysis whose cases are kept.
    pub(super) fn present(&mut self, mut stop: Option<Stop>, patterns: &[Pattern]) -> Option<Stop> {
        let implicit = self.checker.notation.implicit(self.family);
        let mut inputs = self.matched.clone();
        let ordered = self.ordered_argument();
        inputs.retain(|&input| input >= implicit || Some(input) == ordered);
        inputs.sort_by_cached_key(|&input| (Some(input) != ordered, !self.is_derivation(input)));
        if patterns.is_empty() {
            inputs.truncate(1);
        } else if self.cases > WORTH_REPEATING || self.missing.len() < 2 {
            inputs.clear();
        }
        for input in inputs {
            let before = std::mem::take(&mut self.missing);
            match self.analyse_from(Some(input), patterns) {
                Err(Some(Stop::Endless)) | Ok(()) => self.missing = before,
                Err(new) if patterns.is_empty() || self.missing.len() < before.len() => stop = new,
                Err(_) => self.missing = before,
            }
        }
        stop
    }

    /// Whether the argument at `position` has a family with indices, and can be split.
    fn is_derivation(&mut self, position: usize) -> bool {
        let argument = self.checker.store.argument(self.goal, position);
        let variable = self.checker.as_variable(argument);
        variable.is_some_and(|variable| {
            arity(self.checker.store, self.family_of(variable)) > 0
                && self.is_splittable(variable)
                && self.cases_of(variable).is_ok()
        })
    }

    /// The first argument in the order of the family's `%terminates` or `%total`.
    fn ordered_argument(&self) -> Option<usize> {
        let group = self
            .checker
            .theory
            .facts(self.family)
            .termination
            .as_ref()?;
        first_argument(&group.members.get(&self.family)?.order)
    }
}

fn first_argument(order: &Order<usize>) -> Option<usize> {
    match order {
        Order::Argument(position) => Some(*position),
        Order::Lexicographic(parts) | Order::Simultaneous(parts) => {
            parts.iter().find_map(first_argument)
        }
    }
}
