//! `treize refute`: a counterexample to a statement, or how far the search got.

use treize_engine::{DiagnosticKind, Engine, Tally};

use super::unfinished;
use crate::arguments::{Preload, Refute};
use crate::commands::prove::hint_at_order;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output::{self, say};
use crate::terminal::progress;

pub fn run(setup: &Setup, request: &Refute) -> Status {
    let family = &request.family;
    let status = match load(setup, &request.preload) {
        Some(mut engine) => report(&mut engine, family),
        None => Status::Trouble,
    };
    if status == Status::Trouble {
        hint_at_order("refute", family);
    }
    status
}

/// Searches, and prints what came of it.
pub fn report(engine: &mut Engine, family: &str) -> Status {
    let tell = |tally: &Tally| progress::tell(format!("{} inputs", tally.inputs));
    match progress::during("searching", || engine.refute(family, None, tell)) {
        Ok(refutation) => {
            output::line(&refutation);
            Status::accepted_if(refutation.counterexample.is_none())
        }
        Err(error) => {
            output::diagnostic(&error);
            Status::Trouble
        }
    }
}

/// Tries every certified theorem, and prints each counterexample and one line of counts.
pub fn sweep(setup: &Setup, preload: &Preload) -> Status {
    let Some(mut engine) = load(setup, preload) else {
        return Status::Trouble;
    };
    let (mut status, mut theorems, mut tested, mut inputs) = (Status::Accepted, 0, 0, 0);
    // The limit on steps is for each search.
    let steps = engine.options.max_steps.take();
    let certification = match engine.certify(false) {
        Ok(certification) => certification,
        Err(error) => {
            output::diagnostic(&error);
            return Status::Trouble;
        }
    };
    engine.options.max_steps = steps;
    engine.refute_theorems(&certification, |outcome| {
        theorems += 1;
        match outcome {
            Ok(refutation) if refutation.counterexample.is_some() => {
                output::line(&refutation);
                status = status.max(Status::Rejected);
            }
            Ok(refutation) if !refutation.is_trivial => {
                let judged = refutation.tally.inputs - refutation.tally.inconclusive;
                tested += u64::from(judged > 0);
                inputs += judged;
            }
            Ok(_) => {}
            Err(error) if error.kind() == DiagnosticKind::Rejected => {}
            Err(error) => {
                output::diagnostic(&error);
                status = Status::Trouble;
            }
        }
    });
    say!("{theorems} theorems, {tested} tested, {inputs} inputs");
    status
}

/// A proof that fails is the usual reason to ask, so only an unreadable file ends the command.
fn load(setup: &Setup, preload: &Preload) -> Option<Engine> {
    let mut engine = setup.engine();
    let options = &mut engine.options;
    // These are for the search. A declaration that they stopped would be missing from it.
    let limits = (options.timeout.take(), options.max_steps.take());
    let errors = unfinished::load(&mut engine, preload)?;
    (engine.options.timeout, engine.options.max_steps) = limits;
    if let Some(first) = errors.first() {
        unfinished::warn_of(first);
    }
    Some(engine)
}
