//! The ways in which a piece of work can fail, and how each is told to the user.

use treize_elab::Refusal;
use treize_syntax::{Problem, Source, Span};
use treize_unify::Halt;
use treize_unify::limits::MOST_MEMORY;

use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::options::SettingNames;

pub(crate) enum Failure {
    Refused(Refusal),
    /// There is no verdict. The notes say what was being done.
    Halted(Halt, Vec<String>),
    /// A time limit was set, and the host has no clock.
    Untimed,
    /// It has its place already, which may be in another file.
    Placed(Diagnostic),
    /// It arose in a text that a directive wrote, and is to be placed at that directive.
    Relayed(Diagnostic),
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Failure {
        Failure::Refused(problem.into())
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        Failure::Refused(refusal)
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halted(halt, Vec::new())
    }
}

impl Failure {
    /// `span` is the whole of what was being worked on, in `source` if there is one.
    pub fn diagnostic(
        self,
        source: Option<&Source>,
        span: Span,
        names: &SettingNames,
    ) -> Diagnostic {
        let (kind, problem) = match self {
            Failure::Placed(diagnostic) => return diagnostic,
            Failure::Relayed(diagnostic) => {
                let mut problem = Problem::new(span, diagnostic.message());
                problem.notes = diagnostic.notes().to_vec();
                (diagnostic.kind(), problem)
            }
            Failure::Refused(Refusal::Problem(problem)) => (DiagnosticKind::Rejected, problem),
            Failure::Refused(Refusal::Kernel(error)) => {
                let message = format!("internal error: the kernel refused this, since {error}");
                let note =
                    "nothing was admitted; please report this as a bug in treize, with the input";
                (
                    DiagnosticKind::Internal,
                    Problem::new(span, message).note(note),
                )
            }
            Failure::Untimed => {
                let problem = Problem::new(span, "no time limit can hold, for want of a clock");
                let note = format!("this is no verdict; {} sets the limit", names.timeout);
                (DiagnosticKind::Limit, problem.note(note))
            }
            Failure::Halted(halt, notes) => {
                let (message, remedy) = describe(halt, names);
                let mut problem = Problem::new(span, message);
                problem.notes = notes;
                match remedy {
                    Some(remedy) => {
                        let note = format!("this is no verdict; {remedy}");
                        (DiagnosticKind::Limit, problem.note(note))
                    }
                    None => (DiagnosticKind::Interrupted, problem),
                }
            }
        };
        Diagnostic::new(kind, problem, source)
    }
}

/// A halt in words, and for a limit what sets it.
fn describe(halt: Halt, names: &SettingNames) -> (String, Option<String>) {
    let set_by = |name| Some(format!("{name} sets the limit"));
    match halt {
        Halt::Interrupted => ("interrupted".to_owned(), None),
        Halt::Time(limit) => (
            format!("stopped at the time limit of {} s", limit.as_secs_f64()),
            set_by(names.timeout),
        ),
        Halt::Steps(limit) => (
            format!("stopped at the limit of {limit} steps"),
            set_by(names.max_steps),
        ),
        Halt::Memory(bytes) => (
            format!("stopped at the memory limit of {} MB", bytes >> 20),
            if bytes < MOST_MEMORY {
                set_by(names.max_memory)
            } else {
                Some("treize can address no more than that".to_owned())
            },
        ),
        Halt::Exhausted => (
            "out of memory: the system has no more to give".to_owned(),
            Some("the limit is the system's, such as `ulimit -v`".to_owned()),
        ),
    }
}

impl Diagnostic {
    /// The error for work outside the engine that ended in `halt`.
    pub fn halted(halt: Halt, names: &SettingNames) -> Diagnostic {
        Failure::from(halt).diagnostic(None, Span::default(), names)
    }
}
