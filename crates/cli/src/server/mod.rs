//! `treize server`: Twelf's line protocol. All of a reply, errors too, is on standard output.

mod configuration;
mod input;
mod listings;
mod parameters;
mod protocol;
mod report;
mod timers;
mod top;
mod tracing;

use std::{env, io};

use treize_engine::{Diagnostic, Engine, Summary};

use self::configuration::Configuration;
use self::input::{Input, Stop};
use self::parameters::InertValues;
use self::report::Reporter;
use self::timers::Timers;
use crate::server::protocol::Command;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output::{self, say};

const VERSION: &str = concat!("treize ", env!("CARGO_PKG_VERSION"));

/// What Emacs expects errors to call a text that it has sent.
const STANDARD_INPUT: &str = "stdIn";

/// Twelf's reply to an interrupt, whatever it has stopped.
const INTERRUPTED: &str = "\ninterrupt\n%% OK %%";

struct Server {
    engine: Engine,
    input: Input,
    chatter: u32,
    configuration: Configuration,
    timers: Timers,
    inert: InertValues,
}

/// Why a command ends in `%% ABORT %%`.
enum Abort {
    /// The command itself is at fault.
    Usage(String),
    /// What it read is at fault, and the error has been printed.
    Reported,
}

type Outcome = Result<(), Abort>;

impl From<Diagnostic> for Abort {
    fn from(problem: Diagnostic) -> Abort {
        output::line(problem);
        Abort::Reported
    }
}

fn verdict(summary: &Summary) -> Outcome {
    summary.is_ok().then_some(()).ok_or(Abort::Reported)
}

pub fn run(setup: &Setup) -> io::Result<Status> {
    let mut engine = setup.with_lasting_interrupts().engine();
    engine.options.keep_going = false;
    engine.options.quantifiers = true;
    let mut server = Server {
        input: Input::open(setup.cancellation())?,
        engine,
        chatter: report::CHATTER_ANSWERS,
        configuration: Configuration::default(),
        timers: Timers::default(),
        inert: InertValues::default(),
    };
    say!("{VERSION}\n%% OK %%");
    loop {
        let line = match server.input.line() {
            Ok(line) => line,
            Err(Stop::Interrupt) => {
                server.input.forget_interrupt();
                say!("{INTERRUPTED}");
                continue;
            }
            Err(Stop::End) => return server.input.close().map(|()| Status::Accepted),
        };
        let outcome = match Command::parse(&line) {
            None => continue,
            Some(Ok(Command::Quit)) => return Ok(Status::Accepted),
            Some(Ok(command)) => server.execute(command),
            Some(Err(message)) => Err(Abort::Usage(message)),
        };
        let interrupted = server.input.is_interrupted();
        server.input.forget_interrupt();
        match outcome {
            Ok(()) => say!("%% OK %%"),
            Err(_) if interrupted => say!("{INTERRUPTED}"),
            Err(Abort::Usage(message)) => say!("Server error: {message}\n%% ABORT %%"),
            Err(Abort::Reported) => say!("%% ABORT %%"),
        }
    }
}

impl Server {
    fn execute(&mut self, command: Command) -> Outcome {
        match command {
            Command::Set(parameter, value) => self.set(parameter, value)?,
            Command::Get(parameter) => output::line(self.get(parameter)?),
            Command::ReadConfiguration(path) => self.read_configuration(path)?,
            Command::LoadConfiguration => self.timed(Server::load_configuration)?,
            Command::AppendConfiguration => self.timed(Server::append_configuration)?,
            Command::Make(path) => {
                self.read_configuration(path)?;
                self.timed(Server::load_configuration)?;
            }
            Command::LoadFile(path) => self.timed(|server| {
                let reporter = server.reporter();
                verdict(&server.engine.load(path, |event| reporter.tell(event)))
            })?,
            Command::ReadDeclaration => self.read_declaration()?,
            Command::ShowDeclaration(name) => self.show_declaration(name)?,
            Command::Top => self.top(Server::solve),
            Command::TabledTop => self.top(Server::solve_tabled),
            Command::Print(listing) => listings::print(&mut self.engine, listing)?,
            Command::Trace(selection) => self.trace(selection)?,
            Command::Break(selection) => self.pause_at(selection)?,
            Command::ShowTrace => self.show_trace(),
            Command::ResetTrace => self.engine.observers.trace = None,
            Command::Timers { show, reset } => self.timers.report(show, reset),
            Command::ChangeFolder(folder) => self.change_folder(folder)?,
            Command::ShowFolder => match env::current_dir() {
                Ok(folder) => output::line(folder.display()),
                Err(failure) => return Err(Abort::Usage(format!("no folder: {failure}"))),
            },
            Command::Version => output::line(VERSION),
            Command::Help => output::line(include_str!("help.txt").trim_end()),
            Command::Reset | Command::Quit => {
                self.engine.reset();
                self.configuration.forget_loads();
            }
        }
        Ok(())
    }

    /// Has the next load report no more than the chatter shows.
    fn reporter(&mut self) -> Reporter {
        let options = &mut self.engine.options;
        options.echo = self.chatter >= report::CHATTER_ANSWERS;
        options.answers = options.echo;
        Reporter {
            chatter: self.chatter,
            input: self.input.clone(),
        }
    }

    fn read_declaration(&mut self) -> Outcome {
        let text = (self.input.phrase())
            .map_err(|_| Abort::Usage("`readDecl` was given no declaration".into()))?;
        self.timed(|server| {
            let reporter = server.reporter();
            let listener = |event| reporter.tell(event);
            verdict(&server.engine.load_text(STANDARD_INPUT, &text, listener))
        })
    }

    fn show_declaration(&mut self, name: &str) -> Outcome {
        let constant = self.engine.declaration(name);
        match (constant, self.engine.block_declaration(name)) {
            // Emacs would try to visit a location, and a name has none.
            (Err(problem), None) => return Err(Abort::Usage(problem.message().to_owned())),
            // A block may have the name of a constant.
            (constant, block) => {
                constant.iter().for_each(output::line);
                block.iter().for_each(output::line);
            }
        }
        Ok(())
    }
}
