//! Text for people: results on standard output, diagnostics on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::{env, process};

use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;
use treize_engine::{Diagnostic, Event, Sink, Solution};
use treize_render::wording::{self, counted};

use crate::status::Status;
use crate::terminal::progress;

/// Like `println!`, but see [`line`].
macro_rules! say {
    ($($format:tt)*) => { $crate::terminal::output::line(format_args!($($format)*)) };
}
pub(crate) use say;

/// Prints a line of results. If that fails the program ends, since a search may have no other end.
pub fn line(text: impl Display) {
    // Formatting first makes one write of a text of many lines.
    let text = format!("{text}\n");
    if let Err(failure) = progress::suspend(|| io::stdout().write_all(text.as_bytes())) {
        give_up(&failure);
    }
}

/// Ends the program because its output failed. A reader that has left needs no message.
pub fn give_up(failure: &io::Error) -> ! {
    if failure.kind() != io::ErrorKind::BrokenPipe {
        error(format_args!("cannot write the output: {failure}"));
    }
    process::exit(Status::Trouble as i32)
}

/// Reports an error that has no place in a source text.
pub fn error(message: impl Display) {
    labelled("error", AnsiColor::BrightRed, message);
}

/// Reports a warning that has no place in a source text.
pub fn warning(message: impl Display) {
    labelled("warning", AnsiColor::Yellow, message);
}

fn labelled(label: &str, colour: AnsiColor, message: impl Display) {
    if has_colour() {
        let style = colour.on_default().bold();
        complain_in_colour(format_args!("{style}{label}{style:#}: {message}"));
    } else {
        complain(format_args!("{label}: {message}"));
    }
}

pub fn diagnostic(diagnostic: &Diagnostic) {
    if has_colour() {
        complain_in_colour(diagnostic.render(true).trim_end());
    } else {
        complain(diagnostic.render(false).trim_end());
    }
}

/// Whether standard error takes colours, by the same rules as clap's messages.
fn has_colour() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

/// Whether `TERM` names a terminal on which a line cannot be redrawn. The list is rustyline's.
pub fn is_dumb_terminal() -> bool {
    let name = env::var_os("TERM").unwrap_or_default();
    ["dumb", "emacs", "cons25"]
        .iter()
        .any(|dumb| name.eq_ignore_ascii_case(dumb))
}

/// Asks a question that goes with the lines on standard error.
pub fn prompt(text: &str) {
    let _ = write!(io::stderr(), "{text}");
}

/// Shows `text` to whoever is typing, and keeps it out of a file that takes either stream.
pub fn on_screen(text: &str) {
    let mut results = io::stdout();
    if results.is_terminal() {
        let _ = write!(results, "{text}").and_then(|()| results.flush());
    } else if io::stderr().is_terminal() {
        prompt(text);
    }
}

/// Prints a line that is no result.
pub fn complain(text: impl Display) {
    // There is nowhere left to report a failure of this.
    let _ = progress::suspend(|| writeln!(io::stderr(), "{text}"));
}

/// Like [`complain`], for text with ANSI styles, which a Windows console needs help with.
fn complain_in_colour(text: impl Display) {
    let _ = progress::suspend(|| writeln!(anstream::stderr(), "{text}"));
}

pub fn solution(solution: &Solution<impl Sink>) {
    line(wording::solution(solution));
}

/// Says that a search has ended, after finding `found` solutions.
pub fn exhausted(found: u64) {
    line(match found {
        0 => "No solution.",
        _ => "No more solutions.",
    });
}

/// A listener that prints all that a file declares and asks.
pub fn everything(event: Event) {
    match event {
        Event::Declared(text) | Event::QueryStarted(text) => line(text),
        Event::Solution(found) => numbered(&found),
        Event::QueryFinished(found) => say!("{}.\n", counted(found, "solution", "solutions")),
        other => errors_only(other),
    }
}

/// A listener that prints only what is wrong with a file: its errors, warnings and holes.
pub fn errors_only(event: Event) {
    match event {
        Event::Diagnostic(problem) | Event::Warning(problem) => diagnostic(&problem),
        Event::Hole(hole) => diagnostic(&hole.diagnostic),
        _ => {}
    }
}

/// Prints one of several solutions.
pub fn numbered(found: &Solution) {
    line(wording::numbered(found));
}
