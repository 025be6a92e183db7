//! Reconstruction for an editor: it goes on past errors, and keeps the type of every subterm.

mod candidates;
mod describe;
mod mending;
mod sighting;

pub use candidates::{Candidate, Fit};
pub use describe::Description;
pub use mending::Survey;
pub(crate) use sighting::{Seen, Sighting};
