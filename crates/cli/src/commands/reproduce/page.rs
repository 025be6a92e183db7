//! `treize reproduce --html`: the examples, their derivations and the rules, on one page.

use treize_engine::{Derivation, Diagnostic, Engine, Strategy};
use treize_loop::{answer, notation};
use treize_render::NODES_PER_JUDGMENT;
use treize_render::html::{self, Folding, Links, escape};

use super::examples::{CORRECT, Example, RUN, Step, WRONG};
use super::{Answers, TRANSLATION, goal, successors};
use crate::builtin::{Embedded, Rules};
use crate::setup::Setup;
use crate::terminal::output;

const TITLE: &str = "Procedural variables and non-local jumps";

/// A run has thousands of states, which in full would double the size of the page.
const NODES_PER_STATE: usize = 16;

const INTRODUCTION: &str = "<p>The examples of Crolard's report, TR-LACL-2011-5. Each derivation \
    is found by search, from the program as it is written in LF, and checked by the kernel. \
    Click a judgment for its premises, or the name \
    of a rule for the rule.</p>\n";

/// The page, or `None` if a derivation is missing.
pub fn draw(setup: &Setup) -> Result<Option<String>, Diagnostic> {
    let mut engine = setup.engine();
    engine.options.answers = false;
    let rules = Rules::Report.configuration();
    engine.load_from(&Embedded, rules, output::errors_only);
    engine.options.answers = true;
    let outline = engine.outline()?;
    let links = Links::new(&outline);

    let mut contents = String::from("<b>Examples</b>\n");
    let mut body = String::from(INTRODUCTION);
    for (number, example) in CORRECT.iter().enumerate() {
        let Some(section) = section(&mut engine, example, number, &links)? else {
            return Ok(None);
        };
        let (id, title) = (format!("example-{number}"), escape(example.title));
        contents += &format!("<a class=\"part\" href=\"#{id}\">{title}</a>\n");
        body += &format!(
            "<section class=\"example\" id=\"{id}\"><h2>{title}</h2>\n{section}</section>\n"
        );
    }
    contents += "<a class=\"part\" href=\"#wrong\">Wrong variants</a>\n<b>Rules</b>\n";
    body += &wrong_variants(&links);
    let signature = html::signature(&outline, &links, Folding::Closed);
    contents += &signature.contents;
    body += "<h2>The rules and the programs, in LF</h2>\n";
    body += &signature.body;
    Ok(Some(html::page(TITLE, &contents, &body)))
}

/// What is said of one example. `number` is its place on the page.
fn section(
    engine: &mut Engine,
    example: &Example,
    number: usize,
    links: &Links,
) -> Result<Option<String>, Diagnostic> {
    let mut answers = Answers::new();
    let mut steps = String::new();
    let run = example.value.map(|_| (&RUN, NODES_PER_STATE));
    let typing = example.steps.iter().map(|it| (it, NODES_PER_JUDGMENT));
    for (index, (step, nodes)) in typing.chain(run).enumerate() {
        let goal = goal(step, example, &answers);
        let derivation = engine
            .pose(&goal, Strategy::Certified)?
            .next_derivation(nodes)?;
        let Some(derivation) = derivation.filter(|it| it.solution.is_certified()) else {
            return Ok(None);
        };
        let bindings = derivation.solution.bindings();
        answers.extend(bindings.map(|(name, term)| (name.to_owned(), term.to_owned())));
        let tree = html::tree(&derivation, &format!("step-{number}-{index}"), links);
        let open = if (number, index) == (0, 0) {
            " open"
        } else {
            ""
        };
        let heading = heading(step, example, &derivation);
        steps += &format!(
            "<details class=\"step\"{open}><summary>{heading}</summary>\n{tree}</details>\n"
        );
    }

    let mut facts = format!(
        "<dt>In LF</dt><dd><code>{}</code></dd>\n",
        links.name(example.program)
    );
    let mut translation = String::new();
    for (name, term) in &answers {
        let mut printed = || escape(&in_notation(engine, &format!("{name}@{number}"), term));
        let (label, text) = match name.as_str() {
            TRANSLATION => {
                translation = printed();
                continue;
            }
            "P" => ("Type", printed()),
            "F" => ("Translated type", printed()),
            _ => ("Value", successors(term).to_string()),
        };
        facts += &format!("<dt>{label} <var>{name}</var></dt><dd><code>{text}</code></dd>\n");
    }
    Ok(Some(format!(
        "<div class=\"pair\"><div><h3>Program</h3><pre>{}</pre></div>\n\
         <div><h3>Translation <var>{TRANSLATION}</var></h3><pre>{translation}</pre></div></div>\n\
         <dl class=\"facts\">{facts}</dl>\n<h3>Derivations</h3>\n{steps}",
        escape(&without_comments(example.source))
    )))
}

/// The comments of a program are about its transcription, and would bury it.
fn without_comments(source: &str) -> String {
    let lines = source
        .lines()
        .filter_map(|line| match line.split_once("//") {
            Some((code, _)) => Some(code.trim_end()).filter(|it| !it.is_empty()),
            None => Some(line),
        });
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}

fn heading(step: &Step, example: &Example, derivation: &Derivation) -> String {
    format!(
        "<b>{}</b> <code>{}</code> <span class=\"verdict\">{} rules, accepted by the kernel</span>",
        step.system,
        escape(&goal(step, example, &[]).replace(['{', '}'], "")),
        derivation.nodes.len()
    )
}

/// `term` as the report would print it. Defining it as `name` is what gives the printer its tree.
fn in_notation(engine: &mut Engine, name: &str, term: &str) -> String {
    engine.load_text(name, &format!("{name} = {term}."), output::errors_only);
    match engine.value(name) {
        Some(tree) => {
            // The identifiers of a translation are definitions, and unfold to strings of bits.
            let tree = if name.starts_with(TRANSLATION) {
                tree
            } else {
                answer::unfold(engine, &tree)
            };
            let text = notation::layout("", &tree);
            let lines = text.trim_start_matches('\n').lines();
            let lines: Vec<_> = lines
                .map(|it| it.strip_prefix("  ").unwrap_or(it))
                .collect();
            lines.join("\n").trim().to_owned()
        }
        None => term.to_owned(),
    }
}

fn wrong_variants(links: &Links) -> String {
    let row = |it: &Example| {
        let (program, slip) = (links.name(it.program), escape(it.title));
        format!("<dt><code>{program}</code></dt><dd>{slip}</dd>\n")
    };
    format!(
        "<section class=\"example\" id=\"wrong\"><h2>Wrong variants</h2>\n\
         <p>The search for a type for each of these ends without finding one.</p>\n\
         <dl class=\"facts\">{}</dl></section>\n",
        WRONG.iter().map(row).collect::<String>()
    )
}
