//! Scheduling the steps of a load, and keeping a record of each.

use std::ops::ControlFlow;
use std::sync::Arc;

use treize_syntax::{Declaration, Parser, Problem, Source, Span, SyntaxError};

use super::parallel::Speculation;
use super::project::Project;
use super::record::{Entry, Record};
use super::step::{self, Checking, Step, Verdict};
use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::event::{Event, Summary};

/// Hears of a load as it goes. A function of events is one.
///
/// Only events wait for other threads. With several jobs, a step or a file may be told before its
/// checks are done, and so be told again.
pub trait Listener {
    /// Something happened.
    fn hear(&mut self, event: Event);

    /// A step was taken in the source at this position, and its events have been heard.
    fn follow(&mut self, _file: usize, _step: &Step) {}

    /// The source at this position has been read to its end.
    fn finish(&mut self, _file: usize) {}
}

impl<F: FnMut(Event)> Listener for F {
    fn hear(&mut self, event: Event) {
        self(event);
    }
}

/// Why loading does not go on with the next declaration.
enum Stop {
    /// The load ends at this failed step, which has no record.
    Error(Diagnostic),
    /// The step at this position put off its checks, and is to be taken again with them.
    Unconfirmed(usize),
}

type Flow = ControlFlow<Stop>;

struct Loader<'a> {
    engine: &'a mut Engine,
    project: &'a Project,
    records: &'a mut Vec<Record>,
    listener: &'a mut dyn Listener,
    checking: Checking,
    speculation: Speculation,
}

/// Loads what `project` has after `records`, whose last state is the engine's.
pub(super) fn load(
    engine: &mut Engine,
    project: &Project,
    records: &mut Vec<Record>,
    listener: &mut dyn Listener,
) -> Summary {
    // What is typed at a prompt can be typed again, so nothing false is assumed for it.
    let is_typed = project.sources.iter().any(|source| !is_file(source));
    let is_lenient = engine.options.keep_going && !is_typed;
    let loader = Loader {
        speculation: Speculation::new(engine),
        engine,
        project,
        records,
        listener,
        checking: if is_lenient {
            Checking::Lenient
        } else {
            Checking::Strict
        },
    };
    loader.run()
}

impl Loader<'_> {
    fn run(mut self) -> Summary {
        if let (file, Some(_)) = self.place() {
            self.announce(file, Event::Opened);
        }
        loop {
            match self.files() {
                ControlFlow::Break(Stop::Unconfirmed(position)) => self.go_back_before(position),
                ControlFlow::Break(Stop::Error(error)) => return self.end_at(error),
                ControlFlow::Continue(()) => return self.end(),
            }
        }
    }

    fn place(&self) -> (usize, Option<u32>) {
        self.records.last().map_or((0, None), Record::next_place)
    }

    fn summary(&self) -> Summary {
        let last = self.records.last();
        last.map(|record| record.summary.clone())
            .unwrap_or_default()
    }

    fn files(&mut self) -> Flow {
        loop {
            let (file, offset) = self.place();
            let Some(source) = self.project.sources.get(file) else {
                return self.confirm();
            };
            match offset {
                None => self.open(file, source),
                Some(offset) => self.read_on(file, source, offset)?,
            }
        }
    }

    fn open(&mut self, file: usize, source: &Source) {
        self.announce(file, Event::Opened);
        let earlier = self.engine.state.earlier_load(source);
        let warning = earlier.map(|earlier| loaded_twice(source, earlier));
        self.record(file, Entry::Start(warning), 0);
    }

    /// Takes a step for each declaration from `offset` on, and closes the file.
    fn read_on(&mut self, file: usize, source: &Arc<Source>, offset: u32) -> Flow {
        let mut parser = Parser::at(source.text(), offset);
        while let Some(parsed) = step::read(self.engine, &mut parser) {
            let (step, is_settled) = match parsed {
                Ok(declaration) => {
                    let step = self.declaration(source, &declaration)?;
                    let has_period = step.span == declaration.span;
                    if !has_period {
                        parser = Parser::at(source.text(), step.span.end);
                    }
                    (step, has_period)
                }
                Err(unread) => {
                    let is_settled = is_settled(source, &unread.error);
                    (step::pass_over(self.engine, source, *unread), is_settled)
                }
            };
            if let Verdict::Failed(error) = &step.verdict {
                // The error may be owed to something false that was read past.
                self.confirm()?;
                if step::is_interruption(&step.verdict) || !self.engine.options.keep_going {
                    return ControlFlow::Break(Stop::Error(error.clone()));
                }
            }
            let horizon = if is_settled {
                horizon(source, &step)
            } else {
                usize::MAX
            };
            self.record(file, Entry::Step(step), horizon);
        }
        let warning = (parser.unread()).map(|problem| Diagnostic::warning(problem, Some(source)));
        self.record(file, Entry::End(warning), usize::MAX);
        self.announce(file, Event::Closed);
        ControlFlow::Continue(())
    }

    fn declaration(
        &mut self,
        source: &Arc<Source>,
        declaration: &Declaration,
    ) -> ControlFlow<Stop, Step> {
        if self.speculation.must_end_before(&declaration.form) {
            self.confirm()?;
        }
        let position = self.records.len();
        let defers = (self.speculation).begin(self.engine, &declaration.form, position);
        let checking = if defers {
            Checking::Deferred
        } else {
            self.checking
        };
        let hear = &mut |event| self.listener.hear(event);
        let listener = &mut |event| self.speculation.tell(event, hear);
        let (mut step, debt) = step::take(self.engine, source, declaration, checking, listener);
        if let Some(first) = step::unended(&self.engine.state, source, declaration, &step.verdict) {
            self.go_back_before(position);
            step = step::pass_over(self.engine, source, first);
        }
        if defers && matches!(step.verdict, Verdict::Failed(_)) {
            // With its checks, and all of each limit, it may fail otherwise or not at all.
            self.speculation.withdraw();
            self.confirm()?;
            return ControlFlow::Break(Stop::Unconfirmed(position));
        }
        if defers {
            self.speculation.defer(&self.engine.state, debt);
        }
        ControlFlow::Continue(step)
    }

    fn record(&mut self, file: usize, entry: Entry, horizon: usize) {
        for report in entry.reports() {
            self.tell(report);
        }
        match &entry {
            Entry::Start(_) => {}
            Entry::Step(step) => self.listener.follow(file, step),
            Entry::End(_) => self.listener.finish(file),
        }
        let mut summary = self.summary();
        entry.count_in(&mut summary);
        if matches!(entry, Entry::Start(_)) && is_file(&self.project.sources[file]) {
            summary.files += 1;
        }
        self.records.push(Record {
            file,
            entry,
            horizon,
            is_tentative: self.engine.is_cancelled(),
            snapshot: self.engine.snapshot(),
            summary,
        });
    }

    fn announce(&mut self, file: usize, event: fn(String) -> Event) {
        let source = &self.project.sources[file];
        if is_file(source) {
            self.tell(event(source.name().to_owned()));
        }
    }

    /// Passes on `event`, once the checks before it are confirmed.
    fn tell(&mut self, event: Event) {
        let hear = &mut |event| self.listener.hear(event);
        self.speculation.tell(event, hear);
    }

    /// Waits for the checks that were put off.
    fn confirm(&mut self) -> Flow {
        let hear = &mut |event| self.listener.hear(event);
        match self.speculation.confirm(self.engine, hear) {
            Ok(()) => ControlFlow::Continue(()),
            Err(position) => ControlFlow::Break(Stop::Unconfirmed(position)),
        }
    }

    fn go_back_before(&mut self, position: usize) {
        self.records.truncate(position);
        let last = self
            .records
            .last()
            .expect("a file is opened before its steps");
        self.engine.restore(&last.snapshot);
    }

    fn end_at(mut self, error: Diagnostic) -> Summary {
        self.listener.hear(Event::Diagnostic(error));
        self.announce(self.place().0, Event::Closed);
        let mut summary = self.summary();
        summary.errors += 1;
        summary
    }

    /// Nothing is loaded after a missing file, since all of it would likely be blamed.
    fn end(self) -> Summary {
        let mut summary = self.summary();
        if let Some(error) = &self.project.unreadable {
            self.listener.hear(Event::Diagnostic(error.clone()));
            summary.errors += 1;
            summary.unreadable += 1;
        }
        summary
    }
}

fn is_file(source: &Source) -> bool {
    source.identity().is_some()
}

/// Whether no later line can change `error`. What starts with a sign may turn out to be a comment
/// of another language, as `/*` does once there is a `*/`.
fn is_settled(source: &Source, error: &SyntaxError) -> bool {
    let starts_with_word = source.slice(error.span).starts_with(char::is_alphanumeric);
    error.has_period && (starts_with_word || error.directive.is_some())
}

/// A period ends a declaration only given the character after it. A report quotes whole lines.
fn horizon(source: &Source, step: &Step) -> usize {
    let end = step.span.end as usize;
    if step.reports().next().is_some() {
        (source.text()[end..].find('\n')).map_or(usize::MAX, |rest| end + rest)
    } else {
        end
    }
}

/// The warning has no place: Twelf's Emacs mode, where loading a file again is routine, would go
/// there instead of to the first error.
fn loaded_twice(source: &Source, earlier: &Source) -> Diagnostic {
    let name = source.name();
    let message = format!("`{name}` is loaded twice, and so declares its rules afresh");
    let mut problem = Problem::new(Span::default(), message);
    if earlier.name() != name {
        problem = problem.note(format!("it was first loaded as `{}`", earlier.name()));
    }
    let problem = problem
        .note("its constants hide their first copies, which earlier declarations still refer to")
        .note("a `.cfg` file loads each file once, however often it is listed");
    Diagnostic::warning(problem, None)
}
