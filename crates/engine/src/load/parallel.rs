//! Reading on while other threads check the theorems.
//!
//! The loader takes each claim for true, and all that it would report is held back. If one is not
//! confirmed, it goes back to just before that claim and continues alone. So what is reported is
//! exactly what one thread would report.

use treize_meta::Obligation;
use treize_syntax::Form;

use super::workers::{Task, Workers};
use crate::engine::Engine;
use crate::event::Event;
use crate::options::Options;
use crate::state::State;

/// Threads pay only in a run of this many declarations with no search between them.
const WORTH_DEFERRING: usize = 100;
const BATCH: usize = 64;

#[derive(Default)]
pub(super) struct Speculation {
    is_on: bool,
    /// They start with the first claim that is deferred.
    workers: Option<Workers>,
    /// The declarations since everything was last confirmed.
    run: usize,
    /// The claims that were read past, in order.
    open: Vec<OpenClaim>,
    /// Those of them that the workers have not been given yet.
    batch: Vec<Task>,
}

struct OpenClaim {
    /// The position of its record.
    position: usize,
    /// What was to be reported from it up to the next claim.
    held: Vec<Event>,
}

impl Speculation {
    /// It is off under a limit, which a claim's statement and its check share, and after an error.
    pub fn new(engine: &Engine) -> Speculation {
        let options = &engine.options;
        let is_unlimited = options.timeout.is_none()
            && options.max_steps.is_none()
            && options.max_memory >= Options::default().max_memory;
        Speculation {
            is_on: options.jobs > 1 && is_unlimited && engine.state.damage.is_empty(),
            ..Speculation::default()
        }
    }

    /// Defers nothing from now on. Nothing may be open.
    pub fn stop(&mut self) {
        *self = Speculation::default();
    }

    /// Whether all must be [confirmed](Speculation::confirm) before `form`. A search may be long
    /// and may be watched, and a domain changes how the unifier works.
    pub fn must_end_before(&self, form: &Form) -> bool {
        match form {
            Form::Query { .. } | Form::TabledQuery { .. } | Form::Solve { .. } | Form::Use(_) => {
                true
            }
            Form::Trusted(form) => self.must_end_before(form),
            _ => self.workers.as_ref().is_some_and(Workers::have_failed),
        }
    }

    /// Notes that `form` is next, and says whether it is a claim to be [deferred](Self::defer).
    pub fn begin(&mut self, state: &State, form: &Form, position: usize) -> bool {
        self.run += 1;
        let defers = self.is_on
            && matches!(form, Form::Claim(_))
            && self.run > WORTH_DEFERRING
            && state.domains.is_empty()
            && !state.theory.has_doubted();
        if defers {
            let held = Vec::new();
            self.open.push(OpenClaim { position, held });
        }
        defers
    }

    /// Has the claim that was just stated checked later.
    pub fn defer(&mut self, engine: &Engine, obligations: Vec<Obligation>) {
        self.batch.push(Task {
            theory: engine.state.theory.snapshot(),
            obligations,
        });
        if self.batch.len() == BATCH {
            self.hand_out(engine);
        }
    }

    fn hand_out(&mut self, engine: &Engine) -> &mut Workers {
        let workers = self.workers.get_or_insert_with(|| Workers::start(engine));
        workers.give(&engine.state, std::mem::take(&mut self.batch));
        workers
    }

    /// Reports `event` as soon as all before it is confirmed.
    pub fn tell(&mut self, event: Event, listener: &mut dyn FnMut(Event)) {
        match self.open.last_mut() {
            Some(claim) => claim.held.push(event),
            None => listener(event),
        }
    }

    /// Waits for the workers, and reports all up to the first claim that is not known to hold. If
    /// there is one, this stops, and fails with the position of its record.
    pub fn confirm(
        &mut self,
        engine: &Engine,
        listener: &mut dyn FnMut(Event),
    ) -> Result<(), usize> {
        self.run = 0;
        if self.open.is_empty() {
            return Ok(());
        }
        let holding = self.hand_out(engine).wait();
        for confirmed in self.open.drain(..holding) {
            confirmed.held.into_iter().for_each(&mut *listener);
        }
        let Some(&OpenClaim { position, .. }) = self.open.first() else {
            return Ok(());
        };
        self.stop();
        Err(position)
    }
}
