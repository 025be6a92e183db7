//! Whether linear inequalities have a solution: the simplex method of Dutertre and de Moura
//! (2006), with Bland's rule, and branch and bound for integers.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::literal::whole;
use crate::polynomial::{Monomial, Polynomial};

/// `sum > 0` or `sum >= 0`. Each monomial is taken for a variable of its own.
#[derive(Clone)]
pub(crate) struct Bound {
    pub sum: Polynomial,
    pub strict: bool,
}

/// `a + bδ`, for a positive `δ` smaller than anything that matters.
type Value = (BigRational, BigRational);

/// A variable is a monomial, or the varying part of a bound.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Variable<'a> {
    Free(&'a Monomial),
    Slack(usize),
}

/// A solution, with strict bounds met only in the limit. `poll` is called for each pivot.
pub(crate) fn solve(
    bounds: &[Bound],
    poll: &mut dyn FnMut(),
) -> Option<BTreeMap<Monomial, BigRational>> {
    let lower = |variable: &Variable| match *variable {
        Variable::Slack(at) => Some((
            -bounds[at].sum.constant_part(),
            whole(u8::from(bounds[at].strict)),
        )),
        Variable::Free(_) => None,
    };
    // Each basic variable, as a combination of the others. One that has no value yet is 0.
    let mut rows: BTreeMap<Variable, BTreeMap<Variable, BigRational>> = (bounds.iter().enumerate())
        .map(|(at, bound)| {
            (
                Variable::Slack(at),
                bound
                    .sum
                    .varying()
                    .map(|(monomial, by)| (Variable::Free(monomial), by.clone()))
                    .collect(),
            )
        })
        .collect();
    let mut values = BTreeMap::<Variable, Value>::new();
    loop {
        poll();
        let value_of = |row: &BTreeMap<Variable, BigRational>| {
            let terms = row
                .iter()
                .filter_map(|(variable, by)| Some((values.get(variable)?, by)));
            terms.fold(Value::default(), |sum, (value, by)| {
                (sum.0 + &value.0 * by, sum.1 + &value.1 * by)
            })
        };
        let violated = rows.iter().find_map(|(basic, row)| {
            Some((
                basic.clone(),
                lower(basic).filter(|bound| value_of(row) < *bound)?,
            ))
        });
        let Some((leaving, bound)) = violated else {
            let free = rows.iter().filter_map(|(basic, row)| match *basic {
                Variable::Free(monomial) => Some((monomial.clone(), value_of(row).0)),
                Variable::Slack(_) => None,
            });
            return Some(free.collect());
        };
        // A slack that is not basic sits at its bound, and so can only rise.
        let mut row = rows.remove(&leaving)?;
        let entering = row
            .iter()
            .find(|(variable, by)| matches!(variable, Variable::Free(_)) || by.is_positive())?
            .0
            .clone();
        let pivot = row.remove(&entering)?.recip();
        row.values_mut().for_each(|by| *by *= -&pivot);
        row.insert(leaving.clone(), pivot);
        for other in rows.values_mut() {
            let Some(factor) = other.remove(&entering) else {
                continue;
            };
            for (variable, by) in &row {
                *other.entry(variable.clone()).or_default() += by * &factor;
            }
            other.retain(|_, by| !by.is_zero());
        }
        values.remove(&entering);
        values.insert(leaving, bound);
        rows.insert(entering, row);
    }
}

/// False only if there is surely no solution in integers. Each branch takes one from `budget`.
pub(crate) fn may_be_whole(
    bounds: &mut Vec<Bound>,
    budget: &mut u32,
    poll: &mut dyn FnMut(),
) -> bool {
    let Some(solution) = solve(bounds, poll) else {
        return false;
    };
    let Some((monomial, value)) = solution.into_iter().find(|(_, value)| !value.is_integer())
    else {
        return true;
    };
    let Some(left) = budget.checked_sub(1) else {
        return true;
    };
    *budget = left;
    let variable = Polynomial::from_iter([(monomial, whole(1))]);
    let below = Polynomial::constant(value.floor()).minus(variable.clone());
    [below, variable.minus(Polynomial::constant(value.ceil()))]
        .into_iter()
        .any(|sum| {
            bounds.push(Bound { sum, strict: false });
            let possible = may_be_whole(bounds, budget, poll);
            bounds.pop();
            possible
        })
}
