//! Loading a development again, from its first changed declaration.

use std::path::PathBuf;
use std::sync::Arc;

use treize_syntax::Source;

use crate::files::{Contents, Development};
use crate::load::Loader;
use crate::{Checkpoint, Diagnostic, Event, Session, Summary};

/// A place up to which everything was accepted, and the state there.
#[derive(Clone)]
pub(crate) struct Milestone {
    pub file: usize,
    /// Just past a period, or 0.
    pub offset: usize,
    pub checkpoint: Checkpoint,
    pub summary: Summary,
    /// How many [caveats](Event::is_caveat) the source files gave before it.
    pub caveats: usize,
}

/// What was loaded last time.
#[derive(Default)]
pub struct Incremental {
    contents: Contents,
    /// In order. The first is the start.
    milestones: Vec<Milestone>,
    caveats: Vec<Event>,
    /// The options that a verdict depends on.
    options: (bool, bool),
}

fn read(paths: &[PathBuf]) -> Contents {
    Development::read(paths.iter().map(|path| Development::new(None, path)))
}

impl Incremental {
    /// Whether [`Incremental::load`] would see anything new.
    pub fn has_changed(&self, paths: &[PathBuf]) -> bool {
        let contents = read(paths);
        let messages = |contents: &Contents| {
            let diagnostics = contents.warnings.iter().chain(&contents.unreadable);
            Vec::from_iter(diagnostics.map(Diagnostic::to_string))
        };
        self.first_change(&contents.sources).is_some()
            || messages(&contents) != messages(&self.contents)
    }

    /// The first file that differs, and how many of its bytes are the same.
    fn first_change(&self, sources: &[Arc<Source>]) -> Option<(usize, usize)> {
        let loaded = &self.contents.sources;
        (0..sources.len().max(loaded.len())).find_map(|file| {
            match (loaded.get(file), sources.get(file)) {
                (Some(old), Some(new))
                    if old.name() == new.name() && old.identity() == new.identity() =>
                {
                    let same = || {
                        old.text()
                            .bytes()
                            .zip(new.text().bytes())
                            .take_while(|it| it.0 == it.1)
                            .count()
                    };
                    (old.text() != new.text()).then(|| (file, same()))
                }
                _ => Some((file, 0)),
            }
        })
    }

    /// Loads `paths`, keeping what is unchanged since the last call and undoing all that came
    /// after it. The summary, the [warnings](Event::Warning) and the [trusted](Event::Trusted)
    /// directives are those of the whole.
    pub fn load(
        &mut self,
        session: &mut Session,
        paths: &[PathBuf],
        listener: &mut dyn FnMut(Event),
    ) -> Summary {
        let contents = read(paths);
        let options = (session.options.allow_unsafe, session.options.certify);
        let change = if options == self.options {
            self.first_change(&contents.sources)
        } else {
            Some((0, 0))
        };
        // A period ends a declaration only given the character after it.
        let kept = self
            .milestones
            .partition_point(|it| change.is_none_or(|change| (it.file, it.offset) < change));
        self.milestones.truncate(kept.max(1));
        while self
            .milestones
            .last()
            .is_some_and(|it| !session.restore(&it.checkpoint))
        {
            self.milestones.pop();
        }
        if self.milestones.is_empty() {
            let (checkpoint, summary) = (session.checkpoint(), Summary::default());
            self.milestones.push(Milestone {
                file: 0,
                offset: 0,
                checkpoint,
                summary,
                caveats: 0,
            });
        }
        (self.contents, self.options) = (contents, options);
        let start = self.milestones[self.milestones.len() - 1].clone();
        let caveats = &mut self.caveats;
        caveats.truncate(start.caveats);
        let warnings = self.contents.warnings.iter().cloned().map(Event::Warning);
        warnings.chain(caveats.clone()).for_each(&mut *listener);
        let listener = &mut |event: Event| {
            if event.is_caveat() {
                caveats.push(event.clone());
            }
            listener(event);
        };
        Loader::new(session, listener).resume(&self.contents, start, &mut self.milestones)
    }
}
