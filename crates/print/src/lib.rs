//! Internal to treize: terms as text.
//!
//! What is printed reads back, unless it mentions a shadowed constant or its hidden arguments
//! cannot be inferred. Parentheses stand where Twelf puts them.

mod layout;
mod naming;
mod printer;

pub use naming::Naming;
pub use printer::{Printer, Style};
