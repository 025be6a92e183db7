//! Asking the engine for rules and derivations, to show them in a terminal.

use treize_engine::{Diagnostic, Engine, Strategy};
use treize_render::{NODES_PER_JUDGMENT, text};

use crate::terminal::output::{self, say};

/// The figures of the rule or the family `name`, or else its declaration.
pub fn rule(engine: &mut Engine, name: &str) -> Result<String, Diagnostic> {
    let declaration = engine.declaration(name)?;
    let figures = text::rules(&engine.outline()?, name, engine.options.width);
    Ok(figures.unwrap_or(declaration))
}

/// Prints the first solution of `goal`, and its derivation to `depth` levels below the root.
/// Says whether there is a solution.
pub fn tree(engine: &mut Engine, goal: &str, depth: usize) -> Result<bool, Diagnostic> {
    let Some(derivation) = engine
        .pose(goal, Strategy::Certified)?
        .next_derivation(NODES_PER_JUDGMENT)?
    else {
        output::exhausted(0);
        return Ok(false);
    };
    output::solution(&derivation.solution);
    for line in text::tree(&derivation, depth, engine.options.width) {
        say!("{line}");
    }
    Ok(true)
}
