//! Internal to treize: what an editor asks about a project.
//!
//! The language server and the playground both stand on this crate, so it knows of no protocol,
//! thread, disk or clock.

mod checker;
mod index;
mod place;
mod program;
mod reader;

pub use checker::{Answers, Checker, Progress, QUERY_LIMIT, Report};
pub use index::{Index, Symbol};
pub use place::{Action, Class, Cursor, Hover, Site, Token};
pub use program::Programs;
pub use reader::{Completion, Completions, Reader};
