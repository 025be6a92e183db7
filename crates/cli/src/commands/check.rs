//! `treize check`: load files, run their queries, give a verdict.

use treize_engine::{Diagnostic, Disk, Engine, Event, History, Project, Summary};

use crate::arguments::{Check, Format};
use crate::commands::{json, programs, watch};
use crate::setup::Setup;
use crate::source::Source;
use crate::status::Status;
use crate::terminal::output::{self, say};
use crate::terminal::{observers, progress};

pub fn run(setup: &Setup, check: &Check) -> Status {
    if let Some(path) = check.files.iter().find(|path| programs::is_program(path)) {
        let path = path.display();
        output::error(format_args!(
            "`{path}` is a program: use `treize loop check`"
        ));
        return Status::Trouble;
    }
    let mut engine = setup.engine();
    engine.options.certify = check.certify;
    engine.options.answers = !check.quiet;
    engine.options.allow_unsafe = check.trust.allow_unsafe;
    if !check.watch {
        return round(check, &mut engine, |engine, listener| {
            load_each(check, engine, listener)
        });
    }
    if check.files.iter().any(|path| path.as_os_str() == "-") {
        output::error("standard input cannot be watched");
        return Status::Trouble;
    }
    let mut loaded = History::default();
    loop {
        round(check, &mut engine, |engine, listener| {
            loaded.load(engine, Project::read(&Disk, &check.files), listener)
        });
        watch::wait_for_change(&loaded, &check.files);
    }
}

/// Loads the files by `load`, and gives the verdict.
fn round(
    check: &Check,
    engine: &mut Engine,
    load: impl FnOnce(&mut Engine, &mut dyn FnMut(Event)) -> Summary,
) -> Status {
    observers::start(engine, &check.watching);
    let mut trusted = Vec::new();
    let mut listener = |event| match (check.format, event) {
        (_, Event::Trusted(directive)) => trusted.push(directive),
        (_, Event::QueryStarted(_) | Event::QueryFinished(_)) if check.quiet => {}
        (Format::Text, event) => output::everything(event),
        (Format::Json, event) => json::event(&event),
    };

    let total = progress::during("checking", || load(engine, &mut listener));
    observers::finish(engine, &check.watching);
    let status = Status::of(&total);
    match (check.format, status) {
        (Format::Json, _) => json::summary(&total, &trusted),
        (Format::Text, Status::Accepted) => say!("Accepted: {}.", output::contents(&total)),
        (Format::Text, Status::Rejected) => say!("Rejected: {}.", damage(&total)),
        (Format::Text, Status::Trouble) => {}
    }
    if matches!(check.format, Format::Text) && status != Status::Trouble {
        list_trusted(&trusted);
    }
    status
}

fn load_each(check: &Check, engine: &mut Engine, listener: &mut dyn FnMut(Event)) -> Summary {
    let mut total = Summary::default();
    for path in &check.files {
        let summary = Source::argument(path).load(engine, &mut *listener);
        let unreadable = summary.unreadable;
        total += summary;
        // Later files would only complain of the names that this one declares.
        if unreadable > 0 {
            break;
        }
    }
    total
}

fn list_trusted(directives: &[Diagnostic]) {
    if !directives.is_empty() {
        say!("Taken on trust:");
    }
    for directive in directives {
        let place = directive.location();
        let place = place.map(|at| format!("{}:{}: ", at.file, at.start.line));
        say!("  {}{}", place.unwrap_or_default(), directive.message());
    }
}

fn damage(summary: &Summary) -> String {
    let errors = output::counted(summary.errors as u64, "error", "errors");
    match summary.skipped as u64 {
        0 => errors,
        count => {
            let skipped = output::counted(count, "declaration", "declarations");
            format!("{errors}, and {skipped} skipped as a result")
        }
    }
}
