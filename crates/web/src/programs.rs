//! Questions about a document in the report's own syntax.

use std::sync::Arc;

use treize_analysis::Programs;
use treize_engine::Diagnostic;
use treize_loop::rules::{RuleSet, Rules};
use treize_render::wording::counted;

use crate::document::Document;
use crate::host::Browser;
use crate::message::{At, Check, Hover, Outcome, Verdict};

/// The analyses of programs, and the rules that they have.
pub struct Judge {
    programs: Programs,
    rules: Rules,
}

impl Judge {
    pub fn new() -> Judge {
        Judge {
            programs: Programs::new(Arc::new(Browser), Browser::options(), &Browser),
            rules: Rules::Repaired,
        }
    }

    fn of(&mut self, document: &Document) -> &mut Programs {
        let rules = document.rules.rules().unwrap_or(Rules::Repaired);
        if std::mem::replace(&mut self.rules, rules) != rules {
            self.programs.set_rules(RuleSet::Builtin(rules));
        }
        &mut self.programs
    }

    pub fn hover(&mut self, document: &Document, offset: u32) -> Option<At<Hover>> {
        let offset = document.byte_offset(offset);
        let hover = self.of(document).hover(document.path(), document, offset)?;
        Some(document.places().hover(hover))
    }

    pub fn check(&mut self, document: &Document) -> Check {
        match self.of(document).types(document.path(), document) {
            Ok(output) => Check {
                verdict: Verdict::Accepted,
                summary: "The program and its translation are well typed.".to_owned(),
                diagnostics: Vec::new(),
                output,
            },
            Err(errors) => {
                let (places, count) = (document.places(), errors.len() as u64);
                Check {
                    verdict: Verdict::of_errors(errors.iter()),
                    summary: counted(count, "error", "errors") + ".",
                    diagnostics: errors
                        .iter()
                        .map(|error| places.diagnostic(error))
                        .collect(),
                    output: String::new(),
                }
            }
        }
    }

    pub fn translate(&mut self, document: &Document) -> Outcome {
        outcome(self.of(document).translate(document.path(), document))
    }

    pub fn run(&mut self, document: &Document, call: &str) -> Outcome {
        outcome(self.of(document).run(document.path(), document, call))
    }

    pub fn annotate(&mut self, document: &Document) -> Outcome {
        let places = document.places();
        match self.of(document).annotate(document.path(), document) {
            Ok(edits) => Outcome::Edited {
                edits: (edits.iter().map(|edit| places.edit(edit.span, &edit.text))).collect(),
            },
            Err(error) => Outcome::of_errors(&[error]),
        }
    }
}

fn outcome(result: Result<String, Vec<Diagnostic>>) -> Outcome {
    match result {
        Ok(text) => Outcome::Done { text },
        Err(errors) => Outcome::of_errors(&errors),
    }
}
