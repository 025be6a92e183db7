//! `:prove` and `:fill`.

use treize_analysis::{Filling, fill_holes};
use treize_engine::{Diagnostic, Hole, Project, Wish, Worth};

use super::workspace::Workspace;
use crate::commands::prove::{afresh, show};
use crate::source::Source;
use crate::terminal::lines::first_word;
use crate::terminal::output::{self, say};

/// A bare statement keeps its proof. For a family that has rules, one is only printed.
pub fn prove(workspace: &mut Workspace, argument: &str) {
    let (family, on) = first_word(argument);
    let wish = Wish {
        families: vec![family.to_owned()],
        on: on.split_whitespace().map(str::to_owned).collect(),
        blocks: Vec::new(),
    };
    workspace.forget_goal();
    let engine = &mut workspace.engine;
    let has_worlds = engine
        .constant(family)
        .is_some_and(|named| engine.family_of(named) == named && engine.has_worlds(named));
    let is_bare = engine.rule_names(family).is_empty() && !has_worlds;
    let outcome = if is_bare {
        engine.prove(&wish)
    } else {
        afresh(engine.sibling(), &sources(workspace), wish)
    };
    match outcome {
        Ok(attempt) => {
            show(&attempt, &format!(":refute {family}"));
            if is_bare && attempt.worth == Worth::Proved && workspace.adopt(attempt.text) {
                say!("% This is now in the signature; :undo takes it back.");
            }
        }
        Err(error) => output::diagnostic(&error),
    }
}

/// Prints the declaration of each hole that has the name or the line `which`, or of all, filled in.
pub fn fill(workspace: &mut Workspace, which: &str) {
    let is_meant = |hole: &Hole| {
        which.is_empty() || hole.goal.name == which || which.parse() == Ok(hole.location.start.line)
    };
    if workspace.engine.holes().iter().any(is_meant) {
        print_fillings(workspace, is_meant).unwrap_or_else(|error| output::diagnostic(&error));
    } else if which.is_empty() {
        output::line("There are no holes.");
    } else {
        output::error(format_args!(
            "no hole has the name or the line `{which}`; try :holes"
        ));
    }
}

fn print_fillings(
    workspace: &Workspace,
    is_meant: impl Fn(&Hole) -> bool,
) -> Result<(), Diagnostic> {
    let (mut engine, project) = (
        workspace.engine.sibling(),
        Source::project(&sources(workspace))?,
    );
    engine.options.answers = false;
    for filling in fill_holes(&mut engine, &project, |_, hole| is_meant(hole))? {
        let (name, location) = (&filling.hole.goal.name, &filling.hole.location);
        let place = format!("{}:{}", location.file, location.start.line);
        match filled(&project, &filling) {
            Some(text) => say!("% `{name}` at {place}:\n{text}"),
            None => {
                say!("% `{name}` at {place}: nothing found; it may need a split or a lemma first.")
            }
        }
    }
    Ok(())
}

fn filled(project: &Project, filling: &Filling) -> Option<String> {
    let (source, span) = (
        &project.sources[filling.declaration.file],
        filling.declaration.span,
    );
    let mut text = source.text()[..span.end as usize].to_owned();
    for edit in filling.repair.as_ref()?.edits.iter().rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    Some(text.split_off(span.start as usize))
}

fn sources(workspace: &Workspace) -> Vec<Source> {
    workspace.sources().cloned().collect()
}
