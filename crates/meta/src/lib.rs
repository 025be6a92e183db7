//! Internal to treize: the checkers of metatheorems.
//!
//! A directive is first [stated](Theory::state), which records its claim and yields
//! [`Obligation`]s, and then those are [checked](Theory::check). The two are apart so that mutual
//! theorems can assume each other, and so that a claim can be taken on trust.
//!
//! The kernel does not vouch for these checks. Where one cannot tell, it rejects.

mod admit;
mod assertion;
mod block;
mod call;
mod checker;
mod claimed;
mod clause;
mod coverage;
mod fault;
mod frozen;
mod holes;
mod mode;
mod obligation;
mod rule;
mod statement;
mod subordination;
mod termination;
mod theory;
mod total;
mod unique;
mod worlds;

pub use block::{Block, Declaration};
pub use claimed::Claimed;
pub use coverage::{
    Alternative, Home, Lookalike, MissingCase, Narrow, SplitOrder, Splitter, Wanted,
};
pub use fault::{Advice, Culprit, Details, Fault, Related, Site, Step, Variable};
pub use obligation::Obligation;
pub use theory::{News, Theory, TheorySnapshot};
