//! The `treize` program. Each command is a thin face of [`treize::Session`].

mod arguments;
mod builtin;
mod check;
mod export;
mod incremental;
mod input;
mod json;
mod limits;
mod lines;
mod manual;
mod output;
mod pictures;
mod programs;
mod progress;
mod protocol;
mod query;
mod render;
mod repl;
mod reproduce;
mod server;
mod source;
mod status;
mod watching;

use std::io;
use std::process::{self, ExitCode};

use crate::arguments::{Arguments, Command};
use crate::status::Status;

fn main() -> ExitCode {
    let arguments = Arguments::read().unwrap_or_else(|answer| {
        // clap's own `exit` would hide a failure to print the help.
        answer.print().unwrap_or_else(|it| output::give_up(&it));
        process::exit(answer.exit_code())
    });
    arguments.limits.impose();
    let status = match limits::guarded(|| run(arguments)) {
        Ok(Ok(status)) | Err(status) => status,
        Ok(Err(failure)) => {
            output::error(format_args!("cannot read the input: {failure}"));
            Status::Trouble
        }
    };
    ExitCode::from(status as u8)
}

fn run(arguments: Arguments) -> io::Result<Status> {
    match arguments.command {
        Some(Command::Reproduce { html }) => Ok(reproduce::run(html.as_deref())),
        Some(Command::Check(check)) => Ok(check::run(&check)),
        Some(Command::Query(query)) => Ok(query::run(&query)),
        Some(Command::Render(render)) => Ok(render::run(&render)),
        Some(Command::Repl(preload)) => repl::run(preload.sources(), &preload.trust),
        Some(Command::Loop(command)) => Ok(programs::run(&command)),
        Some(Command::Server) => server::run(),
        Some(Command::Export { folder }) => Ok(export::run(&folder)),
        Some(Command::Completions { shell }) => Ok(manual::completions(shell)),
        Some(Command::Man) => manual::page(),
        None => repl::run(Vec::from_iter(arguments.builtin.source()), &arguments.trust),
    }
}
