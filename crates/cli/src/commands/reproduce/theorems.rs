//! The two preservation theorems: stated, checked, and run on an example.

use treize_engine::{Diagnostic, Engine};

use super::{certified, indented};
use crate::terminal::output::{self, say};

/// Loads the proofs, and names the derivations that they are run on.
pub const CONFIGURATION: &str = "queries/metatheory.cfg";

struct Theorem {
    system: &'static str,
    family: &'static str,
    /// What the names of the example's derivations start with.
    example: &'static str,
}

const THEOREMS: [Theorem; 2] = [
    Theorem {
        system: "ID to FD",
        family: "id-preservation",
        example: "figure2",
    },
    Theorem {
        system: "IS to FS",
        family: "is-preservation",
        example: "ackermann",
    },
];

/// Says whether both theorems hold in `engine`, which has loaded [`CONFIGURATION`].
pub fn report(engine: &mut Engine) -> Result<bool, Diagnostic> {
    let mut expected = true;
    for theorem in &THEOREMS {
        let statement = engine.declaration(theorem.family)?;
        say!("  {:9} {}", theorem.system, indented(&statement));
        expected &= theorem.is_total(engine) && theorem.run(engine)?;
    }
    Ok(expected)
}

impl Theorem {
    /// The claim is made again here, since a file that omitted it would load just as well.
    fn is_total(&self, engine: &mut Engine) -> bool {
        let claim = format!("%total {{}} ({} _ _ _ _).", self.family);
        let summary = engine.load_text("<theorem>", &claim, output::errors_only);
        let verdict = if summary.is_ok() { "proved" } else { "FAILED" };
        say!("{:12}{:35} {verdict}", "", "%total");
        summary.is_ok()
    }

    /// Builds the example's functional typing from its imperative one.
    fn run(&self, engine: &mut Engine) -> Result<bool, Diagnostic> {
        let Theorem {
            family, example, ..
        } = self;
        let goal =
            format!("{family} {example}-typed {example}-translated {example}-type-translated D");
        let solution = certified(engine, &goal)?;
        let heading = format!("run on {example}, it builds");
        let Some(typing) = solution.as_ref().and_then(|it| it.binding("D")) else {
            say!("{:12}{heading:35} NO DERIVATION", "");
            return Ok(false);
        };
        // Only the name of a rule has a slash.
        let size = typing.matches('/').count();
        say!("{:12}{heading:35} {size:6} rules, kernel: accepted", "");
        Ok(true)
    }
}
