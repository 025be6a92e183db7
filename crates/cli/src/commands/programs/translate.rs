//! `treize loop translate`: the functional program, or the queries that find it.

use treize_loop::{queries, results};

use super::{Outcome, read, rejected};
use crate::arguments::ProgramFile;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output;

pub fn run(setup: &Setup, file: &ProgramFile, lf: bool) -> Outcome {
    let sources = read(&file.path)?;
    let program = file.parse(&sources).map_err(rejected)?;
    if lf {
        // It is not checked, so that another system can be asked about a rejected program too.
        output::line(queries::twelf(&program).trim_end());
        return Ok(Status::Accepted);
    }
    let mut engine = file.open(setup)?;
    let terms = file.accept(&mut engine, &sources, &program, |checker| {
        checker.translations()
    })?;
    output::line(results::translation(&terms));
    Ok(Status::Accepted)
}
