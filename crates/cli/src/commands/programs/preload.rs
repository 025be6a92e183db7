//! A `.loop` file as a part of a signature, so that queries can mention its constants.

use std::path::Path;

use treize_engine::{Engine, Summary};
use treize_loop::syntax::System;
use treize_loop::{check, parse, queries};

use super::{Outcome, accept, read, rejected, trouble};
use crate::builtin::{Embedded, Rules};
use crate::status::Status;
use crate::terminal::output;

pub fn is_program(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("loop"))
}

/// Checks the program at `path`, and keeps its definitions. It prints its own errors.
pub fn load(engine: &mut Engine, path: &Path) -> Summary {
    let echo = std::mem::take(&mut engine.options.echo);
    let mut summary = Summary::default();
    summary.files = 1;
    match define(engine, path) {
        Ok(constants) => (summary.declarations, summary.queries) = (constants, 4 * constants),
        Err(status) => {
            (summary.errors, summary.unreadable) = (1, usize::from(status == Status::Trouble))
        }
    }
    engine.options.echo = echo;
    summary
}

/// Gives the number of constants.
fn define(engine: &mut Engine, path: &Path) -> Outcome<usize> {
    let source = read(path)?;
    // There is no flag to tell the systems apart, so the one that reads further is taken.
    let program = parse(&source.text, System::Dependent)
        .or_else(|dependent| {
            parse(&source.text, System::Simple).map_err(|simple| {
                std::cmp::max_by_key(simple, dependent, |problem| problem.span.start)
            })
        })
        .map_err(|problem| rejected(source.diagnostic(problem)))?;
    if !engine.constants().any(|name| name == "id-exp") {
        engine.load_from(&Embedded, Rules::Repaired.alone(), output::errors_only);
    }
    let asked = accept(engine, None, &source, &program, |it| it.queries().to_vec())?;
    let last = asked.last().map_or("", |it| &it.stem);
    check::load(
        engine,
        &queries::whole(&format!("{last}@program"), &program, &asked),
    )
    .map_err(trouble)?;
    Ok(asked.len())
}
