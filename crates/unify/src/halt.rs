//! Leaving a computation that must not go on, and going on with one that is deep.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

/// Why work was abandoned.
///
/// It travels by unwinding, so no caller on the way can take it for a clash or a failed search.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The user asked.
    Interrupted,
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

/// Halts unless the system could give `bytes` more, and some to spare. An ordinary allocation
/// aborts when it fails, so this is asked before memory gets that tight.
#[cold]
pub fn require_headroom(bytes: usize) {
    const SPARE: usize = 64 << 20;
    let mut probe = Vec::<u8>::new();
    if probe
        .try_reserve_exact(bytes.saturating_add(SPARE))
        .is_err()
    {
        Halt::Exhausted.raise();
    }
    std::hint::black_box(probe);
}

/// A recursion may take this many further stack segments, of this many bytes.
const MOST_SEGMENTS: usize = 256;
const SEGMENT: usize = 4 << 20;
const RED_ZONE: usize = 128 << 10;

thread_local! {
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
}

/// Counts a segment as in use, until it is dropped.
struct Segment;

impl Segment {
    #[cold]
    fn claim() -> Segment {
        if SEGMENTS.get() == MOST_SEGMENTS {
            Halt::Memory(MOST_SEGMENTS * SEGMENT).raise();
        }
        require_headroom(0);
        SEGMENTS.set(SEGMENTS.get() + 1);
        Segment
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        SEGMENTS.set(SEGMENTS.get() - 1);
    }
}

/// Runs one level of a recursion over a term, on a new stack segment if this one is nearly full.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|remaining| remaining >= RED_ZONE) {
        return level();
    }
    let _segment = Segment::claim();
    stacker::grow(SEGMENT, level)
}
