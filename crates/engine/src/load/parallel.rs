//! Reading on while other threads check: the kernel on each constant, modes, and theorems.
//!
//! The loader takes each check for passed, and all that it would report is held back. If one is not
//! confirmed, it goes back to just before that step and takes it again alone. So what is reported
//! is exactly what one thread would report.

use treize_syntax::{Claim, Form};

use super::step::Debt;
use super::workers::{Progress, Task, Workers};
use crate::engine::Engine;
use crate::event::Event;
use crate::state::State;

/// Threads pay only in a run of this many declarations with no search or error between them.
const WORTH_DEFERRING: usize = 100;
const BATCH: usize = 64;

pub(super) struct Speculation {
    /// They start with the first step that could be deferred.
    workers: Option<Workers>,
    has_threads: bool,
    /// The declarations since everything was last confirmed.
    run: usize,
    /// The steps that put off their checks, in order.
    open: Vec<OpenStep>,
    /// The checks that the workers have not been given yet.
    batch: Vec<Task>,
}

struct OpenStep {
    /// The position of its record.
    position: usize,
    before: Progress,
    /// What was to be reported from it up to the next.
    held: Vec<Event>,
}

impl Speculation {
    pub fn new(engine: &Engine) -> Speculation {
        Speculation {
            workers: None,
            has_threads: engine.options.jobs > 1,
            run: 0,
            open: Vec::new(),
            batch: Vec::new(),
        }
    }

    /// Whether all must be [confirmed](Speculation::confirm) before `form`. A search may be long
    /// and may be watched, a directive may take steps of its own, and a domain changes how the
    /// unifier works.
    pub fn must_end_before(&self, form: &Form) -> bool {
        match form {
            Form::Query { .. } | Form::TabledQuery { .. } | Form::Solve { .. } => true,
            Form::Prove(_) | Form::Claim(Claim::Assert(_)) | Form::Use(_) => true,
            Form::Trusted(form) => self.must_end_before(form),
            _ => self.workers.as_ref().is_some_and(Workers::have_failed),
        }
    }

    /// Notes that `form` is next, and says whether its step is to put off its checks. If so, they
    /// must then be [deferred](Self::defer), or the step [withdrawn](Self::withdraw).
    pub fn begin(&mut self, engine: &Engine, form: &Form, position: usize) -> bool {
        self.run += 1;
        let has_checks = matches!(
            form,
            Form::Constant { .. } | Form::Definition(..) | Form::Claim(_)
        );
        let would_pay = has_checks && self.run > WORTH_DEFERRING;
        if !(self.has_threads && would_pay && engine.state.domains.is_empty()) {
            return false;
        }
        if self.workers.is_none() {
            self.workers = Workers::start(engine);
            self.has_threads = self.workers.is_some();
        }
        if self.has_threads {
            self.open.push(OpenStep {
                position,
                before: Progress::of(&engine.state),
                held: Vec::new(),
            });
        }
        self.has_threads
    }

    /// Has what the latest step owes checked later.
    pub fn defer(&mut self, state: &State, debt: Debt) {
        let theory = state.theory.snapshot();
        self.batch.push(Task { theory, debt });
        if self.batch.len() == BATCH
            && let Some(workers) = &mut self.workers
        {
            workers.give(state, std::mem::take(&mut self.batch));
        }
    }

    /// Forgets the latest step, which has failed and been undone.
    pub fn withdraw(&mut self) {
        self.open.pop();
    }

    /// Reports `event` as soon as all before it is confirmed.
    pub fn tell(&mut self, event: Event, listener: &mut dyn FnMut(Event)) {
        match self.open.last_mut() {
            Some(step) => step.held.push(event),
            None => listener(event),
        }
    }

    /// Waits for the workers, and reports all up to the first step that is not known to stand. If
    /// there is one, this fails with the position of its record, and the engine must go back there.
    pub fn confirm(
        &mut self,
        engine: &mut Engine,
        listener: &mut dyn FnMut(Event),
    ) -> Result<(), usize> {
        self.run = 0;
        let (Some(workers), false) = (&mut self.workers, self.open.is_empty()) else {
            return Ok(());
        };
        workers.give(&engine.state, std::mem::take(&mut self.batch));
        let holding = workers.wait(&mut engine.state);
        let mut open = self.open.drain(..);
        for confirmed in open.by_ref().take(holding.unwrap_or(0)) {
            confirmed.held.into_iter().for_each(&mut *listener);
        }
        let Some(unconfirmed) = open.next() else {
            return Ok(());
        };
        match holding {
            Some(_) => workers.rewind(unconfirmed.before),
            None => (self.workers, self.has_threads) = (None, false),
        }
        Err(unconfirmed.position)
    }
}
