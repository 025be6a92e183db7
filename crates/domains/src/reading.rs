//! From terms to normal forms, and back.

use hashbrown::HashMap;
use num_rational::BigRational;
use num_traits::{One, Signed};
use treize_unify::{Head, Store, Term, Terms, View, deeper, limits};

use crate::catalogue::Operator;
use crate::literal::Literal;
use crate::normal::{Normal, Piece};
use crate::polynomial::{Atom, Polynomial};
use crate::{Domains, Role, Sort};

/// Terms of one sort, and the atoms that they share.
pub(crate) struct Reading<'a> {
    pub domains: &'a Domains,
    pub store: &'a mut Store,
    pub sort: Sort,
    pub atoms: Vec<Term>,
    /// The terms that it has read, with the normal forms of those that it met again. So a DAG is
    /// read at most twice, and a long chain leaves no trail of large numbers.
    read: HashMap<Term, Option<Normal>>,
}

impl<'a> Reading<'a> {
    pub fn new(domains: &'a Domains, store: &'a mut Store, sort: Sort) -> Reading<'a> {
        Reading {
            domains,
            store,
            sort,
            atoms: Vec::new(),
            read: HashMap::new(),
        }
    }

    pub fn normal(&mut self, term: Term) -> Normal {
        limits::spend();
        let (term, View::Apply(Head::Defined(_))) = self.store.inspect(term) else {
            return self.read_anew(term);
        };
        let is_shared = match self.read.get(&term) {
            Some(Some(normal)) => return normal.clone(),
            met => met.is_some(),
        };
        let normal = self.read_anew(term);
        self.read.insert(term, is_shared.then(|| normal.clone()));
        normal
    }

    fn read_anew(&mut self, term: Term) -> Normal {
        let (term, view) = self.store.expose(term);
        let known = match view {
            View::Apply(Head::Constant(constant)) => {
                self.domains.literal(constant).and_then(Normal::literal)
            }
            View::Apply(Head::Defined(constant))
                if let Some((_, Role::Operator(operator))) = self.domains.role(constant) =>
            {
                let operands = Terms::from_slice(self.store.arguments(term)).into_iter();
                let mut stack = operands
                    .map(|operand| deeper(|| self.normal(operand)))
                    .collect();
                Normal::operate(self.sort, operator, &mut stack).and_then(|()| stack.pop())
            }
            _ => None,
        };
        known.unwrap_or_else(|| Normal::atom(self.sort, self.atom(term)))
    }

    fn atom(&mut self, term: Term) -> Atom {
        let store = &mut *self.store;
        let is_same = |&other: &Term| {
            other == term || store.as_meta(term).is_none() && store.equal(term, other)
        };
        self.atoms.iter().position(is_same).unwrap_or_else(|| {
            self.atoms.push(term);
            self.atoms.len() - 1
        })
    }

    /// The polynomial of a term whose sort is not that of strings.
    pub fn sum(&mut self, term: Term) -> Polynomial {
        match self.normal(term) {
            Normal::Sum(sum) => sum,
            Normal::Text(_) => unreachable!("the sort is numeric"),
        }
    }

    pub fn difference(&mut self, left: Term, right: Term) -> Polynomial {
        let difference = self.sum(left).minus(self.sum(right));
        if self.sort == Sort::Boolean {
            difference.boolean()
        } else {
            difference
        }
    }

    pub fn literal(&mut self, literal: Literal) -> Term {
        self.store
            .atom(Head::Constant(self.domains.intern(literal)))
    }

    pub fn number(&mut self, number: BigRational) -> Term {
        self.literal(Literal::Number(self.sort, number))
    }

    pub fn apply(&mut self, role: Role, arguments: &[Term]) -> Term {
        let head = self.store.head(self.domains.constant(self.sort, role));
        self.store.application(head, arguments)
    }

    fn operate(&mut self, operator: Operator, left: Option<Term>, right: Term) -> Term {
        left.map_or(right, |left| {
            self.apply(Role::Operator(operator), &[left, right])
        })
    }

    pub fn term(&mut self, normal: Normal) -> Term {
        match normal {
            Normal::Sum(sum) => self.sum_term(&sum),
            Normal::Text(pieces) => self.text_term(&pieces),
        }
    }

    /// The constant comes last.
    pub fn sum_term(&mut self, sum: &Polynomial) -> Term {
        let mut total = None;
        for (monomial, coefficient) in sum.varying().chain(sum.0.get_key_value(&Vec::new())) {
            let subtracts = total.is_some() && coefficient.is_negative();
            let factor = if subtracts {
                coefficient.abs()
            } else {
                coefficient.clone()
            };
            let factor = (monomial.is_empty() || !factor.is_one()).then(|| self.number(factor));
            let product = monomial.iter().fold(factor, |left, &atom| {
                Some(self.operate(Operator::Multiply, left, self.atoms[atom]))
            });
            let operator = if subtracts {
                Operator::Subtract
            } else {
                Operator::Add
            };
            total = product.map(|product| self.operate(operator, total, product));
        }
        total.unwrap_or_else(|| self.number(BigRational::default()))
    }

    pub fn text_term(&mut self, pieces: &[Piece]) -> Term {
        let are_characters = |left: &Piece, right: &Piece| {
            matches!((left, right), (Piece::Character(_), Piece::Character(_)))
        };
        let mut whole = None;
        for run in pieces.chunk_by(are_characters).rev() {
            let term = match run {
                &[Piece::Atom(atom)] => self.atoms[atom],
                _ => self.literal(Literal::Text(characters(run).unwrap_or_default())),
            };
            whole = Some(whole.map_or(term, |rest| {
                self.operate(Operator::Concatenate, Some(term), rest)
            }));
        }
        whole.unwrap_or_else(|| self.literal(Literal::Text(String::new())))
    }
}

/// The string that `pieces` are, if they hold no atom.
pub(crate) fn characters(pieces: &[Piece]) -> Option<String> {
    let character = |piece: &Piece| match *piece {
        Piece::Character(character) => Some(character),
        Piece::Atom(_) => None,
    };
    pieces.iter().map(character).collect()
}
