//! The full check of a project, taken up again from its first change.

mod report;

use std::sync::Arc;
use std::time::Duration;

use treize_engine::{
    Diagnostic, DiagnosticKind, Engine, Event, History, Host, Listener, Options, Project,
    QueryLimit, Solutions, Step, Strategy,
};

pub use report::{Answers, Report};

/// What stops a query if the options set no limit of steps or of time.
pub const QUERY_LIMIT: QueryLimit = QueryLimit {
    steps: 20_000_000,
    time: Duration::from_secs(5),
};

/// How many of a query's solutions are kept.
const MOST_ANSWERS: u64 = 10;

/// Gives the diagnostics of `treize check` for one project, as that changes.
pub struct Checker {
    engine: Engine,
    history: History,
    /// It has an outcome for each step of the history.
    report: Report,
}

/// How far a check has come.
#[derive(Copy, Clone)]
pub enum Progress<'a> {
    /// A declaration has been checked.
    Advanced {
        /// The position of its file among the project's sources.
        file: usize,
        /// The bytes of the project up to its end.
        done: usize,
        /// The bytes of the whole project.
        total: usize,
    },
    /// A file has been checked to its end. Those before the first change are not announced.
    Finished {
        /// Its position among the project's sources.
        file: usize,
        /// What is known so far, which covers the files up to this one.
        report: &'a Report,
    },
}

impl Checker {
    /// It works on the caller's thread, and goes on after an error, whatever `options` say.
    pub fn new(host: Arc<dyn Host>, options: Options) -> Checker {
        let mut engine = Engine::new(host);
        engine.options = Options {
            jobs: 1,
            keep_going: true,
            answers: true,
            max_answers: MOST_ANSWERS,
            query_limit: options.query_limit.or(Some(QUERY_LIMIT)),
            ..options
        };
        Checker {
            engine,
            history: History::default(),
            report: Report::default(),
        }
    }

    /// Checks what `project` has from its first change on. Gives `None` if the host's token
    /// cancels it; the next check then keeps what this one got done.
    pub fn check(&mut self, project: Project, mut tell: impl FnMut(Progress)) -> Option<Report> {
        let cancellation = self.engine.begin().cancellation;
        let is_cancelled = || (cancellation.as_ref()).is_some_and(|token| token.is_cancelled());
        self.history.rewind(&mut self.engine, project.clone());
        self.report.rewind(project, self.history.steps().count());
        let mut recorder = Recorder {
            total: self.report.bytes_before(usize::MAX),
            report: &mut self.report,
            tell: &mut |progress| {
                if !is_cancelled() {
                    tell(progress);
                }
            },
            file: 0,
            start: 0,
            answers: None,
            is_interrupted: false,
        };
        let summary = self.history.resume(&mut self.engine, &mut recorder);
        if recorder.is_interrupted || is_cancelled() {
            return None;
        }
        self.report.finish_before(usize::MAX);
        self.report.summary = Some(summary);
        Some(self.report.clone())
    }

    /// Poses `goal` in the signature that the last check left.
    pub fn pose(&mut self, goal: &str, strategy: Strategy) -> Result<Solutions<'_>, Diagnostic> {
        self.engine.pose(goal, strategy)
    }
}

/// Writes a load into a report.
struct Recorder<'a> {
    report: &'a mut Report,
    tell: &'a mut dyn FnMut(Progress),
    /// The file that is open.
    file: usize,
    /// The bytes of the project before that file, and in all.
    start: usize,
    total: usize,
    /// Those of the step that is being taken.
    answers: Option<Answers>,
    is_interrupted: bool,
}

impl Listener for Recorder<'_> {
    fn hear(&mut self, event: Event) {
        match event {
            Event::Diagnostic(stop) if stop.kind() == DiagnosticKind::Interrupted => {
                self.is_interrupted = true;
            }
            Event::Diagnostic(found) | Event::Warning(found) => self.report.add_diagnostic(found),
            Event::Hole(hole) => self.report.add_diagnostic(hole.diagnostic),
            Event::QueryStarted(_) => self.answers = Some(Answers::default()),
            Event::Solution(solution) => {
                (self.answers.get_or_insert_default().solutions).push(solution);
            }
            Event::QueryFinished(count) => self.answers.get_or_insert_default().count = Some(count),
            Event::Opened(_) | Event::Closed(_) | Event::Declared(_) | Event::Trusted(_) => {}
        }
    }

    fn follow(&mut self, file: usize, step: &Step) {
        if file != self.file {
            (self.file, self.start) = (file, self.report.bytes_before(file));
        }
        self.report.add_step(file, step, self.answers.take());
        (self.tell)(Progress::Advanced {
            file,
            done: self.start + step.span.end as usize,
            total: self.total,
        });
    }

    fn finish(&mut self, file: usize) {
        self.report.finish_before(file + 1);
        let report = &*self.report;
        (self.tell)(Progress::Finished { file, report });
    }
}
