//! Why work is abandoned.

use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

/// Why work was abandoned.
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
    /// The last resort: unwinds to whatever enforces the limits, silently. In a build that
    /// cannot unwind it ends the process, and says why.
    #[cold]
    pub fn raise(self) -> ! {
        if cfg!(not(panic = "unwind")) {
            panic!("work that cannot return early went far past a limit: {self:?}");
        }
        panic::resume_unwind(Box::new(self))
    }

    /// Runs `work`. After a halt, the store must be [cleared](crate::Store::clear).
    pub(super) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast() {
            Ok(halt) => *halt,
            Err(other) => panic::resume_unwind(other),
        })
    }
}
