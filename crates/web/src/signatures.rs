//! Questions about a document in LF.

use std::sync::Arc;

use treize_analysis::{Checker, Cursor, Index, Reader, Report, Search};
use treize_engine::{Diagnostic, Engine, Project, Strategy};
use treize_render::{NODES_PER_JUDGMENT, html, wording};
use treize_syntax::Source;

use crate::document::{Document, Preloaded};
use crate::host::Browser;
use crate::message::{
    Action, At, Check, Completion, Completions, Finding, Hover, Outcome, Token, Verdict, class_name,
};

/// A derivation with more steps is not drawn.
const MOST_DRAWN: usize = 20_000;

pub struct Signatures {
    checker: Checker,
    reader: Reader,
    index: Index,
    /// The files that the last document stood on.
    preloaded: (Preloaded, Project),
}

impl Signatures {
    pub fn new() -> Signatures {
        Signatures {
            checker: Checker::new(Arc::new(Browser), Browser::options()),
            reader: Reader::new(Arc::new(Browser), Browser::options()),
            index: Index::default(),
            preloaded: (Preloaded::None, Project::default()),
        }
    }

    /// The document is the last of its sources. The cursor is at `offset` in it.
    fn project(&mut self, document: &Document, offset: u32) -> (Project, Cursor) {
        if self.preloaded.0 != document.rules {
            let roots = document.rules.rules().map(|rules| rules.configuration());
            self.preloaded = (document.rules, Project::read(&Browser, roots.as_slice()));
        }
        let mut project = self.preloaded.1.clone();
        let cursor = Cursor {
            file: project.sources.len(),
            offset: document.byte_offset(offset),
        };
        let source = Source::new(&document.name, &document.text).identified("the document");
        project.sources.push(Arc::new(source));
        (project, cursor)
    }

    fn report(&mut self, document: &Document) -> Report {
        let (project, _) = self.project(document, 0);
        (self.checker.check(project, |_| {})).expect("nothing cancels a check here")
    }

    pub fn tokens(&mut self, document: &Document) -> Vec<At<Token>> {
        let (project, cursor) = self.project(document, 0);
        self.index.update(&project);
        document.places().tokens(&self.index.tokens(cursor.file))
    }

    pub fn hover(&mut self, document: &Document, offset: u32) -> Option<At<Hover>> {
        let (project, cursor) = self.project(document, offset);
        self.index.update(&project);
        let hover = self.reader.hover(&project, &self.index, None, cursor)?;
        Some(document.places().hover(hover))
    }

    pub fn complete(&mut self, document: &Document, offset: u32) -> At<Completions> {
        let (project, cursor) = self.project(document, offset);
        let completions = self.reader.complete(&project, cursor);
        let items = completions.items.into_iter().map(|item| Completion {
            name: item.name,
            detail: item.detail,
            class: class_name(item.class),
            fits: item.fits,
        });
        let items = items.collect();
        (document.places()).at(completions.span, Completions { items })
    }

    /// Those that change only the document.
    pub fn actions(&mut self, document: &Document, offset: u32) -> Vec<Action> {
        let (project, cursor) = self.project(document, offset);
        let (mut actions, places) = (self.reader.actions(&project, cursor), document.places());
        actions.retain(|action| (action.edits.iter()).all(|edit| edit.span.file == cursor.file));
        let action = |action: treize_analysis::Action| Action {
            edits: (action.edits.iter())
                .map(|edit| places.edit(edit.span.span, &edit.text))
                .collect(),
            title: action.title,
            search: None,
        };
        let offer = |search: Search| Action {
            title: search.title(),
            edits: Vec::new(),
            search: Some(search.words().map(str::to_owned)),
        };
        let searches = self.reader.searches(&project, cursor).into_iter();
        actions
            .into_iter()
            .map(action)
            .chain(searches.map(offer))
            .collect()
    }

    /// `None` if `words` name no search.
    pub fn search(
        &mut self,
        document: &Document,
        offset: u32,
        words: [String; 2],
    ) -> Option<Finding> {
        let (project, cursor) = self.project(document, offset);
        let mut engine = Engine::new(Arc::new(Browser));
        engine.options = Browser::options();
        let finding = Search::from_words(words)?.run(engine, &project, cursor);
        let edits = finding
            .change
            .map(|action| action.edits)
            .unwrap_or_default();
        if edits.iter().any(|edit| edit.span.file != cursor.file) {
            return Some(Finding {
                report: "The proof belongs in the preloaded rules, which cannot be changed."
                    .to_owned(),
                warns: true,
                edits: Vec::new(),
            });
        }
        let places = document.places();
        Some(Finding {
            report: finding.report,
            warns: finding.is_warning,
            edits: edits
                .iter()
                .map(|edit| places.edit(edit.span.span, &edit.text))
                .collect(),
        })
    }

    pub fn check(&mut self, document: &Document) -> Check {
        let (report, places) = (self.report(document), document.places());
        let summary = report.summary.clone().unwrap_or_default();
        let verdict = if summary.is_ok() {
            Verdict::Accepted
        } else if summary.has_errors() {
            Verdict::of_errors(report.diagnostics())
        } else {
            Verdict::Unfinished
        };
        Check {
            verdict,
            summary: wording::grounds(&summary) + ".",
            diagnostics: (report.diagnostics())
                .map(|diagnostic| places.diagnostic(diagnostic))
                .collect(),
            output: answers(&report),
        }
    }

    pub fn query(&mut self, document: &Document, goal: &str, number: usize) -> Outcome {
        self.report(document);
        let goal = goal.trim().trim_start_matches("?- ");
        (self.solve(goal, number)).unwrap_or_else(|error| Outcome::of_errors(&[error]))
    }

    /// The search starts afresh for each solution, so that none has to outlive its request.
    fn solve(&mut self, goal: &str, number: usize) -> Result<Outcome, Diagnostic> {
        let mut solutions = self.checker.pose(goal, Strategy::Certified)?;
        for _ in 1..number {
            solutions.next().transpose()?;
        }
        Ok(match solutions.next_derivation(NODES_PER_JUDGMENT)? {
            Some(derivation) => Outcome::Solution {
                text: wording::solution(&derivation.solution),
                derivation: match derivation.nodes.len() {
                    0 => String::new(),
                    1..=MOST_DRAWN => html::tree(&derivation, "derivation", None),
                    steps => format!("<p>The derivation has {steps} steps, too many to draw.</p>"),
                },
            },
            None if number > 1 => Outcome::Exhausted,
            None => Outcome::Failure {
                why: solutions.why_not(0)?,
            },
        })
    }
}

/// The document's own queries, each with its first few solutions.
fn answers(report: &Report) -> String {
    let mut lines = Vec::new();
    if let Some(source) = report.project().sources.last() {
        for (span, answers) in report.answers(source) {
            lines.push(source.slice(span).to_owned());
            lines.extend(answers.solutions.iter().map(wording::numbered));
            lines.push(match answers.count {
                Some(count) => format!("{}.\n", wording::counted(count, "solution", "solutions")),
                None => "Stopped.\n".to_owned(),
            });
        }
    }
    lines.join("\n").trim_end().to_owned()
}
