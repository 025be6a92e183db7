//! `treize loop annotate`: the program with the coercions that it lacks.

use treize_loop::annotate::annotate;
use treize_syntax::Source;

use super::{Outcome, failed, read, rejected};
use crate::arguments::ProgramFile;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output;

pub fn run(setup: &Setup, file: &ProgramFile) -> Outcome {
    let mut sources = read(&file.path)?;
    let mut engine = file.open(setup)?;
    // The simple system has no coercions.
    if !file.simple {
        let text = annotate(&mut engine, &sources)
            .map_err(|failure| failed(failure, &engine, &sources))?;
        if text != sources.main().text() {
            let name = format!("{} (annotated)", sources.main().name());
            sources = sources.revised(Source::new(name, text));
        }
    }
    // The very text that is printed goes through the whole check.
    let program = file.parse(&sources).map_err(rejected)?;
    file.accept(&mut engine, &sources, &program, |_| ())?;
    let text = sources.main().text();
    output::line(text.strip_suffix('\n').unwrap_or(text));
    Ok(Status::Accepted)
}
