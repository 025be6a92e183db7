//! Internal to treize: depth-first proof search, in Twelf's order.
//!
//! A [`Program`] holds the signature's rules, compiled and indexed. A [`Search`] runs a goal on
//! it, with explicit stacks: the frames of unfinished rules live in the store, where they are
//! undone and collected like terms. Nothing here is trusted: a derivation goes to the kernel.

mod assemble;
mod clause;
mod code;
mod compile;
mod compiled;
mod derivation;
mod failure;
mod first_order;
mod hypotheses;
mod index;
mod machine;
mod observer;
mod place;
mod program;
mod shelf;
mod sieve;
mod table;

pub use derivation::{Derivation, Piece};
pub use failure::{FailedGoal, FailureChain};
pub use machine::{Evidence, Leftovers, Search, Stop, TabledSearch};
pub use observer::{Call, CallNumber, Candidate, Observer, Used};
pub use program::{Program, ProgramSnapshot};
pub use table::{Lemma, Sketch, Subordination, Tabling};
