//! What loading reports.

use std::ops::AddAssign;

use crate::diagnostic::Diagnostic;
use crate::hole::Hole;
use crate::solution::Solution;

/// Something that happened while loading.
#[derive(Clone, Debug)]
pub enum Event {
    /// The file of this name is about to be read.
    Opened(String),
    /// The file of this name is done with.
    Closed(String),
    /// A declaration was accepted. It is reported under [`Options::echo`](crate::Options::echo).
    Declared(String),
    /// This `%query` is about to run.
    QueryStarted(String),
    /// The running query has this solution.
    Solution(Solution),
    /// The running query has ended, with so many solutions.
    QueryFinished(u64),
    /// A directive was taken on trust. The message is the directive.
    Trusted(Diagnostic),
    /// Something is wrong.
    Diagnostic(Diagnostic),
    /// Something remains to be written.
    Hole(Box<Hole>),
    /// Some text was left unread, or a file was read twice. This changes no verdict.
    Warning(Diagnostic),
}

/// How a load went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// The source files read.
    pub files: usize,
    /// The declarations and directives accepted, queries aside.
    pub declarations: usize,
    /// The `%query` and `%solve` directives that went as expected.
    pub queries: usize,
    /// The `%total` directives that were checked, and hold. They are among the declarations.
    pub theorems: usize,
    /// The errors reported.
    pub errors: usize,
    /// Those errors that were files which could not be read.
    pub unreadable: usize,
    /// The declarations and theorems that have no error of their own, but rest on one that failed.
    pub skipped: usize,
    /// The holes reported.
    pub holes: usize,
    /// The theorems and queries that have no error, but rest on a hole.
    pub unfinished: usize,
}

impl Summary {
    /// Whether everything was accepted.
    pub fn is_ok(&self) -> bool {
        !self.has_errors() && self.holes == 0 && self.unfinished == 0
    }

    /// Whether anything is wrong, beyond being unfinished.
    pub fn has_errors(&self) -> bool {
        self.errors > 0 || self.skipped > 0
    }
}

impl AddAssign for Summary {
    fn add_assign(&mut self, later: Summary) {
        self.files += later.files;
        self.declarations += later.declarations;
        self.queries += later.queries;
        self.theorems += later.theorems;
        self.errors += later.errors;
        self.unreadable += later.unreadable;
        self.skipped += later.skipped;
        self.holes += later.holes;
        self.unfinished += later.unfinished;
    }
}
