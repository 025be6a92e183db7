//! `treize render`: a signature, and perhaps a derivation, as a page or as LaTeX.

mod file;
mod programs;

use treize_engine::{Diagnostic, Engine, Strategy};
use treize_loop::rules::Rules;
use treize_render::{NODES_PER_JUDGMENT, html, latex};

pub use self::file::replace;
use crate::arguments::{Medium, Render};
use crate::setup::Setup;
use crate::source::Source;
use crate::status::Status;
use crate::terminal::output;

pub fn run(setup: &Setup, render: &Render) -> Status {
    match draw(setup, render) {
        Ok(text) => replace(&render.output.path, &text),
        Err(status) => status,
    }
}

/// The text of the output file. If there is none, the reason has been printed.
fn draw(setup: &Setup, render: &Render) -> Result<String, Status> {
    if matches!(render.output.medium, Medium::Html)
        && render.goal.is_none()
        && programs::are_given(render)
    {
        return programs::page(setup, render);
    }
    let mut engine = engine(setup, render);
    for source in render.preload.sources() {
        load(&mut engine, &source)?;
    }
    engine.options.answers = true;
    let outline = engine.outline().map_err(stopped)?;
    let derivation = match &render.goal {
        Some(goal) => Some(derive(&mut engine, goal)?),
        None => None,
    };
    match render.output.medium {
        Medium::Html => {
            let goal = render.goal.as_deref().map(|goal| engine.tag(goal));
            let goal = goal.as_ref().zip(derivation.as_ref());
            Ok(html::document(&title(render), &outline, goal))
        }
        Medium::Latex => latex::document(&outline, derivation.as_ref()).map_err(|reason| {
            output::error(reason);
            Status::Trouble
        }),
    }
}

fn engine(setup: &Setup, render: &Render) -> Engine {
    let mut engine = setup.engine();
    engine.options.answers = false;
    engine.options.allow_unsafe = render.preload.trust.allow_unsafe;
    engine
}

fn load(engine: &mut Engine, source: &Source) -> Result<(), Status> {
    let summary = source.load(engine, output::errors_only);
    if summary.is_ok() {
        Ok(())
    } else {
        Err(Status::of(&summary))
    }
}

fn stopped(stop: Diagnostic) -> Status {
    output::diagnostic(&stop);
    Status::Rejected
}

fn derive(engine: &mut Engine, goal: &str) -> Result<treize_engine::Derivation, Status> {
    let solutions = engine.pose(goal, Strategy::Certified);
    match solutions.and_then(|mut solutions| solutions.next_derivation(NODES_PER_JUDGMENT)) {
        Ok(Some(derivation)) => return Ok(derivation),
        Ok(None) => output::error("the goal has no solution, so there is no derivation to draw"),
        Err(problem) => output::diagnostic(&problem),
    }
    Err(Status::Rejected)
}

/// The names of the sources without their folders, which mean nothing to a page's readers.
fn title(render: &Render) -> String {
    let sources = render.preload.sources();
    let names = sources.iter().map(|source| match source {
        Source::Builtin(Rules::Report) => "The report's rules".into(),
        Source::Builtin(Rules::Repaired) => "The repaired rules".into(),
        other => html::file_name(&other.to_string()).to_owned(),
    });
    names.collect::<Vec<String>>().join(", ")
}
