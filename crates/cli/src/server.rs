//! `treize server`: Twelf's line protocol. All of a reply, errors too, is on standard output.

use std::io;

use treize::{Event, Session, Solution};

use crate::lines::read_line;
use crate::output::{self, say};
use crate::protocol::Command;
use crate::status::Status;

/// The least chatter at which files are announced.
const CHATTER_FILES: u32 = 1;
/// The least chatter at which declarations, queries and solutions are printed.
const CHATTER_ANSWERS: u32 = 3;

const END_OF_QUERY: &str = "____________________________________________";

struct Server {
    session: Session,
    chatter: u32,
}

/// Why a command ends in `%% ABORT %%`.
enum Abort {
    /// The command itself is at fault.
    Usage(String),
    /// What it loaded is at fault, and the error has been printed.
    Load,
}

pub fn run() -> io::Result<Status> {
    let mut server = Server {
        session: crate::limits::session(),
        chatter: CHATTER_ANSWERS,
    };
    say!("treize {}\n%% OK %%", env!("CARGO_PKG_VERSION"));
    while let Some(line) = read_line()? {
        let outcome = match Command::parse(&line) {
            None => continue,
            Some(Ok(Command::Quit)) => break,
            Some(Ok(command)) => server.execute(command),
            Some(Err(message)) => Err(Abort::Usage(message)),
        };
        match outcome {
            Ok(()) => say!("%% OK %%"),
            Err(Abort::Usage(message)) => say!("Server error: {message}\n%% ABORT %%"),
            Err(Abort::Load) => say!("%% ABORT %%"),
        }
    }
    Ok(Status::Accepted)
}

impl Server {
    fn execute(&mut self, command: Command) -> Result<(), Abort> {
        match command {
            Command::SetChatter(chatter) => self.chatter = chatter,
            Command::SetUnsafe(allowed) => self.session.options_mut().allow_unsafe = allowed,
            Command::Make(path) => {
                self.session.reset();
                self.load(path)?;
            }
            Command::LoadFile(path) => self.load(path)?,
            Command::Reset | Command::Quit => self.session.reset(),
        }
        Ok(())
    }

    fn load(&mut self, path: &str) -> Result<(), Abort> {
        let files = self.chatter >= CHATTER_FILES;
        let answers = self.chatter >= CHATTER_ANSWERS;
        let options = self.session.options_mut();
        options.keep_going = false;
        options.echo = answers;
        options.answers = answers;
        let summary = self.session.load(path, |event| match event {
            Event::Opened(file) if files => say!("[Opening file {file}]"),
            Event::Closed(file) if files => say!("[Closing file {file}]"),
            Event::Declared(text) | Event::QueryStarted(text) if answers => output::line(text),
            Event::Solution(solution) => print_solution(&solution),
            Event::QueryFinished(_) if answers => say!("{END_OF_QUERY}\n"),
            Event::Diagnostic(problem) => output::line(problem),
            _ => {}
        });
        summary.is_ok().then_some(()).ok_or(Abort::Load)
    }
}

fn print_solution(solution: &Solution) {
    let equation = |(name, term)| format!("{name} = {term}");
    say!("---------- Solution {} ----------", solution.number());
    // Twelf lists the last variable first.
    let mut bindings: Vec<_> = solution.bindings().map(equation).collect();
    bindings.reverse();
    if bindings.is_empty() {
        say!("Empty Substitution.");
    } else {
        say!("{}.", bindings.join(";\n"));
    }
    if let Some(proof) = solution.proof() {
        say!("{}.", equation(proof));
    }
    if !solution.constraints().is_empty() {
        let constraints = solution.constraints().join(";\n");
        say!("Remaining constraints:\n{constraints}.");
    }
}
