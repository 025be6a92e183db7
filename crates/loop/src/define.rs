//! A program as a part of a signature, so that queries can mention its constants.

use std::mem;

use treize_engine::{Engine, Event, Files, Summary};

use crate::check::{self, Checker};
use crate::queries::Queries;
use crate::rules::{self, Rules};
use crate::syntax::Program;
use crate::{Failure, Sources, parse_either, queries};

/// Checks the program in `sources` and keeps its definitions, with `p@program` for the whole, where
/// `p` is its last constant. The summary counts its constants and the queries about them.
///
/// If `engine` has no rules it gets the repaired ones, and `listener` hears of loading those.
pub fn define(
    engine: &mut Engine,
    builtin: &dyn Files,
    sources: &Sources,
    listener: impl FnMut(Event),
) -> Result<Summary, Failure> {
    let program = parse_either(sources).map_err(Failure::Rejected)?;
    // The user wrote none of what is loaded here.
    let echo = mem::take(&mut engine.options.echo);
    if !rules::are_loaded(engine) {
        Rules::Repaired.load(engine, builtin, listener);
    }
    let outcome = keep(engine, &program, sources);
    engine.options.echo = echo;
    outcome
}

fn keep(engine: &mut Engine, program: &Program, sources: &Sources) -> Result<Summary, Failure> {
    let checker = Checker::accepted(engine, program, sources, None)?;
    let (asked, summary) = (checker.queries(), checker.summary().clone());
    let Some(Queries { stem, .. }) = asked.last() else {
        return Ok(summary);
    };
    let whole = queries::whole(&format!("{stem}@program"), program, asked);
    check::load(engine, &whole).map_err(Failure::Undecided)?;
    Ok(summary)
}
