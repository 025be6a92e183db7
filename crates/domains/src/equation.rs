//! Equations between numbers or booleans: Gaussian elimination, one unknown at a time.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use treize_unify::{Head, Progress, Term, View};

use crate::Sort;
use crate::literal::whole;
use crate::polynomial::{Atom, Polynomial};
use crate::reading::Reading;

/// The greatest common divisor of the coefficients of the atoms, which must be whole.
pub(crate) fn content(sum: &Polynomial) -> BigInt {
    sum.varying()
        .fold(BigInt::zero(), |divisor, (_, coefficient)| {
            divisor.gcd(coefficient.numer())
        })
}

impl Reading<'_> {
    /// `sum = 0`.
    pub fn vanish(&mut self, mut sum: Polynomial) -> Progress {
        if let Some(constant) = sum.as_constant() {
            return if constant.is_zero() {
                Progress::Holds
            } else {
                Progress::Clash
            };
        }
        if self.sort == Sort::Integer {
            sum = sum.clone().scaled(&whole(content(&sum)).recip());
            if !sum.constant_part().is_integer() {
                return Progress::Clash;
            }
        }
        let pivots = self.pivots(&sum);
        let coefficient = |atom: Atom| &sum.0[&vec![atom]];
        let is_unit = |&atom: &Atom| self.sort != Sort::Integer || coefficient(atom).abs().is_one();
        if let Some(atom) = pivots.iter().copied().rfind(is_unit) {
            let value =
                Polynomial::atom(atom).minus(sum.clone().scaled(&coefficient(atom).recip()));
            let value = if self.sort == Sort::Boolean {
                value.boolean()
            } else {
                value
            };
            return Progress::Assign(vec![(self.atoms[atom], self.sum_term(&value))]);
        }
        match pivots
            .iter()
            .copied()
            .min_by_key(|&atom| coefficient(atom).abs())
        {
            Some(atom) if pivots.len() == sum.varying().count() => self.reduce(&sum, atom),
            _ if self
                .atoms
                .iter()
                .all(|&atom| self.store.metas(&[atom]).is_empty()) =>
            {
                Progress::Clash
            }
            _ => Progress::Blocked,
        }
    }

    /// The unknowns that occur once, and alone. Those that can see most come last.
    fn pivots(&mut self, sum: &Polynomial) -> Vec<Atom> {
        let mut pivots = Vec::new();
        for (monomial, _) in sum.varying() {
            let &[atom] = &monomial[..] else { continue };
            let term = self.atoms[atom];
            let View::Apply(Head::Meta(meta)) = self.store.view(term) else {
                continue;
            };
            let others = sum
                .varying()
                .map(|(other, _)| other)
                .filter(|&other| other != monomial)
                .flatten();
            let others: Vec<Term> = others.map(|&other| self.atoms[other]).collect();
            if self.store.is_pattern(meta, term) && !self.store.metas(&others).contains(&meta) {
                let reach =
                    self.store.depth(self.store.scope_of(meta)).0 as usize + self.store.arity(term);
                pivots.push((reach, atom));
            }
        }
        let furthest = pivots.iter().map(|&(reach, _)| reach).max();
        pivots
            .into_iter()
            .filter(|&(reach, _)| Some(reach) == furthest)
            .map(|(_, atom)| atom)
            .collect()
    }

    /// One round of Euclid's algorithm: a change of variable that shrinks the other coefficients.
    fn reduce(&mut self, sum: &Polynomial, atom: Atom) -> Progress {
        let Some(meta) = self.store.as_meta(self.atoms[atom]) else {
            return Progress::Blocked;
        };
        let fresh = self.store.meta(
            self.store.scope_of(meta),
            self.store.type_of_unknown(meta.into()),
        );
        self.atoms.push(fresh);
        let least = &sum.0[&vec![atom]];
        let others = sum.0.iter().filter(|(monomial, _)| **monomial != [atom]);
        let quotients: Polynomial = others
            .map(|(monomial, coefficient)| (monomial.clone(), (coefficient / least).floor()))
            .collect();
        let value = Polynomial::atom(self.atoms.len() - 1).minus(quotients);
        Progress::Assign(vec![(self.atoms[atom], self.sum_term(&value))])
    }
}
