//! Internal to treize: the search for proofs and for counterexamples.
//!
//! Both drive the search machine and coverage's splitting. Nothing here is trusted: a proof is text
//! for the ordinary checkers, and the inputs of a counterexample go to the kernel.

mod prove;
mod refute;
mod workbench;

pub use prove::{Conjecture, Draft, Effort, Filling, Gap, Unsuitable, fill, prove};
pub use refute::{Argument, Exhibit, Irrefutable, Refuter, Tally};
pub use workbench::Workbench;
