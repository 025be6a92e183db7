//! Internal to treize: terms as text.
//!
//! What is printed reads back, unless it mentions a shadowed constant or its hidden arguments
//! cannot be inferred. Parentheses stand where Twelf puts them.
//!
//! A [`Printer`] gives strings, or [`Tagged`] text for those who link or style names, so that none
//! of them has to read what was printed.

mod layout;
mod naming;
mod page;
mod printer;
mod sink;

pub use naming::Naming;
pub use printer::{Printer, Style};
pub use sink::{Sink, Tag, Tagged};
