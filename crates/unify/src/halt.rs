//! Leaving a computation that must not go on.

use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

/// Why work was abandoned.
///
/// It travels by unwinding, so no caller on the way can take it for a clash or a failed search.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The user asked.
    Interrupted,
    /// The time limit was passed.
    Time(Duration),
    /// The limit of so many steps was reached.
    Steps(u64),
    /// The limit of so many bytes was reached.
    Memory(usize),
    /// The system refused memory before that.
    Exhausted,
}

impl Halt {
    /// Unwinds to the nearest [`Halt::catch`]. This is no panic, and prints nothing.
    #[cold]
    pub fn raise(self) -> ! {
        panic::resume_unwind(Box::new(self))
    }

    /// Runs `work`. After a halt, the store must be [cleared](crate::Store::clear).
    pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast() {
            Ok(halt) => *halt,
            Err(other) => panic::resume_unwind(other),
        })
    }
}
