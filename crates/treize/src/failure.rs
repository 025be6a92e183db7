//! The ways in which a piece of work can fail, and how each is told to the user.

use treize_elab::Refusal;
use treize_syntax::{Problem, Source, Span};
use treize_unify::Halt;

use crate::state::State;
use crate::{Diagnostic, DiagnosticKind};

pub(crate) enum Failure {
    Refused(Refusal),
    /// There is no verdict. The problem has no place yet.
    Halted(DiagnosticKind, Problem),
    /// It is about a rule, which may stand in another file.
    Elsewhere(Diagnostic),
}

impl<T: Into<Refusal>> From<T> for Failure {
    fn from(refusal: T) -> Failure {
        Failure::Refused(refusal.into())
    }
}

impl State {
    /// Runs `work` within the limits, each counted afresh, and takes a halt for one more failure.
    pub fn limited<T>(
        &mut self,
        work: impl FnOnce(&mut State) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        self.renew_limits();
        let outcome = if self.limits.timeout.is_some() && !self.watchdog.has_thread() {
            Err(Halt::Exhausted)
        } else {
            Halt::catch(|| work(self))
        };
        let outcome = outcome.map_err(|halt| {
            let (kind, problem) = self.halted(halt);
            Failure::Halted(kind, problem)
        });
        self.lift_limits();
        outcome?
    }

    pub fn halted(&self, halt: Halt) -> (DiagnosticKind, Problem) {
        describe(self.cause(halt))
    }

    /// Tells the clock's interrupt from the user's.
    pub fn cause(&self, halt: Halt) -> Halt {
        match (halt, self.watchdog.expired()) {
            (Halt::Interrupted, Some(limit)) => Halt::Time(limit),
            _ => halt,
        }
    }
}

/// A halt in words, with no place.
pub(crate) fn describe(halt: Halt) -> (DiagnosticKind, Problem) {
    let (message, flag) = match halt {
        Halt::Interrupted => {
            return (
                DiagnosticKind::Interrupted,
                Problem::new(Span::default(), "interrupted"),
            );
        }
        Halt::Time(limit) => (
            format!("stopped at the time limit of {} s", limit.as_secs_f64()),
            "--timeout",
        ),
        Halt::Steps(limit) => (
            format!("stopped at the limit of {limit} steps"),
            "--max-steps",
        ),
        Halt::Memory(bytes) => (
            format!("stopped at the memory limit of {} MB", bytes >> 20),
            "--max-memory",
        ),
        Halt::Exhausted => {
            let problem = Problem::new(
                Span::default(),
                "out of memory: the system has no more to give",
            );
            return (
                DiagnosticKind::Limit,
                problem.note("this is no verdict; the limit is the system's, such as `ulimit -v`"),
            );
        }
    };
    let problem = Problem::new(Span::default(), message);
    (
        DiagnosticKind::Limit,
        problem.note(format!("this is no verdict; `{flag}` sets the limit")),
    )
}

impl Failure {
    /// `span` is the whole of what was being worked on.
    pub fn diagnostic(self, source: &Source, span: Span) -> Diagnostic {
        let (kind, problem) = match self {
            Failure::Elsewhere(diagnostic) => return diagnostic,
            Failure::Refused(Refusal::Problem(problem)) => (
                DiagnosticKind::Rejected,
                problem.noting_missing_period(source.text(), span),
            ),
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
            Failure::Halted(kind, problem) => (kind, Problem { span, ..problem }),
        };
        Diagnostic::new(kind, problem, Some(source))
    }
}
