//! Filling the holes of a project.

use std::sync::Arc;
use treize_engine::{Diagnostic, Engine, History, Hole, Project, Repair};
use treize_syntax::Source;

use crate::place::Site;

/// What the search has found for one hole.
pub struct Filling {
    /// The hole.
    pub hole: Hole,
    /// The declaration that it is in.
    pub declaration: Site,
    /// The edits to that declaration, unless nothing was found.
    pub repair: Option<Repair>,
}

/// Loads `project` into the empty `engine`, and searches for each hole that `is_wanted`, which is
/// also told the declaration. No search sees what another has found.
pub fn fill_holes(
    engine: &mut Engine,
    project: &Project,
    is_wanted: impl Fn(Site, &Hole) -> bool,
) -> Result<Vec<Filling>, Diagnostic> {
    let (mut history, mut fillings) = (History::default(), Vec::new());
    history.load(engine, project.clone(), &mut drop);
    for (source, step, after) in history
        .steps()
        .filter(|(_, step, _)| !step.holes.is_empty())
    {
        let is_same = |other: &Arc<Source>| Arc::ptr_eq(other, source);
        let Some(file) = project.sources.iter().position(is_same) else {
            continue;
        };
        let declaration = Site {
            file,
            span: step.span,
        };
        for hole in step
            .holes
            .iter()
            .filter(|hole| is_wanted(declaration, hole))
        {
            let fill =
                |engine: &mut Engine| engine.fill(source, step.span, hole.location.span.start);
            fillings.push(Filling {
                hole: hole.clone(),
                declaration,
                repair: engine.as_of(after, fill).transpose()?.flatten(),
            });
        }
    }
    Ok(fillings)
}
