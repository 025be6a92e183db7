//! Recursion over terms of any depth.

use std::thread;

use super::halt::Halt;
use super::meter::{STACK, has_headroom, require, work};

const SEGMENT: usize = 4 << 20;
const RED_ZONE: usize = 128 << 10;

/// So many nested calls of a small function fit in what [`deeper`] leaves of the stack.
pub(crate) const UNCHECKED_CALLS: u32 = 16;

/// Counts a segment as in use, until it is dropped.
struct Segment;

impl Segment {
    #[cold]
    fn claim() -> Segment {
        STACK.set(STACK.get() + SEGMENT);
        let segment = Segment;
        // What is dropped on the way out of a halt may be deep too, and must not halt again.
        if !thread::panicking() {
            if !has_headroom(SEGMENT) {
                Halt::Exhausted.raise();
            }
            require(0);
            // A descent may be long, and neither allocate nor take a step.
            work(1);
        }
        segment
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        STACK.set(STACK.get() - SEGMENT);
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

/// Runs `work`, which bounds its own depth, on a stack of `ample` bytes. Where that would not leave
/// the heap as much again, it gets down to an eighth of that. It is told how much.
pub fn with_stack<T>(ample: usize, work: impl FnOnce(usize) -> T) -> Result<T, Halt> {
    let mut sizes = (0..4).map(|halvings| ample >> halvings);
    let bytes = sizes.find(|bytes| has_headroom(2 * bytes));
    let bytes = bytes.ok_or(Halt::Exhausted)?;
    Ok(stacker::grow(bytes, || work(bytes)))
}
