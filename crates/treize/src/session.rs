//! The session, and going back in it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use treize_syntax::{Source, Span};

use crate::failure::Failure;
use crate::fallout::Fallout;
use crate::state::{Snapshot, State};
use crate::{Diagnostic, Options};

/// A signature, and everything that can be done with one.
pub struct Session {
    pub(crate) state: State,
    pub(crate) options: Options,
    pub(crate) fallout: Fallout,
    /// A stamp for the start, and one for each load since that has not been undone.
    history: Vec<Stamp>,
    interrupter: Interrupter,
}

/// Unique in the process, so that a checkpoint is never taken for one of another past.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
struct Stamp(u64);

impl Stamp {
    fn new() -> Stamp {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Stamp(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A state of a [`Session`] to go back to.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    snapshot: Snapshot,
    position: usize,
    stamp: Stamp,
}

/// Stops a [`Session`]'s work from another thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Has the running operation end soon, with a diagnostic. The declaration that it was at
    /// changes nothing. If none is running, this has no effect.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Default for Session {
    fn default() -> Session {
        Session::new()
    }
}

impl Session {
    /// A session with an empty signature.
    pub fn new() -> Session {
        let interrupter = Interrupter::default();
        Session {
            state: State::new(interrupter.0.clone()),
            options: Options::default(),
            fallout: Fallout::default(),
            history: vec![Stamp::new()],
            interrupter,
        }
    }

    /// The present settings.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The settings, to change.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// A handle that interrupts this session.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// The present signature, to go back to. This takes constant time.
    pub fn checkpoint(&self) -> Checkpoint {
        let position = self.history.len() - 1;
        Checkpoint {
            snapshot: self.state.snapshot(),
            position,
            stamp: self.history[position],
        }
    }

    /// Forgets everything loaded since `checkpoint`. Does nothing and returns `false` if that is
    /// not in this session's past.
    pub fn restore(&mut self, checkpoint: &Checkpoint) -> bool {
        let is_past = self.history.get(checkpoint.position) == Some(&checkpoint.stamp);
        if is_past {
            self.history.truncate(checkpoint.position + 1);
            self.state.restore(checkpoint.snapshot);
            self.fallout = Fallout::default();
        }
        is_past
    }

    /// Empties the signature. The options stay.
    pub fn reset(&mut self) {
        let old = std::mem::replace(&mut self.state, State::new(self.interrupter.0.clone()));
        self.state.watch = old.watch;
        self.state.tabling = old.tabling;
        self.fallout = Fallout::default();
        self.history = vec![Stamp::new()];
    }

    /// Takes up the limits, and drops an interrupt that came while nothing ran.
    pub(crate) fn begin(&mut self) {
        self.state.limits = self.options.clone();
        self.state.watchdog.arm(None, &self.interrupter.0);
        self.interrupter.0.store(false, Ordering::Relaxed);
    }

    pub(crate) fn begin_change(&mut self) {
        self.begin();
        self.stamp();
    }

    /// Tells the checkpoints to come from those so far.
    pub(crate) fn stamp(&mut self) {
        self.history.push(Stamp::new());
    }

    /// Runs `work`, which changes no signature, on a text that is no file.
    pub(crate) fn on_text<T>(
        &mut self,
        name: &str,
        text: &str,
        work: impl FnOnce(&mut State, Span) -> Result<T, Failure>,
    ) -> Result<T, Diagnostic> {
        self.begin();
        self.state.signature.store.clear();
        let span = Span {
            start: 0,
            end: u32::try_from(text.len()).unwrap_or(u32::MAX),
        };
        let snapshot = self.state.snapshot();
        self.state
            .limited(|state| work(state, span))
            .map_err(|failure| {
                self.state.restore(snapshot);
                failure.diagnostic(&Source::new(name, text), span)
            })
    }
}
