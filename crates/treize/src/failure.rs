//! The ways in which a piece of work can fail, and how each is told to the user.

use treize_elab::Refusal;
use treize_syntax::{Problem, Source, Span};
use treize_unify::Halt;

use crate::{Diagnostic, DiagnosticKind};

pub(crate) enum Failure {
    Refused(Refusal),
    /// With notes on what was going on.
    Halted(Halt, Vec<String>),
    /// It is about a rule, which may stand in another file.
    Elsewhere(Diagnostic),
}

impl<T: Into<Refusal>> From<T> for Failure {
    fn from(refusal: T) -> Failure {
        Failure::Refused(refusal.into())
    }
}

impl Failure {
    /// Runs `work`, and takes a halt for one more failure.
    pub fn catch<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
        Halt::catch(work).map_err(|halt| Failure::Halted(halt, Vec::new()))?
    }

    /// `span` is the whole of what was being worked on.
    pub fn diagnostic(self, source: &Source, span: Span) -> Diagnostic {
        let (kind, problem) = match self {
            Failure::Elsewhere(diagnostic) => return diagnostic,
            Failure::Refused(Refusal::Problem(problem)) => (DiagnosticKind::Rejected, problem),
            Failure::Refused(Refusal::Kernel(error)) => (
                DiagnosticKind::Internal,
                Problem::new(
                    span,
                    format!("internal error: the kernel refused this, since {error}"),
                )
                .note(
                    "nothing was admitted; please report this as a bug in treize, with the input",
                ),
            ),
            Failure::Halted(halt, notes) => {
                let (kind, message) = match halt {
                    Halt::Interrupted => (DiagnosticKind::Interrupted, "interrupted".to_owned()),
                    Halt::Memory(bytes) => (
                        DiagnosticKind::Limit,
                        format!("out of memory, at {} MB", bytes >> 20),
                    ),
                };
                (
                    kind,
                    Problem {
                        span,
                        message,
                        notes,
                    },
                )
            }
        };
        Diagnostic::new(kind, problem, Some(source))
    }
}
