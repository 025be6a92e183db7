//! Goals `M > N` and `M >= N`. One is proved once its two sides differ by a number. Until then it
//! waits, and all that wait must be satisfiable together.

use num_rational::BigRational;
use num_traits::Zero;
use treize_unify::{Progress, Term, limits};

use crate::catalogue::Relation;
use crate::equation::content;
use crate::literal::{Literal, whole};
use crate::polynomial::Polynomial;
use crate::reading::Reading;
use crate::simplex::{self, Bound};
use crate::{Role, Sort};

/// Branch and bound need not end, so past this many branches the constraints just stay.
const MOST_BRANCHES: u32 = 200;

impl Reading<'_> {
    /// `proof : left relation right`.
    pub fn compare(
        &mut self,
        proof: Term,
        relation: Relation,
        [left, right]: [Term; 2],
    ) -> Progress {
        if !self.store.is_typed()
            && let Some(left) = self.domains.small(self.store, left)
            && let Some(right) = self.domains.small(self.store, right)
        {
            let holds = left > right || left == right && relation == Relation::AtLeast;
            return if holds {
                Progress::Holds
            } else {
                Progress::Clash
            };
        }
        let sum = self.difference(left, right);
        let Some(margin) = sum.as_constant() else {
            return Progress::Blocked;
        };
        let Some(fact) = Literal::fact(self.sort, relation, margin.clone(), BigRational::zero())
        else {
            return Progress::Clash;
        };
        if !self.store.is_typed() {
            return Progress::Holds;
        }
        let [size, zero] = [margin.clone(), BigRational::zero()].map(|value| self.number(value));
        // Over the rationals only `0>=0` is primitive.
        let mut term =
            match Literal::fact(self.sort, Relation::Greater, margin, BigRational::zero()) {
                Some(strict) if self.sort == Sort::Rational && relation == Relation::AtLeast => {
                    let strict = self.literal(strict);
                    self.apply(Role::Weaken, &[size, zero, strict])
                }
                _ => self.literal(fact),
            };
        if self.sum(right) != Polynomial::default() {
            term = self.apply(Role::Shift(relation), &[size, zero, right, term]);
        }
        Progress::Assign(vec![(proof, term)])
    }

    /// Fails if the waiting inequalities contradict each other, and solves an equation they imply.
    pub fn settle(&mut self, waiting: &[(Relation, [Term; 2])]) -> Progress {
        let mut bounds: Vec<Bound> = waiting
            .iter()
            .map(|&(relation, sides)| self.bound(relation, sides))
            .collect();
        let mut poll = limits::spend;
        let strict: Vec<Bound> = bounds
            .iter()
            .map(|bound| Bound {
                strict: true,
                ..bound.clone()
            })
            .collect();
        let is_roomy = simplex::solve(&strict, &mut poll).is_some();
        let is_possible = match self.sort {
            Sort::Integer => simplex::may_be_whole(&mut bounds, &mut { MOST_BRANCHES }, &mut poll),
            _ => is_roomy || simplex::solve(&bounds, &mut poll).is_some(),
        };
        if !is_possible {
            return Progress::Clash;
        }
        if is_roomy {
            return Progress::Holds;
        }
        for at in 0..bounds.len() {
            let was_strict = std::mem::replace(&mut bounds[at].strict, true);
            let is_tight = !was_strict && simplex::solve(&bounds, &mut limits::spend).is_none();
            bounds[at].strict = was_strict;
            if is_tight
                && let progress @ (Progress::Assign(_) | Progress::Clash) =
                    self.vanish(bounds[at].sum.clone())
            {
                return progress;
            }
        }
        Progress::Holds
    }

    /// Over the integers, `2x + 1 >= 0` is tightened to `x >= 0`.
    fn bound(&mut self, relation: Relation, [left, right]: [Term; 2]) -> Bound {
        let mut sum = self.difference(left, right);
        if self.sort == Sort::Integer && sum.as_constant().is_none() {
            sum = sum.clone().scaled(&whole(content(&sum)).recip());
            let constant = sum.constant_part();
            sum = sum.plus(Polynomial::constant(constant.floor() - constant));
        }
        Bound {
            sum,
            strict: relation == Relation::Greater,
        }
    }
}
