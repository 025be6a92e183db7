//! Writing to the user, and reading what they type.

pub mod lines;
pub mod observers;
pub mod output;
pub mod pictures;
pub mod progress;
