//! `treize render`: a signature, and perhaps a derivation, as a page or as LaTeX.

mod file;
pub mod html;
pub mod latex;

use treize::Session;
use treize::internal;

pub use self::file::replace;
use crate::arguments::{Medium, Render};
use crate::builtin::Rules;
use crate::output;
use crate::source::Source;
use crate::status::Status;

/// Judgments are cut short past this many nodes, or each step would repeat most of a program.
pub const NODES_PER_JUDGMENT: usize = 60;

pub fn run(render: &Render) -> Status {
    match draw(render) {
        Ok(text) => replace(&render.output.path, &text),
        Err(status) => status,
    }
}

/// The text of the output file. If there is none, the reason has been printed.
fn draw(render: &Render) -> Result<String, Status> {
    let mut session = load(render)?;
    let outline = internal::outline(&mut session).map_err(|stop| {
        output::diagnostic(&stop);
        Status::Rejected
    })?;
    let derivation = match &render.goal {
        Some(goal) => Some(derive(&mut session, goal)?),
        None => None,
    };
    match render.output.medium {
        Medium::Html => {
            let goal = render.goal.as_deref().zip(derivation.as_ref());
            Ok(html::document(&title(render), &outline, goal))
        }
        Medium::Latex => latex::document(&outline, derivation.as_ref()).map_err(|reason| {
            output::error(reason);
            Status::Trouble
        }),
    }
}

fn load(render: &Render) -> Result<Session, Status> {
    let mut session = crate::limits::session();
    session.options_mut().answers = false;
    session.options_mut().allow_unsafe = render.preload.trust.allow_unsafe;
    for source in render.preload.sources() {
        let summary = source.load(&mut session, output::errors_only);
        if !summary.is_ok() {
            return Err(Status::of(&summary));
        }
    }
    session.options_mut().answers = true;
    Ok(session)
}

fn derive(session: &mut Session, goal: &str) -> Result<internal::Derivation, Status> {
    match internal::derivation(session, goal, NODES_PER_JUDGMENT) {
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
