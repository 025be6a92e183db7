//! Internal to treize: what constants are called, and terms as text.
//!
//! What is printed reads back, unless it mentions a shadowed constant or its hidden arguments
//! cannot be inferred. Parentheses stand where Twelf puts them.

mod layout;
mod naming;
mod notation;
mod printer;

pub use naming::Naming;
pub use notation::{Checkpoint, Notation, Preference, nearest};
pub use printer::{Printer, Style};
