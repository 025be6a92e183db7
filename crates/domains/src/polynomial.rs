//! Polynomials with rational coefficients, in a form that is unique.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::literal::whole;

/// A term that is no operation and no literal, by number.
pub(crate) type Atom = usize;

/// A product of atoms, ascending. The empty one is 1.
pub(crate) type Monomial = Vec<Atom>;

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(pub BTreeMap<Monomial, BigRational>);

impl Polynomial {
    pub fn constant(number: BigRational) -> Polynomial {
        Polynomial::from_iter([(Vec::new(), number)])
    }

    pub fn atom(atom: Atom) -> Polynomial {
        Polynomial::from_iter([(vec![atom], BigRational::one())])
    }

    pub fn constant_part(&self) -> BigRational {
        self.0.get(&Monomial::new()).cloned().unwrap_or_default()
    }

    pub fn as_constant(&self) -> Option<BigRational> {
        self.0
            .keys()
            .all(Vec::is_empty)
            .then(|| self.constant_part())
    }

    /// The monomials that have an atom.
    pub fn varying(&self) -> impl Iterator<Item = (&Monomial, &BigRational)> {
        self.0.iter().filter(|(monomial, _)| !monomial.is_empty())
    }

    pub fn plus(self, other: Polynomial) -> Polynomial {
        self.0.into_iter().chain(other.0).collect()
    }

    pub fn minus(self, other: Polynomial) -> Polynomial {
        self.plus(other.scaled(&whole(-1)))
    }

    pub fn scaled(self, factor: &BigRational) -> Polynomial {
        self.0
            .into_iter()
            .map(|(monomial, coefficient)| (monomial, coefficient * factor))
            .collect()
    }

    pub fn times(&self, other: &Polynomial) -> Polynomial {
        let products = self
            .0
            .iter()
            .flat_map(|left| other.0.iter().map(move |right| (left, right)));
        let product = |(left, right): ((&Monomial, &BigRational), (&Monomial, &BigRational))| {
            let mut monomial = [&left.0[..], &right.0[..]].concat();
            monomial.sort_unstable();
            (monomial, left.1 * right.1)
        };
        products.map(product).collect()
    }

    /// In the boolean ring, `x·x = x` and `x + x = 0`.
    pub fn boolean(self) -> Polynomial {
        let idempotent = self.0.into_iter().map(|(mut monomial, coefficient)| {
            monomial.dedup();
            (monomial, coefficient)
        });
        let odd = Polynomial::from_iter(idempotent)
            .0
            .into_iter()
            .filter(|(_, coefficient)| coefficient.numer().bit(0));
        odd.map(|(monomial, _)| (monomial, BigRational::one()))
            .collect()
    }
}

impl FromIterator<(Monomial, BigRational)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, BigRational)>>(terms: I) -> Polynomial {
        let mut sum = BTreeMap::<Monomial, BigRational>::new();
        for (monomial, coefficient) in terms {
            match sum.get_mut(&monomial) {
                Some(earlier) => *earlier += coefficient,
                None => drop(sum.insert(monomial, coefficient)),
            }
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Polynomial(sum)
    }
}
