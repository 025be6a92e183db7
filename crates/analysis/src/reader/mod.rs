//! Answers to questions about a point, from an engine of their own.
//!
//! That engine only skims, and only as far as the file that is asked about. So no answer waits
//! for a query, a theorem, or the files that follow.

mod actions;
mod completion;
mod hover;
mod loaded;
mod unfinished;

pub use completion::{Completion, Completions};
pub use loaded::Reader;
