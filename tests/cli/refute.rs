//! `treize refute` and `:refute`. The engine's tests say what the search finds.

use snapbox::cmd::OutputAssert;
use snapbox::str;

use crate::{root, treize};

const FILES: [&str; 2] = ["docs/lambda.elf", "docs/conjectures.elf"];

fn run(arguments: &[&str], input: &str) -> OutputAssert {
    let command = treize(arguments).args(FILES).current_dir(root());
    command.stdin(input.to_owned()).stderr_to_stdout().assert()
}

#[test]
fn a_counterexample_gives_status_1() {
    run(&["refute", "preservation"], "")
        .code(1)
        .stdout_eq("Counterexample to `preservation`, after [..]\n...\n");
}

#[test]
fn none_gives_status_0_when_the_time_is_up() {
    run(&["refute", "progress", "--timeout", "0.2"], "")
        .code(0)
        .stdout_eq("No counterexample to `progress`: tried [..]\nThis is no proof.\n");
}

#[test]
fn trouble_gives_status_2() {
    run(&["refute", "preservatoin"], "")
        .code(2)
        .stdout_eq(str![[r#"
error: `preservatoin` is not declared
 --> <name>:1:1
  |
1 | preservatoin
  | ^^^^^^^^^^^^
  |
  = did you mean `preservation`?

"#]]);
    run(&["refute", "step"], "").code(2).stdout_eq(str![[r#"
error: `step` has no `%mode`, so it states nothing
 --> <name>:1:1
  |
1 | step
  | ^^^^
  |
  = a `%mode` marks what is given with `+`, and what is to exist with `-`

"#]]);
    run(&["refute", "of/it"], "").code(2).stdout_eq(str![[r#"
error: `of/it` is an object, not a type family
 --> <name>:1:1
  |
1 | of/it
  | ^^^^^

"#]]);
    run(&["refute", "progress", "missing.elf"], "").code(2);
    run(&["refute"], "")
        .code(2)
        .stdout_eq("...\nhint: the family comes before the files: [..]\n");
}

#[test]
fn a_failed_proof_is_shown_and_the_search_goes_on() {
    let proof = "%worlds () (preservation _ _ _).\n%total S (preservation _ S _).\n";
    treize(&["refute", "preservation", FILES[0], FILES[1], "-"])
        .current_dir(root())
        .stdin(proof)
        .assert()
        .code(1)
        .stdout_eq("Counterexample [..]\n...\n")
        .stderr_eq("warning: the files have errors, of which this is the first:\n...\n");
}

#[test]
fn the_prompt_has_it_too() {
    run(&["repl"], ":refute preservation\nof it A.\n")
        .stdout_eq("...\nCounterexample to `preservation`, after [..]\n...\nA = unit[..]\n...\n");
}

#[test]
fn a_sweep_counts_the_theorems() {
    let proof = "same : of M A -> of M A -> type.  %mode same +D -E.  - : same D D.
        %worlds () (same _ _).  %total {} (same _ _).";
    treize(&["sweep", "--max-steps", "500", FILES[0], "-"])
        .current_dir(root())
        .stdin(proof)
        .assert()
        .code(0)
        .stdout_eq("1 theorems, 1 tested, [..] inputs\n");
}
