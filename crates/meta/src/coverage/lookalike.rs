//! A rule that reads as if it covered a missing case.
//!
//! Reconstruction makes a rule as narrow as its types demand, and says nothing. The slip is then
//! in a rule that is there, and the difference is in arguments that nobody wrote.

use hashbrown::HashMap;
use treize_signature::Notation;
use treize_unify::{Constant, Head, Store, Term, View, deeper};

use super::Coverage;
use super::matching::Pattern;
use crate::checker::Aside;

/// An implicit argument of a constant.
#[derive(Copy, Clone)]
struct Place {
    owner: Constant,
    position: usize,
}

/// What a pattern asks for, and the case does not have.
enum Demand {
    Constant(Place, Constant),
    Same(Place, Place),
    Other,
}

/// A walk down a case and a pattern together.
struct Comparison<'a> {
    store: &'a mut Store,
    notation: &'a Notation,
    with_implicit: bool,
    /// What each variable of the pattern first faced, and within which implicit argument.
    faced: HashMap<u32, (Term, Option<Place>)>,
}

impl Comparison<'_> {
    /// Written arguments go first, so that a demand is put down to the innermost constant.
    fn arguments(
        &mut self,
        owner: Constant,
        positions: &[usize],
        [case, pattern]: [Term; 2],
        depth: u32,
        within: Option<Place>,
    ) -> Result<(), Demand> {
        let implicit = self.notation.implicit(owner);
        let (hidden, written) =
            positions.split_at(positions.partition_point(|&position| position < implicit));
        let hidden = if self.with_implicit { hidden } else { &[] };
        written.iter().chain(hidden).try_for_each(|&position| {
            let pair = [case, pattern].map(|atom| self.store.argument(atom, position));
            let within = within.or((position < implicit).then_some(Place { owner, position }));
            deeper(|| self.terms(pair, depth, within))
        })
    }

    fn terms(&mut self, pair: [Term; 2], depth: u32, within: Option<Place>) -> Result<(), Demand> {
        let [(case, found), (pattern, wanted)] = pair.map(|term| self.store.inspect(term));
        let is_operation = |term| self.store.operands(term).is_some();
        match (found, wanted) {
            (_, View::Apply(Head::Bound(index))) if index >= depth => {
                // Under a binder, two terms are not in one scope to be compared.
                if depth > 0 || self.store.arity(pattern) > 0 {
                    return Ok(());
                }
                let (first, earlier) = *self.faced.entry(index).or_insert((case, within));
                match earlier.zip(within) {
                    _ if self.store.equal(first, case) => Ok(()),
                    Some((one, other)) => Err(Demand::Same(one, other)),
                    None => Err(Demand::Other),
                }
            }
            _ if is_operation(case) || is_operation(pattern) => Err(Demand::Other),
            (View::Lambda(..), _) | (_, View::Lambda(..)) => {
                let bodies = [case, pattern].map(|function| self.store.eta_body(function));
                deeper(|| self.terms(bodies, depth + 1, within))
            }
            (View::Apply(Head::Defined(_)), _) | (_, View::Apply(Head::Defined(_))) => {
                let pair = [case, pattern].map(|term| self.store.unfold(term).unwrap_or(term));
                deeper(|| self.terms(pair, depth, within))
            }
            (View::Apply(one), View::Apply(Head::Constant(owner))) => {
                if one != Head::Constant(owner) {
                    return Err(
                        within.map_or(Demand::Other, |constant| Demand::Constant(constant, owner))
                    );
                }
                let positions = Vec::from_iter(0..self.store.arity(pattern));
                self.arguments(owner, &positions, [case, pattern], depth, within)
            }
            (View::Apply(one), View::Apply(other)) if one == other => Ok(()),
            _ => Err(Demand::Other),
        }
    }
}

impl Coverage<'_, '_> {
    /// The rule that has the present case as written, if there is just one.
    pub(super) fn lookalike(&mut self) -> Option<Aside> {
        let rules = self.checker.theory.rules(self.family).iter().copied();
        let [rule] = Vec::from_iter(rules.filter(|&rule| self.compare(rule, false).is_ok()))[..]
        else {
            return None;
        };
        let demand = match self.compare(rule, true) {
            Err(Demand::Constant(place, constant)) => format!(
                "\n  it needs `{}` in {}",
                self.checker.name(constant),
                self.describe(place)
            ),
            Err(Demand::Same(one, other)) => format!(
                "\n  it ties {} to {}",
                self.describe(one),
                self.describe(other)
            ),
            Err(Demand::Other) | Ok(()) => String::new(),
        };
        let remark = format!("looks like such a case, but its types make it narrower{demand}");
        Some(Aside { rule, remark })
    }

    fn compare(&mut self, rule: Constant, with_implicit: bool) -> Result<(), Demand> {
        let store = &mut *self.checker.store;
        let pattern = Pattern::of_clause(store, store.entry(rule).classifier).atom;
        let mut comparison = Comparison {
            store,
            notation: self.checker.notation,
            with_implicit,
            faced: HashMap::new(),
        };
        comparison.arguments(self.family, &self.matched, [self.atom, pattern], 0, None)
    }

    fn describe(&self, Place { owner, position }: Place) -> String {
        let store = &*self.checker.store;
        let binder = |ty| match store.view(ty) {
            View::Pi(hint, _, rest) => Some((hint, rest)),
            _ => None,
        };
        let first = binder(store.entry(owner).classifier);
        let name = std::iter::successors(first, |&(_, rest)| binder(rest))
            .nth(position)
            .and_then(|(hint, _)| self.checker.notation.text(hint));
        let owner = self.checker.name(owner);
        match name {
            Some(name) => format!("the `{name}` of `{owner}`"),
            None => format!("an implicit argument of `{owner}`"),
        }
    }
}
