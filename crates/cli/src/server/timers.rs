//! The `Timers` commands. Declarations are checked in one pass, so there are no phases to time.

use std::time::{Duration, Instant};

use super::{Outcome, Server};
use crate::terminal::output::say;

#[derive(Default)]
pub struct Timers {
    loading: Duration,
    pub solving: Duration,
}

impl Timers {
    pub fn report(&mut self, show: bool, reset: bool) {
        if show {
            say!("Loading : {:.3} s", self.loading.as_secs_f64());
            say!("Solving : {:.3} s", self.solving.as_secs_f64());
        }
        if reset {
            *self = Timers::default();
        }
    }
}

impl Server {
    /// Counts the time that `load` takes.
    pub(super) fn timed(&mut self, load: impl FnOnce(&mut Server) -> Outcome) -> Outcome {
        let start = Instant::now();
        let outcome = load(self);
        self.timers.loading += start.elapsed();
        outcome
    }
}
