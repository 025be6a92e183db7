//! Output for tools: one JSON object a line. `docs/commands.md` promises these fields.

use serde_json::{Value, json};
use treize_engine::{
    Diagnostic, DiagnosticKind, Event, Hole, InScope, Location, Position, Remark, Repair, Solution,
    Summary,
};

use crate::terminal::output;

pub fn event(event: &Event) {
    output::line(match event {
        Event::QueryStarted(text) => json!({ "type": "query", "text": text }),
        Event::Solution(found) => solution(found),
        Event::Diagnostic(problem) | Event::Warning(problem) => diagnostic(problem),
        Event::Hole(open) => hole(open),
        _ => return,
    });
}

pub fn summary(summary: &Summary, certified: usize, trusted: &[Diagnostic]) {
    let directive = |directive: &Diagnostic| {
        let place = directive.location().map(location);
        json!({ "text": directive.message(), "location": place })
    };
    output::line(json!({
        "type": "summary",
        "accepted": summary.is_ok(),
        "files": summary.files,
        "declarations": summary.declarations,
        "queries": summary.queries,
        "theorems": summary.theorems,
        "certified_theorems": certified,
        "errors": summary.errors,
        "skipped": summary.skipped,
        "holes": summary.holes,
        "unfinished": summary.unfinished,
        "trusted": trusted.iter().map(directive).collect::<Value>(),
    }));
}

fn solution(solution: &Solution) -> Value {
    let binding = |(name, term)| json!({ "name": name, "term": term });
    json!({
        "type": "solution",
        "number": solution.number(),
        "bindings": solution.bindings().map(binding).collect::<Value>(),
        "proof": solution.proof().map(binding),
        "constraints": solution.constraints(),
        "certified": solution.is_certified(),
    })
}

pub fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let level = match diagnostic.kind() {
        DiagnosticKind::Warning => "warning",
        _ => "error",
    };
    let remark = |remark: &Remark| json!({ "message": remark.message, "location": location(&remark.location) });
    json!({
        "type": level,
        "message": diagnostic.message(),
        "notes": diagnostic.notes(),
        "location": diagnostic.location().map(location),
        "related": diagnostic.related().iter().map(remark).collect::<Value>(),
        "repair": diagnostic.repair().map(repair),
    })
}

fn hole(
    Hole {
        goal,
        location: place,
        ..
    }: &Hole,
) -> Value {
    let variable = |known: &InScope| json!({ "name": known.name, "type": known.ty, "written": known.is_written });
    json!({
        "type": "hole",
        "name": goal.name,
        "goal": goal.ty,
        "value": goal.value,
        "context": goal.context.iter().map(variable).collect::<Value>(),
        "location": location(place),
    })
}

fn repair(repair: &Repair<Location>) -> Value {
    let edits = (repair.edits.iter())
        .map(|edit| json!({ "location": location(&edit.span), "text": edit.text }));
    json!({ "title": repair.title, "edits": edits.collect::<Value>() })
}

fn location(location: &Location) -> Value {
    let position = |at: &Position| json!({ "line": at.line, "column": at.column });
    json!({
        "file": location.file,
        "start": position(&location.start),
        "end": position(&location.end),
    })
}
