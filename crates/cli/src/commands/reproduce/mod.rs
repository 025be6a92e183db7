//! `treize reproduce`: the report's results, a line for each.

mod lf;
mod plain;

use std::path::Path;

use treize_loop::reproduce::{Event, page, reproduce};

use crate::builtin::Embedded;
use crate::commands::render;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output::{self, say};

/// What it comes to, if every check has passed.
const VERDICT: &str = "\
Everything is as expected.
Figure 2 has the type that the report gives it, and returns 5.
Under the repaired rules, that type proves that it can return no other number.";

pub fn run(setup: &Setup, html: Option<&Path>, in_lf: bool) -> Status {
    let print = if in_lf { lf::print } else { plain::print };
    let mut events = Vec::new();
    let outcome = reproduce(&setup.engine(), &Embedded, &mut |event| {
        print(event.clone());
        events.push(event);
    });
    let has_begun = events.iter().any(|event| matches!(event, Event::Part(_)));
    match &outcome {
        Ok(_) if has_begun => say!(""),
        Ok(_) => {}
        Err(problem) => output::diagnostic(problem),
    }
    if outcome != Ok(true) {
        output::error("the report's results were not reproduced");
        return Status::Rejected;
    }
    output::line(VERDICT);
    html.map_or(Status::Accepted, |path| write_page(setup, &events, path))
}

fn write_page(setup: &Setup, events: &[Event], path: &Path) -> Status {
    match page(
        setup.engine(),
        &Embedded,
        events,
        VERDICT,
        output::errors_only,
    ) {
        Ok(page) => render::replace(path, &page),
        Err(problem) => {
            output::diagnostic(&problem);
            Status::Rejected
        }
    }
}
