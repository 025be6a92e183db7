//! `treize refute` tells the report's printed translations from the repaired ones, with no help.

use snapbox::cmd::OutputAssert;

use crate::{root, treize};

/// A bound in steps makes the search the same on every machine.
const STEPS: &str = "100000";

fn refute(family: &str, rules: &str) -> OutputAssert {
    treize(&["refute", family, "--max-steps", STEPS, "--timeout", "600"])
        .args([rules, "queries/conjectures.elf"])
        .current_dir(root())
        .assert()
        .stderr_eq("")
}

/// The steps that suffice for the printed rules find nothing in the repaired ones.
fn holds_only_once_repaired(family: &str) {
    refute(family, "signatures/report.cfg")
        .code(1)
        .stdout_eq(format!(
            "Counterexample to `{family}`[..]\n  Prog = [..]\n...\n"
        ));
    refute(family, "signatures/repaired.cfg")
        .code(0)
        .stdout_eq(format!("No counterexample to `{family}`[..]\n...\n"));
}

#[test]
fn the_simple_translation_preserves_types_only_once_repaired() {
    holds_only_once_repaired("is-conjecture");
}

#[test]
fn the_dependent_translation_preserves_types_only_once_repaired() {
    holds_only_once_repaired("id-conjecture");
}
