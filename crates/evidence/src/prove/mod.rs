//! Finding the program for one theorem.

mod calls;
mod inhabit;
mod matching;
mod prover;
mod refine;
mod rule;
mod sizes;
mod total;
mod unique;
mod worlds;

use treize_certificate::{Checker, Claim, Proof, TheoremId};
use treize_meta::SplitOrder;

use self::prover::Prover;
use crate::plan::Plan;

pub(crate) use prover::Failure;
pub(crate) use worlds::divisions;

/// A proof that has yet to be checked.
pub(crate) struct Draft {
    pub proof: Proof,
    /// The bounds that it claims without a reason, by position. The checker refuses it unless
    /// there are none.
    pub unproved_bounds: Vec<usize>,
}

pub(crate) fn prove(checker: &Checker, plan: &Plan, theorem: TheoremId) -> Result<Draft, Failure> {
    let attempt = |order| draft(Prover::new(checker, plan, theorem, order)?);
    attempt(SplitOrder::Frugal).or_else(|_| attempt(SplitOrder::LastFirst))
}

fn draft(mut prover: Prover) -> Result<Draft, Failure> {
    let body = match prover.case.statement.claim {
        Claim::Total => prover.totality()?,
        Claim::Unique => prover.uniqueness()?,
    };
    Ok(Draft {
        proof: Proof {
            lemmas: prover.lemmas,
            body,
        },
        unproved_bounds: prover.unproved_bounds,
    })
}
