//! `treize loop`: programs in the report's own syntax.

mod annotate;
mod check;
mod preload;
mod run;
mod translate;

use std::fs;
use std::path::Path;

use treize_engine::{Diagnostic, Engine, Files};
use treize_loop::check::{Checker, Verdict};
use treize_loop::syntax::{Program, System};
use treize_loop::{Source, parse};

pub use self::preload::{is_program, load};
use crate::arguments::{Loop, ProgramFile, RuleSet};
use crate::builtin::{Embedded, Rules};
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

    fn parse(&self, source: &Source) -> Result<Program, Diagnostic> {
        parse(&source.text, self.system()).map_err(|problem| source.diagnostic(problem))
    }
}

fn read(path: &Path) -> Outcome<Source> {
    let (name, content) = match input::is_meant_by(path) {
        true => (input::NAME.to_owned(), StandardInput.read(path)),
        false => (path.display().to_string(), fs::read(path)),
    };
    match content {
        Ok(bytes) => Ok(Source {
            name,
            text: treize_syntax::decode(&bytes),
        }),
        Err(failure) => {
            output::error(format_args!("cannot read `{name}`: {failure}"));
            Err(Status::Trouble)
        }
    }
}

/// A engine that holds `rules`, and no examples.
fn open(mut engine: Engine, rules: &RuleSet) -> Outcome<Engine> {
    engine.options.answers = false;
    let summary = match rules {
        RuleSet::Builtin(rules) => engine.load_from(&Embedded, rules.alone(), output::errors_only),
        RuleSet::Path(path) => engine.load(path, output::errors_only),
    };
    engine.options.answers = true;
    summary.is_ok().then_some(engine).ok_or(Status::Trouble)
}

/// Reports an error in the program.
fn rejected(diagnostic: Diagnostic) -> Status {
    output::diagnostic(&diagnostic);
    Status::Rejected
}

/// Reports a query that could not be posed or finished.
fn trouble(diagnostic: Diagnostic) -> Status {
    match diagnostic.kind() {
        treize_engine::DiagnosticKind::Rejected => output::error(format_args!(
            "these rules do not declare the report's language: {}",
            diagnostic.message()
        )),
        _ => output::error(diagnostic.message()),
    }
    Status::Trouble
}

/// The error that `verdict` stands for. `engine` gave it, and holds `rules` if they are known.
fn error(
    verdict: &Verdict,
    engine: &mut Engine,
    rules: Option<&RuleSet>,
    source: &Source,
    program: &Program,
) -> Option<Diagnostic> {
    Some(source.diagnostic(match verdict {
        Verdict::Accepted => return None,
        Verdict::IllTyped(diagnosis) => diagnosis.problem(program, source),
        Verdict::BadTranslation(failure) => {
            let mut problem = failure.problem(engine);
            // With rules of the user's own, the fault is as likely theirs as the report's.
            if let Some(RuleSet::Builtin(_)) = rules
                && let Ok(mut repaired) = open(engine.sibling(), &RuleSet::Builtin(Rules::Repaired))
            {
                problem
                    .notes
                    .extend(failure.erratum(&mut repaired, program));
            }
            problem
        }
    }))
}

/// Checks `program`, and gives what `answer` takes from the checker if it is accepted.
fn accept<'p, T>(
    engine: &mut Engine,
    rules: Option<&RuleSet>,
    source: &Source,
    program: &'p Program,
    answer: impl FnOnce(&mut Checker<'_, 'p>) -> T,
) -> Outcome<T> {
    let mut checker = Checker::new(engine, program).map_err(trouble)?;
    match checker.verdict().map_err(trouble)? {
        Verdict::Accepted => Ok(answer(&mut checker)),
        verdict => {
            Err(error(&verdict, engine, rules, source, program).map_or(Status::Rejected, rejected))
        }
    }
}
