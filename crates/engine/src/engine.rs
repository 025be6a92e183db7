//! The engine, and work within its limits.

use std::sync::Arc;
use std::time::Duration;

use treize_syntax::{Source, Span};
use treize_unify::limits::{Cancellation, Limits, TimeLimit};

use crate::diagnostic::Diagnostic;
use crate::failure::Failure;
use crate::hole::Hole;
use crate::host::{Host, System};
use crate::observers::Observers;
use crate::options::Options;
use crate::state::{Snapshot, State};

/// A signature, and everything that can be done with one.
pub struct Engine {
    /// How it loads and answers.
    pub options: Options,
    /// What its searches are watched for.
    pub observers: Observers,
    pub(crate) state: State,
    pub(crate) host: Arc<dyn Host>,
    /// That of the present operation.
    pub(crate) cancellation: Option<Cancellation>,
}

impl Default for Engine {
    /// An engine on the operating system, which nothing interrupts.
    fn default() -> Engine {
        Engine::new(Arc::new(System::default()))
    }
}

impl Engine {
    /// An engine with an empty signature.
    pub fn new(host: Arc<dyn Host>) -> Engine {
        Engine {
            options: Options::default(),
            observers: Observers::default(),
            state: State::default(),
            host,
            cancellation: None,
        }
    }

    /// An empty engine with the same host and options.
    pub fn sibling(&self) -> Engine {
        Engine {
            options: self.options.clone(),
            ..Engine::new(self.host.clone())
        }
    }

    /// The host that it was given.
    pub fn host(&self) -> &Arc<dyn Host> {
        &self.host
    }

    /// The holes in what is loaded, oldest first.
    pub fn holes(&self) -> &[Hole] {
        &self.state.holes
    }

    /// The present signature, and what has failed so far.
    pub fn snapshot(&self) -> Snapshot {
        self.state.snapshot()
    }

    /// Forgets every step since `snapshot`. Does nothing and returns `false` if that is not in this
    /// engine's past.
    pub fn restore(&mut self, snapshot: &Snapshot) -> bool {
        self.state.restore(snapshot)
    }

    /// Empties the signature. The options and the observers stay.
    pub fn reset(&mut self) {
        self.state = State::default();
    }

    /// Has the failures so far excuse nothing: what rests on one gets an error of its own.
    pub fn forget_failures(&mut self) {
        if !self.state.damage.is_empty() {
            self.state.damage.repair_all();
            self.state.stamp();
        }
    }

    /// Begins an operation, and gives its limits for work that a front end does beside the engine.
    pub fn begin(&mut self) -> Limits {
        self.cancellation = self.host.cancellation();
        self.limits()
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits_of(self.options.max_steps, self.options.timeout)
    }

    /// The limits of a directive that searches, and of explaining how it ended.
    pub(crate) fn query_limits(&self) -> Limits {
        let options = &self.options;
        match (options.max_steps, options.timeout, options.query_limit) {
            (None, None, Some(limit)) => self.limits_of(Some(limit.steps), Some(limit.time)),
            _ => self.limits(),
        }
    }

    pub(crate) fn limits_of(&self, steps: Option<u64>, time: Option<Duration>) -> Limits {
        let time_limit = |allowed| {
            let clock = self.host.clock()?;
            Some(TimeLimit { allowed, clock })
        };
        Limits {
            memory: self.options.max_memory,
            steps,
            time: time.and_then(time_limit),
            cancellation: self.cancellation.clone(),
        }
    }

    /// Whether the present operation has been asked to stop.
    pub fn is_cancelled(&self) -> bool {
        (self.cancellation.as_ref()).is_some_and(Cancellation::is_cancelled)
    }

    /// Runs `work` within the limits, each counted afresh, and takes a halt for one more failure.
    pub(crate) fn limited<T>(
        &mut self,
        work: impl FnOnce(&mut Engine) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        self.within(self.limits(), work)
    }

    /// The same within `limits`, which may be a part of the engine's.
    pub(crate) fn within<T>(
        &mut self,
        limits: Limits,
        work: impl FnOnce(&mut Engine) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        if self.options.timeout.is_some() && limits.time.is_none() {
            return Err(Failure::Untimed);
        }
        limits.enforce(|| work(self))?
    }

    /// An operation about `span` of `source` that changes no signature, even if it fails half-way.
    pub(crate) fn ask<T>(
        &mut self,
        source: &Source,
        span: Span,
        work: impl FnOnce(&mut Engine) -> Result<T, Failure>,
    ) -> Result<T, Diagnostic> {
        self.begin();
        let before = self.snapshot();
        self.limited(work).map_err(|failure| {
            self.restore(&before);
            failure.diagnostic(Some(source), span, &self.options.names)
        })
    }
}
