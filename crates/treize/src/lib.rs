//! An LF logical framework that reads Twelf's language.
//!
//! A [`Session`] holds a signature. Load declarations into it, and ask it for the solutions of a
//! goal. Nothing here prints or exits, and bad input gives a [`Diagnostic`].
//!
//! ```
//! let mut session = treize::Session::new();
//! let summary = session.load_text(
//!     "plus.elf",
//!     "nat : type.  z : nat.  s : nat -> nat.
//!      plus : nat -> nat -> nat -> type.
//!      plus/z : plus z N N.
//!      plus/s : plus (s M) N (s K) <- plus M N K.",
//!     |_event| {},
//! );
//! assert!(summary.is_ok());
//!
//! let mut halves = Vec::new();
//! for solution in session.query("D : plus X Y (s z)")? {
//!     let solution = solution?;
//!     assert!(solution.is_certified());
//!     halves.extend(solution.binding("X").map(str::to_owned));
//! }
//! assert_eq!(halves, ["z", "s z"]);
//!
//! let error = session.query("plus z z nat").err().unwrap();
//! assert_eq!(error.message(), "type mismatch");
//! assert_eq!(error.location().unwrap().start.column, 10);
//! # Ok::<(), treize::Diagnostic>(())
//! ```

// These types wrap the engine's and do not re-export them, so that only what stands here is promised.
mod diagnostic;
mod event;
mod files;
mod options;
mod session;
mod solution;

pub use diagnostic::{Diagnostic, DiagnosticKind, Location, Position};
pub use event::{Event, Summary};
pub use files::Files;
pub use options::Options;
pub use session::{Checkpoint, Interrupter, Session};
pub use solution::{Solution, Solutions};

/// The length in bytes of the first phrase of `text`, with its period, or `None` if the phrase is
/// unfinished. A prompt uses this to know when to ask for another line.
pub fn first_phrase(text: &str) -> Option<usize> {
    treize_syntax::first_phrase(text)
}

/// Whether `text` holds nothing but spaces and closed comments.
pub fn is_blank(text: &str) -> bool {
    treize_syntax::is_blank(text)
}
