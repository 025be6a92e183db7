//! What has been claimed, as plain data, for those who would prove it again.

use std::sync::Arc;

use treize_syntax::{Order, Polarity, Relation};
use treize_unify::Constant;

use crate::Theory;
use crate::obligation::{Obligation, Property};

/// That a family is total, or has unique outputs.
#[derive(Clone)]
pub struct Claimed {
    /// The family.
    pub family: Constant,
    /// Which of the two is claimed.
    pub is_total: bool,
    /// Of all its arguments.
    pub mode: Arc<[Polarity]>,
    /// The arguments of its induction, most significant first. Whatever goes down in a simultaneous
    /// order goes down in this one too.
    pub order: Vec<usize>,
    /// Where it stands in its directive.
    pub place: usize,
}

impl Theory {
    /// The totality or the uniqueness that `obligation` is of, just after it was stated.
    pub fn claimed(&self, obligation: &Obligation) -> Option<Claimed> {
        let (family, facts) = (obligation.family, self.facts(obligation.family));
        let (mode, member) = match &obligation.property {
            Property::Total(group) => (&facts.mode, Some(&group.members[&family])),
            Property::Unique => (&facts.unique, None),
            _ => return None,
        };
        Some(Claimed {
            family,
            is_total: member.is_some(),
            mode: mode.clone()?,
            order: member
                .map(|member| arguments(&member.order))
                .unwrap_or_default(),
            place: member.map_or(0, |member| member.place),
        })
    }

    /// The blocks of `family`, if it has worlds: for each, a hidden family whose kind has its
    /// binders, and how many of those are `some`. A variable that no declaration needs is left out.
    pub fn schemas(&self, family: Constant) -> Option<Vec<(Constant, usize)>> {
        let blocks = self.facts(family).worlds.as_ref()?.iter();
        Some(
            blocks
                .map(|block| {
                    (
                        block.essence,
                        block.needed.iter().filter(|&&is_needed| is_needed).count(),
                    )
                })
                .collect(),
        )
    }

    /// What the `%reduces` of `family` say of single arguments: the smaller, whether it is strictly
    /// so, and the larger.
    pub fn bounds(&self, family: Constant) -> Vec<(usize, bool, usize)> {
        let mut bounds = Vec::new();
        for reduction in &self.facts(family).reductions {
            add_bounds(
                &reduction.left,
                reduction.relation,
                &reduction.right,
                &mut bounds,
            );
        }
        bounds
    }
}

fn arguments(order: &Order<usize>) -> Vec<usize> {
    match order {
        Order::Argument(position) => vec![*position],
        Order::Lexicographic(parts) | Order::Simultaneous(parts) => {
            parts.iter().flat_map(arguments).collect()
        }
    }
}

fn add_bounds(
    left: &Order<usize>,
    relation: Relation,
    right: &Order<usize>,
    bounds: &mut Vec<(usize, bool, usize)>,
) {
    let (parts, others, known) = match (left, right) {
        (&Order::Argument(small), &Order::Argument(large)) => {
            bounds.push((small, relation == Relation::Less, large));
            return bounds.extend((relation == Relation::Equal).then_some((large, false, small)));
        }
        (Order::Lexicographic(parts), Order::Lexicographic(others))
            if relation != Relation::Equal =>
        {
            (parts, others, 1)
        }
        (Order::Lexicographic(parts), Order::Lexicographic(others))
        | (Order::Simultaneous(parts), Order::Simultaneous(others)) => (parts, others, parts.len()),
        _ => return,
    };
    let relation = match relation {
        Relation::Less if parts.len() > 1 => Relation::LessOrEqual,
        _ => relation,
    };
    for (left, right) in parts.iter().zip(others).take(known) {
        add_bounds(left, relation, right, bounds);
    }
}
