//! `treize-server`: `treize server`, for editors that start a program with no arguments.

use std::process::{Command, ExitCode};
use std::{env, io};

fn main() -> ExitCode {
    launch().unwrap_or_else(|failure| {
        eprintln!("error: cannot start the `treize` that belongs beside this program: {failure}");
        ExitCode::from(2)
    })
}

fn launch() -> io::Result<ExitCode> {
    let name = format!("treize{}", env::consts::EXE_SUFFIX);
    let mut server = Command::new(env::current_exe()?.canonicalize()?.with_file_name(name));
    run(server.arg("server").args(env::args_os().skip(1)))
}

/// The server takes this process over, so that an interrupt reaches it.
#[cfg(unix)]
fn run(server: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(server))
}

#[cfg(not(unix))]
fn run(server: &mut Command) -> io::Result<ExitCode> {
    // An interrupt goes to both processes, and is meant for the server's command alone.
    ctrlc::set_handler(|| {}).map_err(io::Error::other)?;
    let code = server
        .status()?
        .code()
        .and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
