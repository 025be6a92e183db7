//! What the work of a thread takes: its store, its stack, and whatever a phase holds beside them.

use std::cell::Cell;
use std::thread;

use crate::{Halt, Store};

/// A recursion may take this many further stack segments, of this many bytes.
const MOST_SEGMENTS: usize = 256;
const SEGMENT: usize = 4 << 20;
const RED_ZONE: usize = 128 << 10;

/// What the system must be able to give beyond what is asked, for all that nobody counts.
const SPARE: usize = 40 << 20;

/// A phase may hold this much without asking the system.
const PETTY: usize = 1 << 20;

// A recursion has no store at hand, so the store that is at work leaves its figures here.
thread_local! {
    static CEILING: Cell<usize> = const { Cell::new(Store::MOST_MEMORY) };
    static STORED: Cell<usize> = const { Cell::new(0) };
    static SEGMENTS: Cell<usize> = const { Cell::new(0) };
    /// The most that a phase may hold before the system is asked again.
    static ASSURED: Cell<usize> = const { Cell::new(PETTY) };
}

/// Notes that work begins afresh.
pub(crate) fn renew() {
    ASSURED.set(PETTY);
}

/// Notes the limit of the store that is at work, and the bytes that it takes.
pub(crate) fn note(ceiling: usize, stored: usize) {
    CEILING.set(ceiling);
    STORED.set(stored);
}

/// Whether the system could give `bytes` more, and some to spare. An ordinary allocation aborts
/// when it fails, so this is asked before memory gets that tight.
#[cold]
pub fn has_headroom(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = probe.try_reserve_exact(bytes.saturating_add(SPARE)).is_ok();
    std::hint::black_box(probe);
    granted
}

/// Fails unless a phase may hold `bytes` beside the store and the stack, and go on growing.
pub fn afford(bytes: usize) -> Result<(), Halt> {
    fit(bytes, SEGMENTS.get())?;
    if bytes > ASSURED.get() {
        // A vector that doubles may need its old place and its new one at once.
        if !has_headroom(bytes.saturating_mul(2)) {
            return Err(Halt::Exhausted);
        }
        ASSURED.set(bytes + bytes / 8);
    }
    Ok(())
}

/// Fails unless `bytes` and so many `segments` fit under the ceiling, beside the store.
fn fit(bytes: usize, segments: usize) -> Result<(), Halt> {
    let ceiling = CEILING.get();
    // The highest ceiling is only what addresses can reach, and the stack needs none of those.
    let stack = if ceiling < Store::MOST_MEMORY {
        segments * SEGMENT
    } else {
        0
    };
    if (STORED.get() + stack).saturating_add(bytes) > ceiling {
        return Err(Halt::Memory(ceiling));
    }
    Ok(())
}

/// Counts a segment as in use, until it is dropped.
struct Segment;

impl Segment {
    #[cold]
    fn claim() -> Segment {
        let segments = SEGMENTS.get() + 1;
        // What is dropped on the way out of a halt may be deep too, and must not halt again.
        if !thread::panicking() {
            Segment::allow(segments).unwrap_or_else(|halt| halt.raise());
        }
        SEGMENTS.set(segments);
        Segment
    }

    fn allow(segments: usize) -> Result<(), Halt> {
        if segments > MOST_SEGMENTS {
            return Err(Halt::Memory(MOST_SEGMENTS * SEGMENT));
        }
        fit(0, segments)?;
        has_headroom(SEGMENT).then_some(()).ok_or(Halt::Exhausted)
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
