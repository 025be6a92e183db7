//! `treize refute`: a counterexample to a statement, or how far the search got.

use std::path::Path;

use treize_engine::{Diagnostic, DiagnosticKind, Engine, Event, Tally};

use crate::arguments::Refute;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::{output, progress};

/// A proof that fails is the usual reason to ask, so errors in the files do not end the command.
pub fn run(setup: &Setup, request: &Refute) -> Status {
    let mut engine = setup.engine();
    engine.options.answers = false;
    engine.options.allow_unsafe = request.preload.trust.allow_unsafe;
    // These are for the search. A declaration that they stopped would be missing from it.
    let limits = (
        engine.options.timeout.take(),
        engine.options.max_steps.take(),
    );
    let mut errors: Vec<Diagnostic> = Vec::new();
    for source in request.preload.sources() {
        let summary = source.load(&mut engine, |event| {
            if let Event::Diagnostic(error) = event {
                errors.push(error);
            }
        });
        if summary.unreadable > 0 {
            errors.retain(|error| error.kind() == DiagnosticKind::Unreadable);
            errors.iter().for_each(output::diagnostic);
            hint_at_order(&request.family);
            return Status::Trouble;
        }
    }
    (engine.options.timeout, engine.options.max_steps) = limits;
    if let Some(first) = errors.first() {
        output::warning("the files have errors, of which this is the first:");
        output::diagnostic(first);
    }
    let status = report(&mut engine, &request.family);
    if status == Status::Trouble {
        hint_at_order(&request.family);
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

fn hint_at_order(family: &str) {
    if Path::new(family).is_file() {
        output::complain(format_args!(
            "hint: the family comes before the files: treize refute FAMILY {family}"
        ));
    }
}
