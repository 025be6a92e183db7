//! Why the work on a program has no result.

use treize_engine::{Diagnostic, DiagnosticKind, Engine, Halt};
use treize_syntax::{Problem, Span};

use crate::Sources;

/// Why a program was not accepted, annotated or run.
#[derive(Debug)]
pub enum Failure {
    /// The program is wrong, or its run is stuck.
    Rejected(Problem),
    /// The arguments of a run do not suit the constant.
    Misuse(Problem),
    /// The rules gave no verdict: the search was stopped, or they lack a judgment or a constructor.
    Undecided(Diagnostic),
    /// Work beside the rules met a limit.
    Halted(Halt),
}

impl Failure {
    /// The error that tells why the work of `engine` on `sources` had no result.
    pub fn diagnostic(self, engine: &Engine, sources: &Sources) -> Diagnostic {
        match self {
            Failure::Rejected(problem) | Failure::Misuse(problem) => sources.diagnostic(problem),
            Failure::Undecided(error) if error.kind() == DiagnosticKind::Rejected => {
                let message = format!(
                    "these rules do not declare the report's language: {}",
                    error.message()
                );
                Diagnostic::rejection(Problem::new(Span::default(), message), None)
            }
            // Its place is in generated text, which the user has never seen.
            Failure::Undecided(error) => error.unplaced(),
            Failure::Halted(halt) => Diagnostic::halted(halt, &engine.options.names),
        }
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halted(halt)
    }
}
