//! The limits of an engine, for the arithmetic that is done outside it.

use std::time::Duration;

use treize_engine::limits::{self, Limits};
use treize_engine::{Cancellation, Engine, Halt};

/// The stack to ask for, and the least that will do. Only pages in use cost memory.
const AMPLE_STACK: usize = 256 << 20;
const LEAST_STACK: usize = 32 << 20;

/// What one term in an e-graph may cost, with its part in an explanation.
const HEAP_PER_NODE: usize = 1 << 10;
const STACK_PER_NODE: usize = 4 << 10;

/// The time and the memory that the work on one constant may take.
#[derive(Clone)]
pub struct Budget {
    limits: Limits,
    /// By the clock of the time limit, if there is one.
    started: Duration,
}

impl Budget {
    /// Begins an operation of `engine`, and starts the clock.
    pub fn new(engine: &mut Engine) -> Budget {
        let limits = engine.begin();
        let started = limits.time.as_ref().map(|time| time.clock.now());
        Budget {
            limits,
            started: started.unwrap_or_default(),
        }
    }

    /// Fails once the work is cancelled or the time is up.
    pub fn poll(&self) -> Result<(), Halt> {
        let cancellation = self.limits.cancellation.as_ref();
        if cancellation.is_some_and(Cancellation::is_cancelled) {
            return Err(Halt::Interrupted);
        }
        match &self.limits.time {
            Some(time) if self.time_left().is_zero() => Err(Halt::Time(time.allowed)),
            _ => Ok(()),
        }
    }

    pub(super) fn time_left(&self) -> Duration {
        let Some(time) = &self.limits.time else {
            return Duration::MAX;
        };
        let spent = time.clock.now().saturating_sub(self.started);
        time.allowed.saturating_sub(spent)
    }

    /// How many terms an e-graph has room for, and what stops it from having more.
    pub(super) fn nodes(&self) -> (usize, Halt) {
        let memory = self.limits.memory;
        let by_heap = memory / HEAP_PER_NODE;
        let by_stack = stacker::remaining_stack().unwrap_or(LEAST_STACK) / STACK_PER_NODE;
        if by_heap <= by_stack {
            (by_heap, Halt::Memory(memory))
        } else {
            (by_stack, Halt::Exhausted)
        }
    }
}

/// Runs `work` on a large stack. egg recurses on the depth of a term, and so does this module.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
    limits::with_stack(AMPLE_STACK, |_| work())
}
