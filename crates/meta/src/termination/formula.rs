//! Comparisons of measures, as formulas over comparisons of objects.

use treize_syntax::{Order, Relation};
use treize_unify::deeper;

use super::context::Object;
use super::subterm::Prover;

/// `left relation right`.
#[derive(Clone)]
pub(super) struct Comparison {
    pub left: Order<Object>,
    pub relation: Relation,
    pub right: Order<Object>,
}

#[derive(Clone)]
pub(super) enum Formula {
    Atom(Object, Relation, Object),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub const FALSE: Formula = Formula::Any(Vec::new());
}

impl Prover<'_, '_> {
    /// What `left relation right` means. Measures of different forms are not related.
    pub fn meaning(
        &mut self,
        left: &Order<Object>,
        relation: Relation,
        right: &Order<Object>,
    ) -> Formula {
        match (left, right) {
            _ if !self.spend() => Formula::FALSE,
            (Order::Argument(left), Order::Argument(right)) => {
                Formula::Atom(*left, relation, *right)
            }
            (Order::Lexicographic(left), Order::Lexicographic(right))
                if left.len() == right.len() =>
            {
                deeper(|| self.lexicographic(left, relation, right))
            }
            (Order::Simultaneous(left), Order::Simultaneous(right))
                if left.len() == right.len() =>
            {
                deeper(|| self.simultaneous(left, relation, right))
            }
            _ => Formula::FALSE,
        }
    }

    /// The first part that differs decides.
    fn lexicographic(
        &mut self,
        left: &[Order<Object>],
        relation: Relation,
        right: &[Order<Object>],
    ) -> Formula {
        let tie = match relation {
            Relation::Equal => return Formula::All(self.each(left, relation, right)),
            Relation::LessOrEqual => Formula::All(Vec::new()),
            Relation::Less => Formula::FALSE,
        };
        left.iter()
            .zip(right)
            .rev()
            .fold(tie, |rest, (left, right)| {
                let later = Formula::All(vec![self.meaning(left, Relation::Equal, right), rest]);
                Formula::Any(vec![self.meaning(left, Relation::Less, right), later])
            })
    }

    /// No part grows, and for `<` one shrinks.
    fn simultaneous(
        &mut self,
        left: &[Order<Object>],
        relation: Relation,
        right: &[Order<Object>],
    ) -> Formula {
        if relation != Relation::Less {
            return Formula::All(self.each(left, relation, right));
        }
        let mut parts = self.each(left, Relation::LessOrEqual, right);
        parts.push(Formula::Any(self.each(left, Relation::Less, right)));
        Formula::All(parts)
    }

    fn each(
        &mut self,
        left: &[Order<Object>],
        relation: Relation,
        right: &[Order<Object>],
    ) -> Vec<Formula> {
        left.iter()
            .zip(right)
            .map(|(left, right)| self.meaning(left, relation, right))
            .collect()
    }
}
