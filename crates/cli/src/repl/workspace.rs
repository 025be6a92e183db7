//! The REPL's signature, and the steps that built it, for `:undo`, `:reload` and `:save`.

use std::collections::HashMap;
use std::mem;
use std::path::{Path, PathBuf};

use treize_engine::{Disk, Engine, Event, History, Project, Snapshot, Summary, Verdict};
use treize_render::wording;
use treize_syntax::{TokenKind, tokens};

use crate::commands::programs;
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
    /// The last goal if `;` may still ask for more, and how many solutions it has had.
    pub waiting: Option<(String, u64)>,
    /// What `:save` last wrote to each file.
    pub saved: HashMap<PathBuf, String>,
    /// Oldest first.
    steps: Vec<Step>,
}

struct Step {
    source: Source,
    standing: Standing,
}

/// How much of a step is in the signature. A snapshot is of the signature before it.
enum Standing {
    Whole(Snapshot),
    /// What precedes its first error.
    Partial(Snapshot),
    /// Nothing, until a `:reload` gets that far.
    Postponed,
    /// A typed `%query`, which is kept only to be saved.
    Asked,
}

impl Workspace {
    pub fn new(setup: &Setup) -> Workspace {
        Workspace {
            engine: setup.engine(),
            echo: false,
            failed: None,
            waiting: None,
            saved: HashMap::new(),
            steps: Vec::new(),
        }
    }

    /// What was typed and loaded, in order.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.steps.iter().map(|step| &step.source)
    }

    /// Loads all of `source` or none of it. One that is loaded in part is reloaded.
    pub fn add(&mut self, source: Source) -> Status {
        let is_partial = |step: &Step| matches!(step.standing, Standing::Partial(_));
        if (self.steps.iter()).any(|step| is_partial(step) && step.source == source) {
            return self.reload();
        }
        let before = self.engine.snapshot();
        let summary = self.load(&source, |engine, listener| source.load(engine, listener));
        let is_postponed = |step: &Step| matches!(step.standing, Standing::Postponed);
        (self.steps).retain(|step| !is_postponed(step) || step.source != source);
        if is_kept(&summary) {
            self.keep(source, before, &summary);
            return Status::Accepted;
        }
        self.engine.restore(&before);
        let status = Status::of(&summary);
        if status == Status::Rejected && !matches!(source, Source::Typed(_)) {
            output::error(format_args!("{source} is not loaded; :reload tries again"));
            self.push(source, Standing::Postponed);
        }
        status
    }

    /// Adds declarations that have been shown already, as if they were typed. Says whether they stand.
    pub fn adopt(&mut self, text: String) -> bool {
        let (source, before) = (Source::Typed(text), self.engine.snapshot());
        let is_kept = is_kept(&source.load(&mut self.engine, output::errors_only));
        if is_kept {
            self.push(source, Standing::Whole(before));
        } else {
            self.engine.restore(&before);
        }
        is_kept
    }

    /// Takes every step again, reading the files afresh, as far as the first error in a file.
    pub fn reload(&mut self) -> Status {
        let steps = mem::take(&mut self.steps);
        self.engine.reset();
        let mut status = Status::Accepted;
        for Step { source, standing } in steps {
            match (&source, standing) {
                (_, Standing::Asked) => self.push(source, Standing::Asked),
                // What follows a rejected file would only complain of the names that it declares.
                _ if status != Status::Accepted => self.push(source, Standing::Postponed),
                (Source::Path(path), _) if !programs::is_program(path) => {
                    status = self.add_up_to_error(path);
                }
                (Source::Typed(_), _) => _ = self.add(source),
                _ => {
                    status = self.add(source.clone());
                    if status == Status::Trouble {
                        self.push(source, Standing::Postponed);
                    }
                }
            }
        }
        status
    }

    fn add_up_to_error(&mut self, path: &Path) -> Status {
        let source = Source::Path(path.to_owned());
        let (before, mut history) = (self.engine.snapshot(), History::default());
        let summary = self.load(&source, |engine, listener| {
            history.load(engine, Project::read(&Disk, &[path]), listener)
        });
        if is_kept(&summary) {
            self.keep(source, before, &summary);
            return Status::Accepted;
        }
        let sound = (history.steps())
            .take_while(|(_, step, _)| !matches!(step.verdict, Verdict::Failed(_)));
        if let Some((file, step, after)) = sound.last() {
            self.engine.restore(after);
            let (name, line) = (file.name(), file.position(step.span.end).line);
            output::error(format_args!(
                "{source} is loaded only as far as {name}:{line}; :reload tries again"
            ));
            self.push(source, Standing::Partial(before));
        } else {
            self.engine.restore(&before);
            output::error(format_args!("{source} is not loaded; :reload tries again"));
            self.push(source, Standing::Postponed);
        }
        Status::of(&summary)
    }

    /// Has `load` read `source`, and prints what it finds.
    fn load(
        &mut self,
        source: &Source,
        load: impl FnOnce(&mut Engine, &mut dyn FnMut(Event)) -> Summary,
    ) -> Summary {
        let echo = self.echo || matches!(source, Source::Typed(_));
        self.engine.options.echo = echo;
        self.engine.options.answers = echo;
        self.forget_goal();
        let summary = if echo {
            load(&mut self.engine, &mut output::everything)
        } else {
            load(&mut self.engine, &mut output::errors_only)
        };
        self.engine.options.answers = true;
        summary
    }

    fn keep(&mut self, source: Source, before: Snapshot, summary: &Summary) {
        match &source {
            Source::Typed(text) if is_query(text) => return self.push(source, Standing::Asked),
            // A lone `%.` says nothing, and would end a saved file.
            Source::Typed(text) if first_word(text).is_none() => return,
            Source::Typed(_) => {}
            _ if summary.is_ok() => say!("Loaded {source}: {}.", wording::contents(summary)),
            _ => say!(
                "Loaded {source}, unfinished: {}.",
                wording::unfinished(summary)
            ),
        }
        self.push(source, Standing::Whole(before));
    }

    fn push(&mut self, source: Source, standing: Standing) {
        self.steps.push(Step { source, standing });
    }

    /// Takes back the last step, with the queries since, and says what it was.
    pub fn undo(&mut self) -> Option<Source> {
        let is_undone = |step: &Step| !matches!(step.standing, Standing::Asked);
        let last = self.steps.iter().rposition(is_undone)?;
        let step = self.steps.drain(last..).next()?;
        if let Standing::Whole(before) | Standing::Partial(before) = &step.standing {
            self.engine.restore(before);
        }
        self.forget_goal();
        Some(step.source)
    }

    pub fn reset(&mut self) {
        self.engine.reset();
        self.steps.clear();
        self.saved.clear();
        self.forget_goal();
    }

    /// Leaves nothing for `;` and `:why`.
    pub fn forget_goal(&mut self) {
        (self.failed, self.waiting) = (None, None);
    }
}

/// Holes are no reason to take a load back.
fn is_kept(summary: &Summary) -> bool {
    !summary.has_errors()
}

fn is_query(text: &str) -> bool {
    matches!(first_word(text), Some("%query" | "%querytabled"))
}

fn first_word(text: &str) -> Option<&str> {
    let is_word = |kind| {
        matches!(
            kind,
            TokenKind::Directive | TokenKind::Name | TokenKind::Underscore
        )
    };
    let word = tokens(text).find(|token| is_word(token.kind))?;
    Some(&text[word.span.range()])
}
