//! The `treize` program. Each command is a thin face of [`treize::Session`].

mod arguments;
mod builtin;
mod check;
mod json;
mod lines;
mod output;
mod pictures;
mod programs;
mod progress;
mod query;
mod render;
mod repl;
mod reproduce;
mod server;
mod source;
mod status;
mod watching;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::arguments::{Arguments, Command};
use crate::status::Status;

fn main() -> ExitCode {
    let status = run(Arguments::parse()).unwrap_or_else(|failure| {
        output::error(format_args!("cannot read the input: {failure}"));
        Status::Trouble
    });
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
        None => repl::run(Vec::from_iter(arguments.builtin.source()), &arguments.trust),
    }
}
