//! Internal to treize: what an editor asks about a project.
//!
//! The language server and the playground both stand on this crate, so it knows of no protocol,
//! thread, disk or clock.

mod index;
mod place;
mod program;

pub use index::{Index, Symbol};
pub use place::{Action, Class, Cursor, Hover, Site, Token};
pub use program::Programs;
