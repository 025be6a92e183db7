//! Leaving a computation that must not go on, and going on with one that is deep.

use std::panic::{self, AssertUnwindSafe};

/// Why work was abandoned.
///
/// It travels by unwinding, so no caller on the way can take it for a clash or a failed search.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The user asked.
    Interrupted,
    /// The store reached its ceiling, of this many bytes.
    Memory(usize),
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

/// Runs one level of a recursion over a term, on a new stack segment if this one is nearly full.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
