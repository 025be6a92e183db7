//! What loading reports.

use treize_engine as engine;

use crate::{Diagnostic, Solution};

/// Something that happened while loading.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
    /// Some text was left unread, or a file was read twice. This changes no verdict.
    Warning(Diagnostic),
}

impl Event {
    pub(crate) fn wrap(event: engine::Event) -> Event {
        match event {
            engine::Event::Opened(name) => Event::Opened(name),
            engine::Event::Closed(name) => Event::Closed(name),
            engine::Event::Declared(text) => Event::Declared(text),
            engine::Event::QueryStarted(text) => Event::QueryStarted(text),
            engine::Event::Solution(solution) => Event::Solution(Solution(solution)),
            engine::Event::QueryFinished(count) => Event::QueryFinished(count),
            engine::Event::Trusted(directive) => Event::Trusted(Diagnostic::wrap(directive)),
            engine::Event::Diagnostic(error) => Event::Diagnostic(Diagnostic::wrap(error)),
            engine::Event::Hole(hole) => Event::Diagnostic(Diagnostic::wrap(hole.diagnostic)),
            engine::Event::Warning(warning) => Event::Warning(Diagnostic::wrap(warning)),
        }
    }
}

/// How a load went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The source files read.
    pub files: usize,
    /// The declarations and directives accepted, queries aside.
    pub declarations: usize,
    /// The `%query` and `%solve` directives that went as expected.
    pub queries: usize,
    /// The `%total` directives that were checked, and hold. They are among the declarations.
    pub theorems: usize,
    /// The errors reported. A hole counts as one.
    pub errors: usize,
    /// Those errors that were files which could not be read.
    pub unreadable: usize,
    /// The declarations and theorems that have no error of their own, but rest on one that failed.
    pub skipped: usize,
}

impl Summary {
    pub(crate) fn wrap(summary: &engine::Summary) -> Summary {
        Summary {
            files: summary.files,
            declarations: summary.declarations,
            queries: summary.queries,
            theorems: summary.theorems,
            errors: summary.errors + summary.holes,
            unreadable: summary.unreadable,
            skipped: summary.skipped + summary.unfinished,
        }
    }

    /// Whether everything was accepted.
    pub fn is_ok(&self) -> bool {
        self.errors == 0 && self.skipped == 0
    }
}
