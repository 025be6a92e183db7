//! Code actions: the repairs of diagnostics, and what can be written at a point.

use std::path::Path;

use lsp_types::{Position, Range};
use serde_json::{Value, json};
use treize_analysis::{Cursor, Search};
use treize_engine::{Diagnostic, Repair};
use treize_syntax::{Edit, Source, Span};

use super::subject::{Language, Subject};
use super::writing::Change;
use crate::abilities::SEARCH_COMMAND;
use crate::client::{Answer, parameters};
use crate::outcome::{Outcome, Translator, span_in};

const REPAIR: &str = "quickfix";
const REWRITE: &str = "refactor.rewrite";

struct Offer {
    title: String,
    change: Change,
    /// The diagnostics that it mends.
    mends: Vec<lsp_types::Diagnostic>,
}

pub fn actions(subject: &mut Subject, params: Value) -> Answer {
    let range: Range = parameters(params["range"].clone())?;
    let only: Option<Vec<String>> = parameters(json!(params.pointer("/context/only")))?;
    let is_wanted = |kind: &str| {
        let covers = |wanted: &String| {
            wanted.is_empty() || format!("{kind}.").starts_with(&format!("{wanted}."))
        };
        only.as_ref().is_none_or(|only| only.iter().any(covers))
    };
    if !subject.abilities.action_literals {
        return Ok(Value::Null);
    }
    let span = subject.lines().span(range);
    let mut offers = Vec::new();
    if is_wanted(REPAIR) {
        offers.extend(repairs(subject, span).unwrap_or_default());
    }
    if is_wanted(REWRITE) {
        offers.extend(rewrites(subject, span.start));
    }
    let mut distinct: Vec<Offer> = Vec::new();
    for offer in offers {
        match distinct
            .iter_mut()
            .find(|known| known.change == offer.change)
        {
            Some(known) => known.mends.extend(offer.mends),
            None => distinct.push(offer),
        }
    }
    let mut actions = Vec::from_iter(distinct.iter().map(|offer| action(offer, subject)));
    if is_wanted(REWRITE) && subject.abilities.applies_edits {
        actions.extend(searches(subject, &params["textDocument"], range.start));
    }
    Ok(actions.into())
}

fn capitalised(mut title: String) -> String {
    if let Some(first) = title.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    title
}

/// Actions that have a command in place of an edit, so that only the one chosen is searched for.
fn searches(subject: &mut Subject, document: &Value, position: Position) -> Vec<Value> {
    let offset = subject.lines().offset(position);
    let Language::Lf(signature, file) = &mut subject.language else {
        return Vec::new();
    };
    let cursor = Cursor {
        file: *file,
        offset,
    };
    let action = |search: Search| {
        let title = capitalised(search.title());
        let argument =
            json!({ "textDocument": document, "position": position, "search": search.words() });
        let command = json!({ "title": title, "command": SEARCH_COMMAND, "arguments": [argument] });
        json!({ "title": title, "kind": REWRITE, "command": command })
    };
    let searches = signature.reader.searches(&signature.project, cursor);
    searches.into_iter().map(action).collect()
}

fn action(offer: &Offer, subject: &Subject) -> Value {
    let title = capitalised(offer.title.clone());
    let edit = offer
        .change
        .for_editor(subject.workspace, subject.abilities);
    let mut action = json!({ "title": title, "kind": REWRITE, "edit": edit });
    if !offer.mends.is_empty() {
        action["kind"] = json!(REPAIR);
        action["diagnostics"] = json!(offer.mends);
        if subject.abilities.preferred_actions {
            action["isPreferred"] = json!(true);
        }
    }
    action
}

/// Those of the diagnostics on the lines of `span`. A check of another
/// text has none to offer.
fn repairs(subject: &Subject, span: Span) -> Option<Vec<Offer>> {
    let (outcome, source, lines) = (subject.outcome?, &subject.source, subject.lines());
    if outcome.source(source.name())?.text() != source.text() {
        return None;
    }
    let translator = Translator {
        outcome,
        workspace: subject.workspace,
        abilities: subject.abilities,
    };
    let asked = lines.range(span);
    let is_near = |diagnostic: &&Diagnostic| {
        let shown = lines.range(span_in(source, diagnostic));
        shown.start.line <= asked.end.line && asked.start.line <= shown.end.line
    };
    let near = outcome.diagnostics_in(source).into_iter().filter(is_near);
    let offers = near.filter_map(|diagnostic| {
        let repair = diagnostic.repair()?;
        Some(Offer {
            title: repair.title.clone(),
            change: change(repair, outcome, subject)?,
            mends: vec![translator.diagnostic(diagnostic, source, &lines)],
        })
    });
    Some(offers.collect())
}

/// A repair is to one file, which need not be the one at fault.
fn change(
    repair: &Repair<treize_engine::Location>,
    outcome: &Outcome,
    subject: &Subject,
) -> Option<Change> {
    let checked: &Source = outcome.source(&repair.edits.first()?.span.file)?;
    let present = subject.workspace.source(Path::new(checked.name())).ok()?;
    let edits = repair.edits.iter().map(|edit| Edit {
        span: edit.span.span,
        text: edit.text.clone(),
    });
    (present.text() == checked.text()).then(|| Change(vec![(present, edits.collect())]))
}

fn rewrites(subject: &mut Subject, offset: u32) -> Vec<Offer> {
    let offer = |title, change| Offer {
        title,
        change,
        mends: Vec::new(),
    };
    match &mut subject.language {
        Language::Lf(signature, file) => {
            let (project, cursor) = (
                &signature.project,
                Cursor {
                    file: *file,
                    offset,
                },
            );
            let actions = signature.reader.actions(project, cursor).into_iter();
            (actions.map(|action| offer(action.title.clone(), Change::of(action, project))))
                .collect()
        }
        Language::Loop(programs) => {
            match programs.annotate(Path::new(subject.source.name()), subject.workspace) {
                Ok(edits) if !edits.is_empty() => {
                    let change = Change(vec![(subject.source.clone(), edits)]);
                    vec![offer("annotate the program".to_owned(), change)]
                }
                _ => Vec::new(),
            }
        }
    }
}
