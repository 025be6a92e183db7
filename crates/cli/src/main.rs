//! The `treize` program. Each command is a thin face of [`treize::Engine`].

mod arguments;
mod builtin;
mod commands;
mod input;
mod repl;
mod server;
mod setup;
mod source;
mod status;
mod terminal;

use std::io;
use std::process::{self, ExitCode};

use crate::arguments::{Arguments, Command};
use crate::commands::{
    cases, check, export, lsp, manual, programs, prove, query, refute, render, reproduce, verify,
};
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output;

fn main() -> ExitCode {
    let arguments = Arguments::read().unwrap_or_else(|answer| {
        // clap's own `exit` would hide a failure to print the help.
        answer
            .print()
            .unwrap_or_else(|failure| output::give_up(&failure));
        process::exit(answer.exit_code())
    });
    let status = match setup::guarded(|| run(arguments)) {
        Ok(Ok(status)) | Err(status) => status,
        Ok(Err(failure)) => {
            output::error(format_args!("cannot read the input: {failure}"));
            Status::Trouble
        }
    };
    ExitCode::from(status as u8)
}

fn run(arguments: Arguments) -> io::Result<Status> {
    let setup = &Setup::new(&arguments.limits);
    match arguments.command {
        Some(Command::Reproduce { html, lf }) => Ok(reproduce::run(setup, html.as_deref(), lf)),
        Some(Command::Check(check)) => Ok(check::run(setup, &check)),
        Some(Command::Verify { file, quiet }) => Ok(verify::run(setup, &file, quiet)),
        Some(Command::Query(query)) => Ok(query::run(setup, &query)),
        Some(Command::Cases(request)) => Ok(cases::run(setup, &request)),
        Some(Command::Sweep(preload)) => Ok(refute::sweep(setup, &preload)),
        Some(Command::Refute(request)) => Ok(refute::run(setup, &request)),
        Some(Command::Prove(request)) => Ok(prove::run(setup, &request)),
        Some(Command::Render(render)) => Ok(render::run(setup, &render)),
        Some(Command::Repl(preload)) => repl::run(setup, preload.sources(), &preload.trust),
        Some(Command::Loop(command)) => Ok(programs::run(setup, &command)),
        Some(Command::Server) => server::run(setup),
        Some(Command::Lsp { trust, .. }) => Ok(lsp::run(setup, &trust)),
        Some(Command::Export { folder }) => Ok(export::run(&folder)),
        Some(Command::Completions { shell }) => Ok(manual::completions(shell)),
        Some(Command::Man) => manual::page(),
        None => repl::run(
            setup,
            Vec::from_iter(arguments.builtin.source()),
            &arguments.trust,
        ),
    }
}
