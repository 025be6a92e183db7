//! The limits of an engine, for the arithmetic that is done outside it.

use std::time::{Duration, Instant};

use treize_engine::limits::has_headroom;
use treize_engine::{Halt, Options};

/// The stack to ask for, and the least that will do. Only pages in use cost memory.
const AMPLE_STACK: usize = 256 << 20;
const LEAST_STACK: usize = 32 << 20;

/// What one term in an e-graph may cost, with its part in an explanation.
const HEAP_PER_NODE: usize = 1 << 10;
const STACK_PER_NODE: usize = 4 << 10;

/// The time and the memory that the work on one constant may take.
#[derive(Copy, Clone, Debug)]
pub struct Budget {
    start: Instant,
    time: Option<Duration>,
    memory: usize,
}

impl Budget {
    /// Starts the clock.
    pub fn new(options: &Options) -> Budget {
        Budget {
            start: Instant::now(),
            time: options.timeout,
            memory: options.max_memory,
        }
    }

    /// Fails once the time is up.
    pub fn poll(&self) -> Result<(), Halt> {
        match self.time {
            Some(limit) if self.start.elapsed() >= limit => Err(Halt::Time(limit)),
            _ => Ok(()),
        }
    }

    pub(super) fn time_left(&self) -> Duration {
        (self.time).map_or(Duration::MAX, |limit| {
            limit.saturating_sub(self.start.elapsed())
        })
    }

    /// How many terms an e-graph has room for, and what stops it from having more.
    pub(super) fn nodes(&self) -> (usize, Halt) {
        let by_heap = self.memory / HEAP_PER_NODE;
        let by_stack = stacker::remaining_stack().unwrap_or(LEAST_STACK) / STACK_PER_NODE;
        if by_heap <= by_stack {
            (by_heap, Halt::Memory(self.memory))
        } else {
            (by_stack, Halt::Exhausted)
        }
    }
}

/// Runs `work` on as large a stack as leaves the heap as much again. egg recurses on the depth of
/// a term, and so does this module.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
    let mut size = AMPLE_STACK;
    while !has_headroom(2 * size) {
        size /= 2;
        if size < LEAST_STACK {
            return Err(Halt::Exhausted);
        }
    }
    Ok(stacker::grow(size, work))
}
