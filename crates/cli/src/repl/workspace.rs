//! The REPL's signature, and the steps that built it, for `:undo` and `:reload`.

use std::mem;

use treize::{Checkpoint, Event, Session};

use crate::output::{self, say};
use crate::source::Source;
use crate::status::Status;

pub struct Workspace {
    pub session: Session,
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
    before: Option<Checkpoint>,
}

impl Workspace {
    pub fn new() -> Workspace {
        Workspace {
            session: crate::limits::session(),
            echo: false,
            failed: None,
            steps: Vec::new(),
        }
    }

    /// Loads all of `source` or none of it.
    pub fn add(&mut self, source: Source) -> Status {
        let typed = matches!(source, Source::Typed(_));
        let echo = typed || self.echo;
        self.session.options_mut().echo = echo;
        self.session.options_mut().answers = echo;
        let before = self.session.checkpoint();
        self.failed = None;
        let mut declared = false;
        let summary = source.load(&mut self.session, |event| {
            declared |= matches!(event, Event::Declared(_));
            if echo {
                output::everything(event);
            } else {
                output::errors_only(event);
            }
        });
        self.session.options_mut().answers = true;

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
                self.session.restore(&before);
                output::error(format_args!("{source} is not loaded; :reload tries again"));
                self.postpone(source);
            }
            _ => _ = self.session.restore(&before),
        }
        status
    }

    /// Takes every step again, reading the files afresh.
    pub fn reload(&mut self) {
        let mut sources = mem::take(&mut self.steps)
            .into_iter()
            .map(|step| step.source);
        self.session.reset();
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
            self.session.restore(before);
        }
        Some(step.source)
    }

    pub fn reset(&mut self) {
        self.session.reset();
        self.steps.clear();
    }
}
