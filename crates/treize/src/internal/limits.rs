//! The limits, for work that a front end does outside a session.

pub use treize_unify::{Halt, deeper, has_headroom};

use crate::Diagnostic;
use crate::failure::describe;

/// The error for work that ended in `halt`.
pub fn stopped(halt: Halt) -> Diagnostic {
    let (kind, problem) = describe(halt);
    Diagnostic::new(kind, problem, None)
}
