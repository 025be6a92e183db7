//! Keeping the reader's engine up to date, and finding the declaration at a point.

use std::sync::Arc;

use treize_engine::{Constant, Engine, History, Host, Options, Project, Snapshot, Step};
use treize_syntax::{Source, Span, Token, TokenKind, tokens};

use crate::place::{Cursor, Site};

/// A `%solve` has to be run for its constants. One that takes more steps is left undeclared.
const MOST_STEPS: u64 = 5_000_000;

/// What answers hovers, completions and actions.
pub struct Reader {
    pub(super) engine: Engine,
    history: History,
    /// The engine before any step.
    empty: Snapshot,
    /// Whether the last load was interrupted.
    is_cut_short: bool,
}

/// The text around a point.
pub(super) struct Surroundings {
    pub source: Arc<Source>,
    /// The point, within the text and between two characters.
    pub offset: u32,
    /// Where the last declaration before the point ends.
    pub start: u32,
    /// The state there.
    pub before: Snapshot,
    /// The declaration that has begun by the point, and the state after it.
    pub step: Option<(Step, Snapshot)>,
}

impl Reader {
    /// A reader that has loaded nothing.
    pub fn new(host: Arc<dyn Host>, options: Options) -> Reader {
        let mut engine = Engine::new(host);
        engine.options = Options {
            skims: true,
            keep_going: true,
            answers: false,
            jobs: 1,
            max_steps: Some(options.max_steps.unwrap_or(MOST_STEPS)),
            ..options
        };
        Reader {
            empty: engine.snapshot(),
            engine,
            history: History::default(),
            is_cut_short: false,
        }
    }

    /// Loads `project` up to the end of `file`, unless that much is loaded already.
    pub fn prepare(&mut self, project: &Project, file: usize) {
        let Some(needed) = project.sources.get(..=file) else {
            return;
        };
        let is_same = |(old, new): (&Arc<Source>, &Arc<Source>)| {
            Arc::ptr_eq(old, new) || (old.name(), old.text()) == (new.name(), new.text())
        };
        let loaded = &self.history.project().sources;
        if !self.is_cut_short && loaded.len() > file && loaded.iter().zip(needed).all(is_same) {
            return;
        }
        let prefix = Project {
            sources: needed.to_vec(),
            ..Project::default()
        };
        self.history.load(&mut self.engine, prefix, &mut |_| {});
        self.is_cut_short = !self.history.is_complete();
    }

    pub(super) fn surroundings(&mut self, project: &Project, at: Cursor) -> Option<Surroundings> {
        self.prepare(project, at.file);
        let sources = &self.history.project().sources;
        let source = sources
            .get(at.file)
            .filter(|_| at.file < project.sources.len())?;
        let offset = source.text().floor_char_boundary(at.offset as usize) as u32;
        let mut around = Surroundings {
            source: source.clone(),
            offset,
            start: 0,
            before: self.empty,
            step: None,
        };
        let is_earlier = |other: &Arc<Source>| {
            (sources[..at.file].iter()).any(|earlier| Arc::ptr_eq(earlier, other))
        };
        let mut current: Option<&Arc<Source>> = None;
        for (other, step, after) in self.history.steps() {
            if Arc::ptr_eq(other, source) && step.span.start <= offset {
                around.pass(step, after);
            } else if current.is_some_and(|known| Arc::ptr_eq(known, other)) || is_earlier(other) {
                (current, around.before) = (Some(other), *after);
            } else {
                break;
            }
        }
        Some(around)
    }

    /// The declaration that holds `site`, if that much is loaded.
    pub(super) fn step_at(&self, site: Site) -> Option<(&Arc<Source>, &Step)> {
        let source = self.history.project().sources.get(site.file)?;
        let mut steps = self.history.steps();
        let (source, step, _) = steps.find(|(other, step, _)| {
            Arc::ptr_eq(other, source) && site.span.start < step.span.end
        })?;
        (step.span.start <= site.span.start).then_some((source, step))
    }

    /// The declarations that hold any of `sites`, as far as they are loaded: file, text and place.
    pub(super) fn steps_at(&self, sites: &[Site]) -> Vec<(usize, &Source, Span)> {
        let (sources, mut sites) = (&self.history.project().sources, sites.to_vec());
        sites.sort_unstable();
        let (mut file, mut found) = (0, Vec::new());
        for (source, step, _) in self.history.steps() {
            while !Arc::ptr_eq(&sources[file], source) {
                file += 1;
            }
            let start = (file, step.span.start);
            let next = sites.partition_point(|site| (site.file, site.span.start) < start);
            let is_inside = |site: &Site| site.file == file && site.span.start < step.span.end;
            if sites.get(next).is_some_and(is_inside) {
                found.push((file, &**source, step.span));
            }
        }
        found
    }

    /// The constant whose name is declared at `site`.
    pub(super) fn constant_at(&self, site: Site) -> Option<Constant> {
        let (source, step) = self.step_at(site)?;
        let name = source.text().get(site.span.range())?;
        let mut constants = step.constants.iter().copied();
        constants.find(|&constant| self.engine.name_of(constant) == name)
    }
}

impl Surroundings {
    /// Takes note of the next step of the file, which begins by the point.
    fn pass(&mut self, step: &Step, after: &Snapshot) {
        if let Some((earlier, after)) = self.step.take() {
            (self.start, self.before) = (earlier.span.end, after);
        }
        // What lacks its period goes on for as long as nothing else begins.
        if self.offset < step.span.end || !self.source.slice(step.span).ends_with('.') {
            self.step = Some((step.clone(), *after));
        } else {
            (self.start, self.before) = (step.span.end, *after);
        }
    }

    /// The tokens from the end of the last declaration on, at their places in the whole text.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        tokens(&self.source.text()[self.start as usize..]).map(|token| Token {
            span: self.in_source(token.span),
            ..token
        })
    }

    /// The word that the point is in or just after, or else the token that it is in.
    pub fn token(&self) -> Option<Token> {
        let begun = self
            .tokens()
            .take_while(|token| token.span.start <= self.offset);
        let touching = Vec::from_iter(begun.filter(|token| self.offset <= token.span.end));
        let word = touching.iter().find(|token| is_word(token.kind));
        word.or(touching.last()).copied()
    }

    /// The text from the end of the last declaration on.
    pub fn text(&self) -> &str {
        &self.source.text()[self.start as usize..]
    }

    /// `span` of the whole text, as one of [`Surroundings::text`].
    pub fn in_text(&self, span: Span) -> Span {
        Span {
            start: span.start - self.start,
            end: span.end - self.start,
        }
    }

    /// The reverse.
    pub fn in_source(&self, span: Span) -> Span {
        Span {
            start: span.start + self.start,
            end: span.end + self.start,
        }
    }
}

pub(super) fn is_word(kind: TokenKind) -> bool {
    matches!(
        kind,
        TokenKind::Name | TokenKind::Underscore | TokenKind::Type | TokenKind::Directive
    )
}
