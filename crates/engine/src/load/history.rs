//! Loading a project, and loading it again from its first changed declaration.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use hashbrown::HashMap;
use treize_prover::Effort;
use treize_syntax::Source;

use super::loader::{Listener, load};
use super::project::Project;
use super::record::{Entry, Record};
use super::step::Step;
use crate::engine::Engine;
use crate::event::{Event, Summary};
use crate::host::Files;
use crate::options::{Options, QueryLimit};
use crate::state::Snapshot;

/// What was loaded last time, step by step.
#[derive(Default)]
pub struct History {
    project: Project,
    settings: Option<Settings>,
    /// The engine before the first step.
    start: Option<Snapshot>,
    records: Vec<Record>,
}

/// The options that a verdict depends on.
#[derive(PartialEq)]
struct Settings {
    flags: [bool; 4],
    limits: (Option<Duration>, Option<u64>, usize),
    query_limit: Option<QueryLimit>,
    effort: Effort,
}

impl Settings {
    fn of(options: &Options) -> Settings {
        Settings {
            flags: [
                options.allow_unsafe,
                options.certify,
                options.keep_going,
                options.skims,
            ],
            limits: (options.timeout, options.max_steps, options.max_memory),
            query_limit: options.query_limit,
            effort: options.effort,
        }
    }
}

impl History {
    /// Loads `project`, keeping the steps that come before its first change, failed or not, and
    /// undoing all that came after them. The errors, the warnings, the trusted directives and the
    /// summary are those of the whole.
    pub fn load(
        &mut self,
        engine: &mut Engine,
        project: Project,
        mut listener: &mut dyn FnMut(Event),
    ) -> Summary {
        engine.begin();
        self.rewind(engine, project);
        self.resume(engine, &mut listener)
    }

    /// The first half of a load: it leaves the steps that hold of `project` too.
    pub fn rewind(&mut self, engine: &mut Engine, project: Project) {
        let settings = Some(Settings::of(&engine.options));
        if settings != self.settings {
            self.records.clear();
        }
        if let Some(change) = self.project.first_change(&project) {
            let unchanged = |record: &&Record| (record.file, record.horizon) < change;
            self.records
                .truncate(self.records.iter().take_while(unchanged).count());
        }
        if let Some(first) = self.records.iter().position(|record| record.is_tentative) {
            self.records.truncate(first);
        }
        self.settings = settings;
        let earlier = std::mem::replace(&mut self.project, project);
        self.go_back(engine);
        self.renew_sources(engine, &earlier);
    }

    /// Has the steps that were kept refer to the present texts. Otherwise each would keep alive
    /// the version that it was taken from.
    fn renew_sources(&self, engine: &mut Engine, earlier: &Project) {
        let kept = self.records.last().map_or(0, |record| record.file + 1);
        let versions = earlier.sources.iter().zip(&self.project.sources).take(kept);
        let successors: HashMap<_, _> =
            versions.map(|(old, new)| (Arc::as_ptr(old), new)).collect();
        for source in engine.state.sources_mut() {
            if let Some(&successor) = successors.get(&Arc::as_ptr(source)) {
                *source = successor.clone();
            }
        }
    }

    /// The second half, within the operation that `engine` has [begun](Engine::begin). `listener`
    /// first hears the reports of the steps that were kept.
    pub fn resume(&mut self, engine: &mut Engine, listener: &mut dyn Listener) -> Summary {
        let warnings = self.project.warnings.iter().cloned().map(Event::Warning);
        let reports = self
            .records
            .iter()
            .flat_map(|record| record.entry.reports());
        for event in warnings.chain(reports) {
            listener.hear(event);
        }
        load(engine, &self.project, &mut self.records, listener)
    }

    /// Takes `engine` to the last record in its past that a load can go on from, or else to the start.
    fn go_back(&mut self, engine: &mut Engine) {
        while let Some(record) = self.records.last() {
            if record.is_resumable() && engine.restore(&record.snapshot) {
                return;
            }
            self.records.pop();
        }
        if let Some(start) = &self.start {
            engine.restore(start);
        }
        if !engine.options.keep_going {
            engine.forget_failures();
        }
        self.start = Some(engine.snapshot());
    }

    /// Whether the load reached the end of the last source.
    pub fn is_complete(&self) -> bool {
        let reached = self.records.last().map_or((0, None), Record::next_place);
        reached == (self.project.sources.len(), None)
    }

    /// What was loaded.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// The steps in order, each with its source and the state after it. A failure that ended the
    /// load is not among them.
    pub fn steps(&self) -> impl Iterator<Item = (&Arc<Source>, &Step, &Snapshot)> {
        self.records
            .iter()
            .filter_map(|record| match &record.entry {
                Entry::Step(step) => {
                    Some((&self.project.sources[record.file], step, &record.snapshot))
                }
                Entry::Start(_) | Entry::End(_) => None,
            })
    }
}

impl Engine {
    /// Loads a source file, a `.cfg` file, or a folder with a `sources.cfg`, from the host.
    ///
    /// A declaration that fails changes nothing, and those that rest on it are skipped. Under
    /// [`keep_going`](Options::keep_going) a theorem that fails is assumed, and every theorem that
    /// may rest on it is skipped.
    pub fn load(&mut self, path: impl AsRef<Path>, listener: impl FnMut(Event)) -> Summary {
        let host = self.host.clone();
        self.load_from(host.files(), path, listener)
    }

    /// Like [`Engine::load`], but reads from `files`.
    pub fn load_from(
        &mut self,
        files: &dyn Files,
        path: impl AsRef<Path>,
        mut listener: impl FnMut(Event),
    ) -> Summary {
        History::default().load(self, Project::read(files, &[path]), &mut listener)
    }

    /// Loads declarations from a text, which diagnostics call `name`. No failure in it or before it
    /// excuses anything beyond it, so what is typed at a prompt always gets an answer.
    pub fn load_text(
        &mut self,
        name: &str,
        text: &str,
        mut listener: impl FnMut(Event),
    ) -> Summary {
        self.forget_failures();
        let summary = History::default().load(self, Project::of_text(name, text), &mut listener);
        self.forget_failures();
        summary
    }
}
