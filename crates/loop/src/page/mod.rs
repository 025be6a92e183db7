//! Programs on a page: the source beside its derivations, in the report's notation.
//!
//! The rules derive; `steps` pairs their inferences with `pieces` of the program; `judgments`
//! writes each as the report does; and `script.js` draws them from `data` as they are unfolded.

mod data;
mod judgments;
mod listing;
mod pieces;
pub(crate) mod steps;

use treize_engine::{Deduction, Diagnostic, Engine, Strategy};
use treize_render::html::{self, Folding, Links, Markup, escape};

use self::data::Data;
use self::judgments::Writer;
pub use self::listing::Comments;
use self::listing::Listing;
use self::steps::Step;
use crate::check::{Checker, GENERATED};
use crate::queries::{Queries, Query};
use crate::syntax::{Constant, System};
use crate::{Failure, Sources, answer, notation, parse_either};

/// The columns that a translation may take.
const WIDTH: usize = 120;

/// How to read a program's derivations.
pub const GUIDE: &str = "<p>Select a step, with the mouse or the arrow keys, to mark the piece of \
    program that it types and to see its contexts and side conditions. Select a piece of the \
    program to find its step. Premises stand inside their step, except that the rest of a \
    sequence follows it.</p>\n";

/// One program's share of a page.
pub struct Drawing {
    /// The name and the type of each constant of the main file.
    pub types: Vec<(String, String)>,
    /// The source, its derivations and its translation.
    pub markup: String,
}

/// Checks the program in `sources` by the rules that `engine` has, and draws it.
pub fn draw(
    engine: &mut Engine,
    sources: &Sources,
    comments: Comments,
) -> Result<Drawing, Failure> {
    let program = parse_either(sources).map_err(Failure::Rejected)?;
    let files = [
        vec![sources.main_file().map_err(Failure::Rejected)?],
        sources.included(),
    ]
    .concat();
    let listing = Listing::new(&files, &program).map_err(Failure::Rejected)?;
    let mut checker = Checker::accepted(engine, &program, sources, None)?;
    let types = checker
        .types()
        .into_iter()
        .filter(|(constant, _)| !constant.is_included());
    let types = types.map(|(constant, type_)| {
        (
            constant.name.text.to_string(),
            notation::typeset(&type_, &[]),
        )
    });
    let types = types.collect();
    let translations = Vec::from_iter(checker.translations().iter().map(|(constant, term)| {
        format!(
            "{}★ = {}",
            constant.name.text,
            notation::typeset_block(term, WIDTH)
        )
    }));

    let mut derivations = [const { Vec::new() }; 3];
    let mut asked = Vec::from_iter(program.constants.iter().zip(checker.queries().to_vec()));
    // In the order of the listing.
    asked.sort_by_key(|(constant, _)| constant.name.span.start);
    for (constant, queries) in asked {
        let derived = derive(engine, constant, &queries).map_err(Failure::Undecided)?;
        for (derivation, steps) in derivations.iter_mut().zip(derived) {
            derivation.push((&*constant.name.text, steps));
        }
    }
    let (mut data, mut writer) = (Data::default(), Writer::new(engine, &listing));
    for derivation in &derivations {
        data.push(&mut writer, &listing, derivation);
    }

    let (imperative, functional) = match program.system {
        System::Simple => ("IS", "FS"),
        System::Dependent => ("ID", "FD"),
    };
    let markup = format!(
        "<div class=\"program\">\n<div class=\"source\">{}</div>\n<div class=\"prover\">\
         <div class=\"tabs\"><button>Typing in {imperative}</button><button>Translation</button>\
         <button>Typing in {functional}</button></div>\n<ul class=\"steps\"></ul>\n\
         <div class=\"detail\" aria-live=\"polite\"><p>Select a step, or a piece of the program.</p>\
         <noscript>The steps are drawn by a script.</noscript></div></div>\n\
         <script type=\"application/json\">{}</script>\n</div>\n\
         <details class=\"translation\"><summary>The translation into {functional}</summary>\
         <pre>{}</pre></details>\n",
        listing.markup(comments),
        data.json(),
        escape(&translations.join("\n\n"))
    );
    Ok(Drawing { types, markup })
}

/// The typing of `constant`, its translation, and the typing of that.
fn derive<'p>(
    engine: &mut Engine,
    constant: &'p Constant,
    queries: &Queries,
) -> Result<[Vec<Step<'p>>; 3], Diagnostic> {
    let (typing, _) = steps::imperative(&constant.value, &deductions(engine, &queries.typing)?);
    let (translation, parents) =
        steps::imperative(&constant.value, &deductions(engine, &queries.translation)?);
    let functional = steps::functional(
        &translation,
        &parents,
        &deductions(engine, &queries.preservation)?,
    );
    Ok([typing, translation, functional])
}

/// The derivation of `query`, in preorder.
pub(crate) fn deductions(engine: &mut Engine, query: &Query) -> Result<Vec<Deduction>, Diagnostic> {
    let mut deductions = {
        let mut solutions = engine.pose(&query.goal, Strategy::Certified)?;
        solutions.next().transpose()?;
        solutions.deductions()?
    };
    // The goal has only the name of its subject.
    if let Some(root) = deductions.first_mut() {
        root.conclusion = answer::unfold(engine, &root.conclusion);
    }
    Ok(deductions)
}

/// Labels beside their values, both as markup.
pub fn facts(rows: impl IntoIterator<Item = (String, String)>) -> String {
    let rows = rows
        .into_iter()
        .map(|(label, value)| format!("<dt>{label}</dt><dd>{value}</dd>\n"));
    format!("<dl class=\"facts\">\n{}</dl>\n", String::from_iter(rows))
}

/// `text` as markup, in the face of programs.
pub fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

/// A page of sections.
#[derive(Default)]
pub struct Page(Markup);

impl Page {
    /// Adds markup that belongs to no section.
    pub fn push(&mut self, markup: &str) {
        self.0.body += markup;
    }

    /// Adds a section, which the contents call `label`. That and `title` are text.
    pub fn section(&mut self, id: &str, label: &str, title: &str, markup: &str) {
        let (label, title) = (escape(label), escape(title));
        self.0.contents += &format!("<a class=\"part\" href=\"#{id}\">{label}</a>\n");
        self.0.body += &format!("<section id=\"{id}\"><h2>{title}</h2>\n{markup}</section>\n");
    }

    /// The whole page. It ends with the rules in `engine`, which the steps link to.
    pub fn finish(mut self, title: &str, engine: &mut Engine) -> Result<String, Diagnostic> {
        let mut outline = engine.outline()?;
        outline.items.retain(|item| item.file != GENERATED);
        let rules = html::signature(&outline, &Links::new(&outline), Folding::Closed);
        self.section("rules", "Rules", "The rules, in LF", &rules.body);
        let head = format!(
            "<style>\n{}</style>\n<script type=\"module\">\n{}</script>\n",
            include_str!("style.css"),
            include_str!("script.js")
        );
        Ok(html::page_with(
            title,
            &head,
            &self.0.contents,
            &self.0.body,
        ))
    }
}
