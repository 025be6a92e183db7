//! Internal to treize: what an editor asks about a project.
//!
//! The language server and the playground both stand on this crate, so it knows of no protocol,
//! thread, disk or clock.

mod checker;
mod filling;
mod index;
mod place;
mod program;
mod reader;
mod search;

pub use checker::{Answers, Checker, Progress, QUERY_LIMIT, Report};
pub use filling::{Filling, fill_holes};
pub use index::{Index, Symbol};
pub use place::{Action, Class, Cursor, Hover, Site, Token};
pub use program::Programs;
pub use reader::{Completion, Completions, Reader};
pub use search::{Finding, Search};
