//! Loading a development again, from its first changed declaration.

use std::path::PathBuf;
use std::sync::Arc;

use treize_syntax::Source;

use crate::files::Development;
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
    /// How many directives were taken on trust before it.
    pub trusted: usize,
}

/// What was loaded last time.
#[derive(Default)]
pub struct Incremental {
    /// All that could be read, and then the reason if one could not.
    sources: Vec<Arc<Source>>,
    unreadable: Option<Diagnostic>,
    /// In order. The first is the start.
    milestones: Vec<Milestone>,
    trusted: Vec<Diagnostic>,
    /// The options that a verdict depends on.
    options: (bool, bool),
}

fn read(paths: &[PathBuf]) -> (Vec<Arc<Source>>, Option<Diagnostic>) {
    Development::read(paths.iter().map(|path| Development::new(None, path)))
}

impl Incremental {
    /// Whether [`Incremental::load`] would see anything new.
    pub fn has_changed(&self, paths: &[PathBuf]) -> bool {
        let (sources, unreadable) = read(paths);
        let message = |it: &Option<Diagnostic>| it.as_ref().map(Diagnostic::to_string);
        self.first_change(&sources).is_some() || message(&unreadable) != message(&self.unreadable)
    }

    /// The first file that differs, and how many of its bytes are the same.
    fn first_change(&self, sources: &[Arc<Source>]) -> Option<(usize, usize)> {
        (0..sources.len().max(self.sources.len())).find_map(|file| {
            match (self.sources.get(file), sources.get(file)) {
                (Some(old), Some(new)) if old.name() == new.name() => {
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
    /// after it. The summary and the [trusted](Event::Trusted) directives are those of the whole.
    pub fn load(
        &mut self,
        session: &mut Session,
        paths: &[PathBuf],
        listener: &mut dyn FnMut(Event),
    ) -> Summary {
        let (sources, unreadable) = read(paths);
        let options = (session.options.allow_unsafe, session.options.certify);
        let change = if options == self.options {
            self.first_change(&sources)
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
                trusted: 0,
            });
        }
        (self.sources, self.unreadable, self.options) = (sources, unreadable, options);
        let start = self.milestones[self.milestones.len() - 1].clone();
        let trusted = &mut self.trusted;
        trusted.truncate(start.trusted);
        (trusted.iter()).for_each(|directive| listener(Event::Trusted(directive.clone())));
        let listener = &mut |event| {
            if let Event::Trusted(directive) = &event {
                trusted.push(directive.clone());
            }
            listener(event);
        };
        Loader::new(session, listener).resume(
            &self.sources,
            self.unreadable.clone(),
            start,
            &mut self.milestones,
        )
    }
}
