//! `:why`, `:trace` and `:break`.

use super::workspace::Workspace;
use crate::terminal::{observers, output};

pub fn why(workspace: &mut Workspace, _: &str) {
    match &mut workspace.failed {
        Some((goal, level)) => {
            *level += 1;
            observers::why_not(&mut workspace.engine, goal, *level);
        }
        None => output::error("the last goal did not fail"),
    }
}

pub fn trace(workspace: &mut Workspace, argument: &str) {
    if let Ok(names) = names(workspace, argument) {
        observers::change_trace(&mut workspace.engine, |trace| trace.shown = names);
    }
}

pub fn breakpoints(workspace: &mut Workspace, argument: &str) {
    if let Ok(names) = names(workspace, argument) {
        observers::change_trace(&mut workspace.engine, |trace| {
            trace.breakpoints = names.unwrap_or_default()
        });
    }
}

/// The constants that `argument` lists, or `None` for `off`. An unknown one is reported.
fn names(workspace: &mut Workspace, argument: &str) -> Result<Option<Vec<String>>, ()> {
    if argument == "off" {
        return Ok(None);
    }
    let known = |name: &str| workspace.engine.declaration(name).map(|_| name.to_owned());
    let names: Result<_, _> = argument.split_whitespace().map(known).collect();
    names
        .map(Some)
        .map_err(|problem| output::diagnostic(&problem))
}
