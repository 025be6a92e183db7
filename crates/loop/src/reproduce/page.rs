//! The examples, their derivations and the rules, on one page.

use std::path::Path;

use treize_engine::{Derivation, Diagnostic, Engine, Event, Files};
use treize_render::NODES_PER_JUDGMENT;
use treize_render::html::{self, Folding, Links, escape};
use treize_syntax::decode;

use super::answers::{Answers, failure};
use super::examples::{Answer, CORRECT, Example, Step, WRONG};
use crate::rules::{self, Rules};
use crate::{answer, notation};

const TITLE: &str = "Procedural variables and non-local jumps";

/// A run has thousands of states, which in full would double the size of the page.
const NODES_PER_STATE: usize = 16;

/// The columns that a type or a translation may take.
const WIDTH: usize = 98;

const INTRODUCTION: &str = "<p>The examples of Crolard's report, TR-LACL-2011-5. Each derivation \
    is found by search, from the program as it is written in LF, and checked by the kernel. \
    Click a judgment for its premises, or the name \
    of a rule for the rule.</p>\n";

/// The page, drawn with `engine`, which is empty. `listener` hears of loading the rules.
pub fn page(
    mut engine: Engine,
    builtin: &dyn Files,
    listener: impl FnMut(Event),
) -> Result<String, Diagnostic> {
    rules::load(
        &mut engine,
        builtin,
        Rules::Report.configuration(),
        listener,
    );
    let outline = engine.outline()?;
    let links = Links::new(&outline);

    let mut contents = String::from("<b>Examples</b>\n");
    let mut body = String::from(INTRODUCTION);
    for (number, example) in CORRECT.iter().enumerate() {
        let section = section(&mut engine, builtin, example, number, &links)?;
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
    Ok(html::page(TITLE, &contents, &body))
}

/// What is said of one example. `number` is its place on the page.
fn section(
    engine: &mut Engine,
    builtin: &dyn Files,
    example: &Example,
    number: usize,
    links: &Links,
) -> Result<String, Diagnostic> {
    let mut answers = Answers::default();
    let mut steps = String::new();
    for (index, step) in example.all_steps().enumerate() {
        let nodes = match step.answer {
            Answer::Value => NODES_PER_STATE,
            _ => NODES_PER_JUDGMENT,
        };
        let derivation = answers.derive(engine, step, example, |solutions| {
            solutions.next_derivation(nodes)
        })?;
        let derivation = derivation
            .filter(|derivation| derivation.solution.is_certified())
            .ok_or_else(|| failure("a derivation for the page was not found"))?;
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

    let program = links.name(example.program);
    let mut facts = format!("<dt>In LF</dt><dd><code>{program}</code></dd>\n");
    let unfolded =
        |engine: &mut Engine, tree| escape(&notation::block(&answer::unfold(engine, tree), WIDTH));
    let mut translation = String::new();
    for found in answers.iter() {
        let (label, text) = match found.answer {
            Answer::Type => ("Type", unfolded(engine, &found.tree)),
            Answer::TranslatedType => ("Translated type", unfolded(engine, &found.tree)),
            Answer::Value if let Some(value) = answer::number(&found.tree) => {
                ("Value", value.to_string())
            }
            // Its identifiers are definitions, and would unfold to strings of bits.
            Answer::Translation => {
                translation = escape(&notation::block(&found.tree, WIDTH));
                continue;
            }
            Answer::Value | Answer::Nothing => continue,
        };
        let name = found.variable;
        facts += &format!("<dt>{label} <var>{name}</var></dt><dd><code>{text}</code></dd>\n");
    }
    let source = builtin
        .read(Path::new(example.file))
        .map_err(|error| failure(format!("cannot read `{}`: {error}", example.file)))?;
    Ok(format!(
        "<div class=\"pair\"><div><h3>Program</h3><pre>{}</pre></div>\n\
         <div><h3>Translation <var>T</var></h3><pre>{translation}</pre></div></div>\n\
         <dl class=\"facts\">{facts}</dl>\n<h3>Derivations</h3>\n{steps}",
        escape(&without_comments(&decode(&source)))
    ))
}

/// The comments of a program are about its transcription, and would bury it.
fn without_comments(source: &str) -> String {
    let lines = source
        .lines()
        .filter_map(|line| match line.split_once("//") {
            Some((code, _)) => Some(code.trim_end()).filter(|code| !code.is_empty()),
            None => Some(line),
        });
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}

fn heading(step: &Step, example: &Example, derivation: &Derivation) -> String {
    format!(
        "<b>{}</b> <code>{}</code> <span class=\"verdict\">{} rules, accepted by the kernel</span>",
        step.system,
        escape(&step.goal(example)),
        derivation.nodes.len()
    )
}

fn wrong_variants(links: &Links) -> String {
    let row = |example: &Example| {
        let (program, slip) = (links.name(example.program), escape(example.title));
        format!("<dt><code>{program}</code></dt><dd>{slip}</dd>\n")
    };
    format!(
        "<section class=\"example\" id=\"wrong\"><h2>Wrong variants</h2>\n\
         <p>The search for a type for each of these ends without finding one.</p>\n\
         <dl class=\"facts\">{}</dl></section>\n",
        WRONG.iter().map(row).collect::<String>()
    )
}
