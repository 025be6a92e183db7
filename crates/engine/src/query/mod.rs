//! Running a goal.

mod derivation;
mod lemmas;
mod pieces;
mod run;
mod trace;

pub use derivation::{Derivation, Inference};
pub use run::Strategy;

pub(crate) use derivation::derivation;
pub(crate) use run::{Proof, Query};
