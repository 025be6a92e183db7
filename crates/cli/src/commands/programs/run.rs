//! `treize loop run`: the outputs of one call.

use treize_loop::run::{self, Argument};

use super::{Outcome, failed, read, rejected};
use crate::arguments::ProgramFile;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output::{self, say};

pub fn run(setup: &Setup, file: &ProgramFile, name: &str, arguments: &[Argument]) -> Outcome {
    let sources = read(&file.path)?;
    let program = file.parse(&sources).map_err(rejected)?;
    let mut engine = file.open(setup)?;
    let types = file.accept(&mut engine, &sources, &program, |checker| checker.types())?;
    let position = run::position_of(&program, name, sources.main().name()).map_err(|message| {
        output::error(message);
        Status::Trouble
    })?;
    let outputs = run::run(
        &mut engine,
        &program,
        position,
        &types[position].1,
        arguments,
    );
    let outputs = outputs.map_err(|failure| failed(failure, &engine, &sources))?;
    for (name, value) in outputs {
        say!("{} = {value}", name.text);
    }
    Ok(Status::Accepted)
}
