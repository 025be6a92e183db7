//! What a check has found.

use std::sync::Arc;

use treize_engine::{Diagnostic, Project, Solution, Step, Summary, Verdict};
use treize_syntax::{Source, Span};

/// What a check has found, in whole or so far. A clone shares nearly all of it.
#[derive(Clone, Default)]
pub struct Report {
    /// The counts, once the check has ended.
    pub summary: Option<Summary>,
    project: Arc<Project>,
    /// How many of the sources have been checked to their end.
    finished: usize,
    diagnostics: Vec<Arc<Diagnostic>>,
    /// For each source, in the order of its text.
    outcomes: Vec<Arc<Vec<Outcome>>>,
}

/// What came of a declaration.
#[derive(Clone)]
struct Outcome {
    span: Span,
    verdict: Verdict,
    answers: Option<Arc<Answers>>,
}

/// What a `%query` or a `%querytabled` found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answers {
    /// The first few solutions.
    pub solutions: Vec<Solution>,
    /// How many there were in all, unless a limit stopped the search.
    pub count: Option<u64>,
}

impl Report {
    /// The texts that were checked. Every place in the report is a place in them.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// How many of the project's sources have been checked to their end.
    pub fn finished(&self) -> usize {
        self.finished
    }

    /// The errors, warnings and holes, in the order of `treize check`. One may lie in a `.cfg`
    /// file, or have no place.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().map(Arc::as_ref)
    }

    /// Those that lie in the source or configuration of this name. A later file may add to them,
    /// as when its `%mode` finds fault with a rule.
    pub fn diagnostics_in(&self, name: &str) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics().filter(move |diagnostic| {
            (diagnostic.location()).is_some_and(|location| location.file == name)
        })
    }

    /// The queries of `source` that were run, each with its span. There are none if that is not
    /// the text that was checked.
    pub fn answers(&self, source: &Source) -> impl Iterator<Item = (Span, &Answers)> + use<'_> {
        (self.outcomes_of(source).iter())
            .filter_map(|outcome| Some((outcome.span, outcome.answers.as_deref()?)))
    }

    /// The verdict on the declaration at `span`, if `source` is the text that was checked and the
    /// check has come so far.
    pub fn verdict(&self, source: &Source, span: Span) -> Option<&Verdict> {
        let outcomes = self.outcomes_of(source);
        let position = outcomes.partition_point(|outcome| outcome.span.end <= span.start);
        let outcome = outcomes.get(position)?;
        (outcome.span.start <= span.start).then_some(&outcome.verdict)
    }

    fn outcomes_of(&self, source: &Source) -> &[Outcome] {
        let is_same = |checked: &Arc<Source>| {
            (checked.name(), checked.text()) == (source.name(), source.text())
        };
        match self.project.sources.iter().position(is_same) {
            Some(file) => &self.outcomes[file],
            None => &[],
        }
    }

    /// Starts on `project`, with the outcomes of the first `kept` steps and no diagnostics.
    pub(super) fn rewind(&mut self, project: Project, mut kept: usize) {
        self.outcomes
            .resize_with(project.sources.len(), Arc::default);
        for outcomes in &mut self.outcomes {
            if kept < outcomes.len() {
                *outcomes = Arc::new(outcomes[..kept].to_vec());
            }
            kept -= outcomes.len();
        }
        self.project = Arc::new(project);
        (self.finished, self.summary) = (0, None);
        self.diagnostics.clear();
    }

    pub(super) fn add_diagnostic(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(Arc::new(diagnostic));
    }

    pub(super) fn add_step(&mut self, file: usize, step: &Step, answers: Option<Answers>) {
        Arc::make_mut(&mut self.outcomes[file]).push(Outcome {
            span: step.span,
            verdict: step.verdict.clone(),
            answers: answers.map(Arc::new),
        });
    }

    pub(super) fn finish_before(&mut self, file: usize) {
        self.finished = file.min(self.project.sources.len());
    }

    pub(super) fn bytes_before(&self, file: usize) -> usize {
        let earlier = self.project.sources.iter().take(file);
        earlier.map(|source| source.text().len()).sum()
    }
}
