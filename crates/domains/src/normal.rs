//! Normal forms: two expressions are equal for all values of their atoms if theirs are the same.
//! The kernel trusts what is said here.

use crate::Sort;
use crate::catalogue::Operator;
use crate::literal::{Literal, whole};
use crate::polynomial::{Atom, Polynomial};

/// A part of a string.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(crate) enum Piece {
    Character(char),
    Atom(Atom),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Normal {
    Sum(Polynomial),
    Text(Vec<Piece>),
}

impl Normal {
    pub fn atom(sort: Sort, atom: Atom) -> Normal {
        match sort {
            Sort::String => Normal::Text(vec![Piece::Atom(atom)]),
            _ => Normal::Sum(Polynomial::atom(atom)),
        }
    }

    pub fn literal(literal: Literal) -> Option<Normal> {
        match literal {
            Literal::Number(_, number) => Some(Normal::Sum(Polynomial::constant(number))),
            Literal::Text(text) => Some(Normal::Text(text.chars().map(Piece::Character).collect())),
            Literal::Fact(..) => None,
        }
    }

    /// Replaces the operands on top of `stack` by the result. `None` if they are of another sort.
    pub fn operate(sort: Sort, operator: Operator, stack: &mut Vec<Normal>) -> Option<()> {
        let last = stack.pop()?;
        let first = if operator.operands() == 2 {
            Some(stack.pop()?)
        } else {
            None
        };
        let one = Polynomial::constant(whole(1));
        let sum = match (operator, first, last) {
            (Operator::Concatenate, Some(Normal::Text(left)), Normal::Text(right)) => {
                stack.push(Normal::Text([left, right].concat()));
                return Some(());
            }
            (Operator::Negate, None, Normal::Sum(only)) => only.scaled(&whole(-1)),
            (Operator::Not, None, Normal::Sum(only)) => one.plus(only),
            (_, Some(Normal::Sum(left)), Normal::Sum(right)) => match operator {
                Operator::Add => left.plus(right),
                Operator::Subtract => left.minus(right),
                Operator::Multiply => left.times(&right),
                Operator::Or => left.times(&right).plus(left).plus(right),
                Operator::Implies => left.times(&right).plus(left).plus(one),
                Operator::Iff => left.plus(right).plus(one),
                Operator::Negate | Operator::Not | Operator::Concatenate => return None,
            },
            _ => return None,
        };
        stack.push(Normal::Sum(if sort == Sort::Boolean {
            sum.boolean()
        } else {
            sum
        }));
        Some(())
    }
}
