//! The answers of each query, beside it.

use lsp_server::ErrorCode;
use lsp_types::InlayHintParams;
use serde_json::{Value, json};
use treize_analysis::{Answers, Report};
use treize_engine::Solution;
use treize_syntax::Source;

use super::subject::{Language, Subject};
use crate::client::{Answer, Refusal, parameters};
use crate::outcome::Outcome;

/// In characters. The tooltip has the rest.
const LONGEST_LABEL: usize = 80;

/// It refuses with `ContentModified` if the queries of this text have not been run.
pub fn hints(subject: &mut Subject, params: Value) -> Answer {
    let InlayHintParams { range, .. } = parameters(params)?;
    if let Language::Loop(_) = subject.language {
        return Ok(json!([]));
    }
    let report = subject.outcome.and_then(Outcome::report);
    let Some(report) = report.filter(|report| has_done_with(report, &subject.source)) else {
        let reason = "this version of the file has not been checked".to_owned();
        return Err(Refusal(ErrorCode::ContentModified, reason));
    };
    let lines = subject.lines();
    let wanted = lines.span(range);
    let hints = report
        .answers(&subject.source)
        .filter_map(|(span, answers)| {
            let is_wanted = wanted.start <= span.end && span.end <= wanted.end;
            let phrases = phrases(answers);
            (is_wanted && !phrases.is_empty()).then(|| {
                json!({
                    "position": lines.position(span.end),
                    "label": label(&phrases),
                    "tooltip": phrases.join("\n"),
                    "paddingLeft": true,
                })
            })
        });
    Ok(hints.collect())
}

/// Whether the check has passed `source`, or will never come to it.
fn has_done_with(report: &Report, source: &Source) -> bool {
    let project = report.project();
    match (project.sources.iter()).position(|checked| checked.name() == source.name()) {
        Some(file) => file < report.finished() && project.sources[file].text() == source.text(),
        None => project.unreadable.is_some(),
    }
}

fn phrases(answers: &Answers) -> Vec<String> {
    let mut phrases = Vec::from_iter(answers.solutions.iter().map(phrase));
    match answers.count {
        Some(0) => phrases.push("no solution".to_owned()),
        Some(count) if count > phrases.len() as u64 => phrases.push(format!("{count} in all")),
        _ => {}
    }
    phrases
}

fn phrase(solution: &Solution) -> String {
    let bindings = solution.bindings().chain(solution.proof());
    let mut parts = Vec::from_iter(bindings.map(|(name, value)| format!("{name} = {value}")));
    if parts.is_empty() {
        parts.push("solved".to_owned());
    }
    let constraints = solution.constraints().iter();
    parts.extend(constraints.map(|equation| format!("provided {equation}")));
    parts.join(", ")
}

fn label(phrases: &[String]) -> String {
    let on_one_line = |phrase: &String| Vec::from_iter(phrase.split_whitespace()).join(" ");
    let mut label = Vec::from_iter(phrases.iter().map(on_one_line)).join(" | ");
    if let Some((end, _)) = label.char_indices().nth(LONGEST_LABEL) {
        label.replace_range(end.., "…");
    }
    label
}
