//! Why the work on a program has no result.

use treize_engine::{Diagnostic, Halt};
use treize_syntax::Problem;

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

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halted(halt)
    }
}
