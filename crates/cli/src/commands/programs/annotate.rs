//! `treize loop annotate`: the program with the coercions that it lacks.

use treize_loop::Source;
use treize_loop::annotate::{Failure, annotate};

use super::{Outcome, accept, open, read, rejected, trouble};
use crate::arguments::ProgramFile;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output;

pub fn run(setup: &Setup, file: &ProgramFile) -> Outcome {
    let mut source = read(&file.path)?;
    let mut engine = open(setup.engine(), &file.rules)?;
    // The simple system has no coercions.
    if !file.simple {
        let text = annotate(&mut engine, &source.text).map_err(|failure| match failure {
            Failure::Rejected(problem) => rejected(source.diagnostic(problem)),
            Failure::Undecided(diagnostic) => trouble(diagnostic),
            Failure::Halted(halt) => trouble(treize_engine::Diagnostic::halted(
                halt,
                &engine.options.names,
            )),
        })?;
        if text != source.text {
            let name = format!("{} (annotated)", source.name);
            source = Source { name, text };
        }
    }
    // The very text that is printed goes through the whole check.
    let program = file.parse(&source).map_err(rejected)?;
    accept(&mut engine, Some(&file.rules), &source, &program, |_| ())?;
    output::line(source.text.strip_suffix('\n').unwrap_or(&source.text));
    Ok(Status::Accepted)
}
