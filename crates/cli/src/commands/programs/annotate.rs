//! `treize loop annotate`: the program with the coercions that it lacks.

use treize_loop::annotate;

use super::{Outcome, failed, read};
use crate::arguments::ProgramFile;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output;

pub fn run(setup: &Setup, file: &ProgramFile) -> Outcome {
    let mut sources = read(&file.path)?;
    let mut engine = file.open(setup)?;
    annotate::verified(&mut engine, &mut sources, file.system(), file.builtin())
        .map_err(|failure| failed(failure, &engine, &sources))?;
    let text = sources.main().text();
    output::line(text.strip_suffix('\n').unwrap_or(text));
    Ok(Status::Accepted)
}
