//! `treize check`: load files, run their queries, give a verdict.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use treize_certificate::FORMAT;
use treize_engine::{Certification, Diagnostic, Disk, Engine, Event, History, Project, Summary};
use treize_render::wording;

use crate::arguments::{Check, Format};
use crate::commands::{json, programs, render, watch};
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
    if let Some(path) = check
        .certificate
        .as_deref()
        .filter(|path| holds_other_text(path))
    {
        let path = path.display();
        output::error(format_args!(
            "`{path}` is no certificate, so it is not overwritten"
        ));
        return Status::Trouble;
    }
    let mut engine = setup.engine();
    if let Some(rules) = check.builtin.source() {
        let mut errors = Vec::new();
        engine.options.answers = false;
        let summary = rules.load(&mut engine, |event| {
            if matches!(event, Event::Diagnostic(_)) {
                errors.push(event);
            }
        });
        // Only a limit can stop them, and then the files are not worth reading.
        if !summary.is_ok() {
            return round(check, &mut engine, |_, listener| {
                errors.into_iter().for_each(listener);
                summary
            });
        }
    }
    engine.options.certify = check.certify || check.certificate.is_some();
    engine.options.answers = !check.quiet;
    engine.options.allow_unsafe = check.trust.allow_unsafe;
    if !check.watch {
        let status = round(check, &mut engine, |engine, listener| {
            load_each(check, engine, listener)
        });
        // The process is about to end, which frees a large signature faster.
        std::mem::forget(engine);
        return status;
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

    let mut total = progress::during("checking", || load(engine, &mut listener));
    observers::finish(engine, &check.watching);
    let certification = certify(check, engine, &mut total, &mut listener);
    let certified = certification.as_ref().map(|done| done.certified);
    let mut status = Status::of(&total);
    if let (Some(path), Some(text)) = (&check.certificate, certification.and_then(|done| done.text))
    {
        status = status.max(render::replace(path, text));
    }
    match (check.format, status) {
        (Format::Json, _) => json::summary(&total, certified.unwrap_or(0), &trusted),
        (Format::Text, Status::Trouble) => {}
        (Format::Text, _) => output::line(wording::verdict(&total, certified)),
    }
    if matches!(check.format, Format::Text) && status != Status::Trouble {
        list_trusted(&trusted);
    }
    status
}

/// Certifies the theorems, if that is asked for and there is anything to do. Only a signature with
/// no error gets a certificate.
fn certify(
    check: &Check,
    engine: &mut Engine,
    total: &mut Summary,
    listener: &mut dyn FnMut(Event),
) -> Option<Certification> {
    let wants_text = check.certificate.is_some() && total.is_ok();
    if !engine.options.certify || total.unreadable > 0 || total.theorems == 0 && !wants_text {
        return None;
    }
    match progress::during("certifying", || engine.certify(wants_text)) {
        Ok(mut certification) => {
            certification
                .warnings
                .drain(..)
                .map(Event::Warning)
                .for_each(listener);
            Some(certification)
        }
        Err(stop) => {
            listener(Event::Diagnostic(stop));
            total.errors += 1;
            None
        }
    }
}

/// `--certificate a.elf b.elf` is more likely a slip than a wish to lose `a.elf`.
fn holds_other_text(path: &Path) -> bool {
    let mut start = Vec::new();
    let mut read = |file: File| file.take(FORMAT.len() as u64).read_to_end(&mut start);
    path.is_file()
        && File::open(path).and_then(&mut read).is_ok()
        && !FORMAT.as_bytes().starts_with(&start)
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
