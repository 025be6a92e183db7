//! `treize loop annotate`: the program with the coercions that it lacks.

use treize_loop::annotate::annotate;
use treize_syntax::Source;

use super::{Outcome, failed, read, rejected};
use crate::arguments::ProgramFile;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output;

pub fn run(setup: &Setup, file: &ProgramFile) -> Outcome {
    let mut source = read(&file.path)?;
    let mut engine = file.open(setup)?;
    // The simple system has no coercions.
    if !file.simple {
        let text = annotate(&mut engine, source.text())
            .map_err(|failure| failed(failure, &engine, &source))?;
        if text != source.text() {
            source = Source::new(format!("{} (annotated)", source.name()), text);
        }
    }
    // The very text that is printed goes through the whole check.
    let program = file.parse(&source).map_err(rejected)?;
    file.accept(&mut engine, &source, &program, |_| ())?;
    output::line(source.text().strip_suffix('\n').unwrap_or(source.text()));
    Ok(Status::Accepted)
}
