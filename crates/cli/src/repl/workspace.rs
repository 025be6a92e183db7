//! The REPL's signature, and the steps that built it, for `:undo` and `:reload`.

use std::mem;

use treize_engine::{Engine, Event, Snapshot};

use crate::setup::Setup;
use crate::source::Source;
use crate::status::Status;
use crate::terminal::output::{self, say};

pub struct Workspace {
    pub engine: Engine,
    /// Whether loading a file prints its declarations and solutions.
    pub echo: bool,
    /// The last goal if it failed, and how far `:why` has gone into it.
    pub failed: Option<(String, u32)>,
    /// Oldest first.
    steps: Vec<Step>,
}

struct Step {
    source: Source,
    /// The signature before this step; `None` while the step waits for a `:reload` to succeed.
    before: Option<Snapshot>,
}

impl Workspace {
    pub fn new(setup: &Setup) -> Workspace {
        Workspace {
            engine: setup.engine(),
            echo: false,
            failed: None,
            steps: Vec::new(),
        }
    }

    /// Loads all of `source` or none of it.
    pub fn add(&mut self, source: Source) -> Status {
        let typed = matches!(source, Source::Typed(_));
        let echo = typed || self.echo;
        self.engine.options.echo = echo;
        self.engine.options.answers = echo;
        let before = self.engine.snapshot();
        self.failed = None;
        let mut declared = false;
        let summary = source.load(&mut self.engine, |event| {
            declared |= matches!(event, Event::Declared(_));
            if echo {
                output::everything(event);
            } else {
                output::errors_only(event);
            }
        });
        self.engine.options.answers = true;

        self.steps
            .retain(|step| step.before.is_some() || step.source != source);
        let status = Status::of(&summary);
        match (status, typed) {
            // A `%query` leaves nothing to undo.
            (Status::Accepted, true) if !declared => {}
            (Status::Accepted, _) => {
                if !typed {
                    say!("Loaded {source}: {}.", output::contents(&summary));
                }
                let before = Some(before);
                self.steps.push(Step { source, before });
            }
            (Status::Rejected, false) => {
                self.engine.restore(&before);
                output::error(format_args!("{source} is not loaded; :reload tries again"));
                self.postpone(source);
            }
            _ => _ = self.engine.restore(&before),
        }
        status
    }

    /// Takes every step again, reading the files afresh.
    pub fn reload(&mut self) {
        let mut sources = mem::take(&mut self.steps)
            .into_iter()
            .map(|step| step.source);
        self.engine.reset();
        for source in sources.by_ref() {
            let typed = matches!(source, Source::Typed(_));
            // What follows a rejected file would only complain of the names that it declares.
            if self.add(source) == Status::Rejected && !typed {
                break;
            }
        }
        sources.for_each(|source| self.postpone(source));
    }

    fn postpone(&mut self, source: Source) {
        let before = None;
        self.steps.push(Step { source, before });
    }

    /// Takes back the last step, and says what it was.
    pub fn undo(&mut self) -> Option<Source> {
        let step = self.steps.pop()?;
        if let Some(before) = &step.before {
            self.engine.restore(before);
        }
        Some(step.source)
    }

    pub fn reset(&mut self) {
        self.engine.reset();
        self.steps.clear();
    }
}
