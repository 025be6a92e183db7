//! The metatheorem directives, on the files of `tests/files/metatheory/`.

use std::fs;
use std::path::PathBuf;

use snapbox::cmd::OutputAssert;
use snapbox::{Data, str};

use crate::{root, treize};

/// Checks each file of `folder` after the prelude.
fn check_each(folder: &str) -> Vec<(PathBuf, OutputAssert)> {
    let base = root().join("tests/files/metatheory");
    let entries = fs::read_dir(base.join(folder)).unwrap();
    let files = entries
        .map(|entry| entry.unwrap().path())
        .filter(|file| file.extension().is_some_and(|it| it == "elf"));
    let runs = Vec::from_iter(files.map(|file| {
        let run = treize(&["check", "prelude.elf"])
            .arg(file.strip_prefix(&base).unwrap())
            .current_dir(&base)
            .stderr_to_stdout()
            .assert();
        (file, run)
    }));
    assert!(!runs.is_empty());
    runs
}

#[test]
fn true_claims_are_accepted() {
    for (_, run) in check_each("accepted") {
        run.stdout_eq("Accepted: [..]\n").code(0);
    }
}

/// The messages are in a `.txt` file beside each input.
#[test]
fn each_false_claim_gives_one_error() {
    for (file, run) in check_each("rejected") {
        let messages = Data::read_from(&file.with_extension("txt"), None);
        let run = run.stdout_eq(messages).code(1);
        let count = |text: &str, start| text.lines().filter(|it| it.starts_with(start)).count();
        assert_eq!(
            count(&String::from_utf8_lossy(&run.get_output().stdout), "error"),
            count(&fs::read_to_string(&file).unwrap(), "% Wrong"),
            "{}",
            file.display()
        );
    }
}

#[test]
fn the_built_in_rules_take_a_new_axiom() {
    treize(&["--rules", "repaired"])
        .stdin("sub-0 : axiom (sub I 0) I.\naxiom (sub 0 0) 0.\n")
        .assert()
        .stderr_eq("")
        .stdout_eq(str![[r#"
Loaded the built-in queries/repaired-open.cfg: [..]
sub-0 : axiom (sub I 0) I.
Yes.

"#]]);
}

#[test]
fn undo_takes_back_a_claim_and_its_freezing() {
    treize(&["repl", "nat.elf"])
        .stdin("%worlds () (plus _ _ _).\nmore : plus N z N.\n:undo\nmore : plus N z N.\n")
        .stderr_to_stdout()
        .assert()
        .stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
%worlds () (plus _ _ _).
error: `more` would extend `plus`, which is frozen
 --> <input>:1:1
  |
1 | more : plus N z N.
  | ^^^^^^^^^^^^^^^^^^
  |
  = the `%worlds` at <input>:1 froze `plus`
  = move this before that directive, so that what is claimed there takes it into account
Took back `%worlds () (plus _ _ _).`.
more : plus N z N.

"#]]);
}
