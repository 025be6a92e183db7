//! `treize loop`: programs in the report's own syntax.

mod annotate;
mod check;
mod preload;
mod run;
mod translate;

use std::fs;
use std::path::Path;

use treize::{Diagnostic, Files, Session, internal};
use treize_loop::check::{Checker, Verdict};
use treize_loop::syntax::{Program, System};
use treize_loop::{Source, parse};

pub use self::preload::{is_program, load};
use crate::arguments::{Loop, ProgramFile, RuleSet};
use crate::builtin::{Embedded, Rules};
use crate::input::{self, StandardInput};
use crate::output;
use crate::status::Status;

/// A command that ends early has printed the reason.
type Outcome<T = Status> = Result<T, Status>;

pub fn run(command: &Loop) -> Status {
    let outcome = match command {
        Loop::Check { file, format } => check::run(file, *format),
        Loop::Translate { file, lf } => translate::run(file, *lf),
        Loop::Run {
            file,
            name,
            arguments,
        } => run::run(file, name, arguments),
        Loop::Annotate { file } => annotate::run(file),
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
            text: internal::decode(&bytes),
        }),
        Err(failure) => {
            output::error(format_args!("cannot read `{name}`: {failure}"));
            Err(Status::Trouble)
        }
    }
}

/// A session that holds `rules`, and no examples.
fn open(rules: &RuleSet) -> Outcome<Session> {
    let mut session = crate::limits::session();
    session.options_mut().answers = false;
    let summary = match rules {
        RuleSet::Builtin(rules) => session.load_from(&Embedded, rules.alone(), output::errors_only),
        RuleSet::Path(path) => session.load(path, output::errors_only),
    };
    session.options_mut().answers = true;
    summary.is_ok().then_some(session).ok_or(Status::Trouble)
}

/// Reports an error in the program.
fn rejected(diagnostic: Diagnostic) -> Status {
    output::diagnostic(&diagnostic);
    Status::Rejected
}

/// Reports a query that could not be posed or finished.
fn trouble(diagnostic: Diagnostic) -> Status {
    match diagnostic.kind() {
        treize::DiagnosticKind::Rejected => output::error(format_args!(
            "these rules do not declare the report's language: {}",
            diagnostic.message()
        )),
        _ => output::error(diagnostic.message()),
    }
    Status::Trouble
}

/// The error that `verdict` stands for. `session` gave it, and holds `rules` if they are known.
fn error(
    verdict: &Verdict,
    session: &mut Session,
    rules: Option<&RuleSet>,
    source: &Source,
    program: &Program,
) -> Option<Diagnostic> {
    Some(source.diagnostic(match verdict {
        Verdict::Accepted => return None,
        Verdict::IllTyped(diagnosis) => diagnosis.problem(program, source),
        Verdict::BadTranslation(failure) => {
            let mut problem = failure.problem(session);
            // With rules of the user's own, the fault is as likely theirs as the report's.
            if let Some(RuleSet::Builtin(_)) = rules
                && let Ok(mut repaired) = open(&RuleSet::Builtin(Rules::Repaired))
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
    session: &mut Session,
    rules: Option<&RuleSet>,
    source: &Source,
    program: &'p Program,
    answer: impl FnOnce(&mut Checker<'_, 'p>) -> T,
) -> Outcome<T> {
    let mut checker = Checker::new(session, program).map_err(trouble)?;
    match checker.verdict().map_err(trouble)? {
        Verdict::Accepted => Ok(answer(&mut checker)),
        verdict => {
            Err(error(&verdict, session, rules, source, program).map_or(Status::Rejected, rejected))
        }
    }
}
