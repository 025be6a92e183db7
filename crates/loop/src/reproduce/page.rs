//! What was reproduced, on one page: the examples, the theorems, the errata and the rules.

use std::path::Path;

use treize_engine::{Diagnostic, Engine, Files, Solution};
use treize_render::html::escape;
use treize_syntax::Source;

use super::answers::failure;
use super::errata::ERRATA;
use super::event::{Event, Run};
use super::examples::{Answer, Example};
use super::theorems::NOT_PROVED;
use crate::page::{Comments, GUIDE, Page, code, draw, facts};
use crate::rules::Rules;
use crate::{Failure, Sources, notation};

const TITLE: &str = "Procedural variables and non-local jumps";

const INTRODUCTION: &str = "<p>The examples of Crolard's report, TR-LACL-2011-5, under the rules \
    as printed. Search finds each derivation, and the kernel checks it. ID is the dependent type \
    system for imperative programs, and FD that for their functional translations. IS and FS are \
    the simple systems.</p>\n";

/// The page of a reproduction that told of `events`, found all as expected and came to `verdict`.
/// It is drawn with `engine`, which is empty. `listener` hears of loading the rules.
pub fn page(
    mut engine: Engine,
    builtin: &dyn Files,
    events: &[Event],
    verdict: &str,
    listener: impl FnMut(treize_engine::Event),
) -> Result<String, Diagnostic> {
    Rules::Report.load(&mut engine, builtin, listener);
    let mut page = Page::default();
    page.push(INTRODUCTION);
    page.push(&format!("<p class=\"good\">{}</p>\n", escape(verdict)));
    page.push(GUIDE);
    for group in events.chunk_by(|_, next| !matches!(next, Event::Example(_))) {
        if let [Event::Example(example), results @ ..] = group {
            let markup =
                facts(results.iter().filter_map(result)) + &program(&mut engine, builtin, example)?;
            let id = example.program.replace('\'', "-simple");
            page.section(&id, label(example), example.title, &markup);
        }
    }
    page.section(
        "wrong",
        "Wrong variants",
        "Wrong variants",
        &wrong_variants(events),
    );
    page.section(
        "theorems",
        "Theorems",
        "Theorems, under the repaired rules",
        &theorems(events),
    );
    page.section("errata", "Errata", "Errata", &errata(events));
    page.finish(TITLE, &mut engine)
}

/// What the contents call `example`.
fn label(example: &Example) -> &str {
    match example.title.split_once(':') {
        Some((figure, _)) => figure,
        None if example.value.is_some() => example.program,
        None => example.title,
    }
}

fn program(
    engine: &mut Engine,
    builtin: &dyn Files,
    example: &Example,
) -> Result<String, Diagnostic> {
    let bytes = builtin.read(Path::new(example.file));
    let bytes =
        bytes.map_err(|error| failure(format!("cannot read `{}`: {error}", example.file)))?;
    let source = Source::from_bytes(example.file, &bytes);
    let sources = Sources::new(source, Path::new(example.file), builtin, builtin);
    match draw(engine, &sources, Comments::Hidden) {
        Ok(drawing) => Ok(drawing.markup),
        Err(Failure::Rejected(problem) | Failure::Misuse(problem)) => {
            Err(sources.diagnostic(problem))
        }
        Err(Failure::Undecided(diagnostic)) => Err(diagnostic),
        Err(Failure::Halted(halt)) => Err(Diagnostic::halted(halt, &engine.options.names)),
    }
}

/// What `event` says of its example, with a label.
fn result(event: &Event) -> Option<(String, String)> {
    let (label, value, size) = match event {
        Event::Derived {
            step,
            solution,
            found_type,
            ..
        } => {
            let found = found_type
                .as_ref()
                .map(|found| code(&notation::typeset(found, &[])));
            let (label, value) = match step.answer {
                Answer::Type => (format!("Type in {}", step.system), found?),
                Answer::TranslatedType => ("Translated".to_owned(), found?),
                Answer::Nothing => (
                    format!("In {}", step.system),
                    "The translated program has that type.".to_owned(),
                ),
                Answer::Translation | Answer::Value => return None,
            };
            (label, value, solution.as_ref().and_then(Solution::size)?)
        }
        Event::Computed {
            run: Some(Run { value, size }),
            ..
        } => ("Returns".to_owned(), code(&value.to_string()), *size),
        _ => return None,
    };
    Some((
        label,
        format!("{value} <small class=\"faint\">{size}&nbsp;inferences</small>"),
    ))
}

fn wrong_variants(events: &[Event]) -> String {
    let rows = events.iter().filter_map(|event| match event {
        Event::Variant {
            example,
            is_rejected,
        } => {
            let verdict = if *is_rejected { "rejected" } else { "ACCEPTED" };
            Some([example.original, example.title, verdict])
        }
        _ => None,
    });
    "<p>Each has one slip, and the search for its type must end without finding one.</p>\n"
        .to_owned()
        + &table(["Program", "Slip", "Verdict"], rows)
}

fn theorems(events: &[Event]) -> String {
    let mut markup = String::new();
    for event in events {
        markup += &match event {
            Event::Stated { theorem, statement } => format!(
                "<div class=\"theorem\"><b>{}</b>\n<p>{}</p>\n\
                 <details><summary>In LF</summary><pre>{}</pre></details></div>\n",
                escape(theorem.family),
                escape(theorem.words),
                escape(statement)
            ),
            Event::Built {
                example,
                size: Some(size),
            } => format!(
                "<p class=\"faint\">Run on {}, the proof builds a typing of {size} inferences, \
                 which the kernel accepts.</p>\n",
                code(example)
            ),
            Event::Certified { certified, .. } => format!(
                "<p class=\"good\">Proved total and certified: {certified} theorems, lemmas included.</p>\n<p>{}</p>\n",
                escape(NOT_PROVED)
            ),
            _ => continue,
        };
    }
    markup
}

fn errata(events: &[Event]) -> String {
    let mut markup =
        String::from("<p>Some of these may be damage in the scan, not slips in the report.</p>\n");
    for group in ERRATA {
        markup += &format!(
            "<h3>{}</h3>\n<p>{}</p>\n",
            escape(group.title),
            escape(group.remark)
        );
        markup += &table(["#", "In the report", "Here"], group.errata.iter().copied());
    }
    markup += "<h3>Queries on the figures' types, the errata and the rules</h3>\n";
    markup
        + &facts(events.iter().filter_map(|event| match event {
            Event::Queries { rules, summary } => {
                let rules = match rules {
                    Rules::Report => "Printed rules",
                    Rules::Repaired => "Repaired rules",
                };
                Some((rules.to_owned(), format!("{} passed", summary.queries)))
            }
            _ => None,
        }))
}

fn table<'a>(headings: [&str; 3], rows: impl Iterator<Item = [&'a str; 3]>) -> String {
    let row = |tag: &str, cells: [&str; 3]| {
        let cells = cells.map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)));
        format!("<tr>{}</tr>\n", cells.concat())
    };
    let body = String::from_iter(rows.map(|cells| row("td", cells)));
    format!("<table>\n{}{body}</table>\n", row("th", headings))
}
