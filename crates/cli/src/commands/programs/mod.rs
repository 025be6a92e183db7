//! `treize loop`: programs in the report's own syntax.

mod annotate;
mod check;
mod preload;
mod run;
mod translate;

use std::fs;
use std::path::Path;

use treize_engine::{Diagnostic, Disk, Engine, Files};
use treize_loop::check::Checker;
use treize_loop::syntax::{Program, System};
use treize_loop::{Failure, Sources, parse};
use treize_syntax::Source;

pub use self::preload::{is_program, load};
use crate::arguments::{Loop, ProgramFile};
use crate::builtin::Embedded;
use crate::input::{self, StandardInput};
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output;

/// A command that ends early has printed the reason.
type Outcome<T = Status> = Result<T, Status>;

pub fn run(setup: &Setup, command: &Loop) -> Status {
    let outcome = match command {
        Loop::Check { file, format } => check::run(setup, file, *format),
        Loop::Translate { file, lf } => translate::run(setup, file, *lf),
        Loop::Run {
            file,
            name,
            arguments,
        } => run::run(setup, file, name, arguments),
        Loop::Annotate { file } => annotate::run(setup, file),
    };
    outcome.unwrap_or_else(|status| status)
}

impl ProgramFile {
    fn system(&self) -> System {
        if self.simple {
            System::Simple
        } else {
            System::Dependent
        }
    }

    fn parse(&self, sources: &Sources) -> Result<Program, Diagnostic> {
        parse(sources, self.system()).map_err(|problem| sources.diagnostic(problem))
    }

    /// An engine that holds its rules, and no examples.
    fn open(&self, setup: &Setup) -> Outcome<Engine> {
        let mut engine = setup.engine();
        let summary = self.rules.load(&mut engine, &Embedded, output::errors_only);
        if summary.is_ok() {
            Ok(engine)
        } else {
            Err(Status::Trouble)
        }
    }

    /// The built-in files, if its rules are among them.
    fn builtin(&self) -> Option<&'static dyn Files> {
        self.rules.among(&Embedded)
    }

    /// Checks `program`, and gives what `answer` takes from the checker if it is accepted.
    fn accept<'p, T>(
        &self,
        engine: &mut Engine,
        sources: &Sources,
        program: &'p Program,
        answer: impl FnOnce(&mut Checker<'_, 'p>) -> T,
    ) -> Outcome<T> {
        match Checker::accepted(engine, program, sources, self.builtin()) {
            Ok(mut checker) => Ok(answer(&mut checker)),
            Err(failure) => Err(failed(failure, engine, sources)),
        }
    }
}

pub fn read(path: &Path) -> Outcome<Sources<'static>> {
    let (name, content) = if input::is_meant_by(path) {
        (input::NAME.to_owned(), StandardInput.read(path))
    } else {
        (path.display().to_string(), fs::read(path))
    };
    match content {
        Ok(bytes) => Ok(Sources::new(
            Source::from_bytes(name, &bytes),
            path,
            &Disk,
            &Embedded,
        )),
        Err(failure) => {
            output::error(format_args!("cannot read `{name}`: {failure}"));
            Err(Status::Trouble)
        }
    }
}

/// Reports why the work of `engine` on `sources` had no result.
pub fn failed(failure: Failure, engine: &Engine, sources: &Sources) -> Status {
    let status = match failure {
        Failure::Rejected(_) => Status::Rejected,
        _ => Status::Trouble,
    };
    let diagnostic = failure.diagnostic(engine, sources);
    match diagnostic.location() {
        Some(_) => output::diagnostic(&diagnostic),
        None => output::error(diagnostic.message()),
    }
    status
}

/// Reports an error in the program.
fn rejected(diagnostic: Diagnostic) -> Status {
    output::diagnostic(&diagnostic);
    Status::Rejected
}
