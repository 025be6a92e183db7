//! A program as a part of a signature, so that queries can mention its constants.

use std::{cmp, mem};

use treize_engine::{Engine, Event, Files, Summary};
use treize_syntax::{Problem, Source};

use crate::check::{self, Checker};
use crate::rules::{self, Rules};
use crate::syntax::{Program, System};
use crate::{Failure, parse, queries};

/// Checks the program in `source` and keeps its definitions, with `p@program` for the whole, where
/// `p` is its last constant. The summary counts its constants and the queries about them.
///
/// If `engine` has no rules it gets the repaired ones, and `listener` hears of loading those.
pub fn define(
    engine: &mut Engine,
    builtin: &dyn Files,
    source: &Source,
    listener: impl FnMut(Event),
) -> Result<Summary, Failure> {
    let program = parse_either(source.text()).map_err(Failure::Rejected)?;
    // The user wrote none of what is loaded here.
    let echo = mem::take(&mut engine.options.echo);
    if !rules::are_loaded(engine) {
        Rules::Repaired.load(engine, builtin, listener);
    }
    let outcome = keep(engine, &program, source);
    engine.options.echo = echo;
    outcome
}

/// Nothing says which system `text` is for, so the one that reads further is taken.
fn parse_either(text: &str) -> Result<Program, Problem> {
    parse(text, System::Dependent).or_else(|dependent| {
        parse(text, System::Simple)
            .map_err(|simple| cmp::max_by_key(simple, dependent, |problem| problem.span.start))
    })
}

fn keep(engine: &mut Engine, program: &Program, source: &Source) -> Result<Summary, Failure> {
    let checker = Checker::accepted(engine, program, source, None)?;
    let (asked, summary) = (checker.queries(), checker.summary().clone());
    let stem = asked.last().map_or("", |last| &last.stem);
    let whole = queries::whole(&format!("{stem}@program"), program, asked);
    check::load(engine, &whole).map_err(Failure::Undecided)?;
    Ok(summary)
}
