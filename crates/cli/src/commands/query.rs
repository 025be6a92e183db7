//! `treize query`: one goal from the shell.

use std::path::Path;

use treize_engine::{Diagnostic, Engine, Strategy};

use crate::arguments::Query;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::{observers, output, pictures, progress};

pub fn run(setup: &Setup, query: &Query) -> Status {
    let mut engine = setup.engine();
    engine.options.answers = false;
    engine.options.allow_unsafe = query.preload.trust.allow_unsafe;
    for source in query.preload.sources() {
        let summary = source.load(&mut engine, output::errors_only);
        if !summary.is_ok() {
            if summary.unreadable > 0 {
                hint_at_order(query);
            }
            return Status::of(&summary);
        }
    }
    engine.options.answers = true;
    engine.options.certify = query.certify;
    observers::start(&mut engine, &query.watching);
    let outcome = progress::during("searching", || solve(&mut engine, query));
    observers::finish(&mut engine, &query.watching);
    outcome.unwrap_or_else(|problem| {
        output::diagnostic(&problem);
        hint_at_order(query);
        Status::Rejected
    })
}

/// After an error, says so if the goal is the name of a file.
fn hint_at_order(query: &Query) {
    let file = &query.goal;
    let path = Path::new(file);
    if path.is_file() || path.join("sources.cfg").is_file() {
        output::complain(format_args!(
            "hint: the goal comes before the files: treize query 'GOAL' {file}"
        ));
    }
}

fn solve(engine: &mut Engine, query: &Query) -> Result<Status, Diagnostic> {
    let mut status = Status::Rejected;
    if let Some(depth) = query.tree {
        if pictures::tree(engine, &query.goal, depth)? {
            status = Status::Accepted;
        }
        return Ok(status);
    }
    for solution in engine
        .pose(&query.goal, Strategy::DepthFirst)?
        .take(query.solutions)
    {
        match query.solutions {
            1 => output::solution(&solution?),
            _ => output::numbered(&solution?),
        }
        status = Status::Accepted;
    }
    if status == Status::Rejected {
        output::exhausted(0);
        observers::why_not(engine, &query.goal, 0);
    }
    Ok(status)
}
