//! `check --certify`, `check --certificate` and `verify`.

use std::fs;

use snapbox::str;
use tempfile::tempdir;

use crate::treize;

const STORED: &str = "certificates/tour-version-1.proof";

#[test]
fn the_summary_counts_the_certified_theorems() {
    treize(&["check", "--certify", "certificates/tour.elf"])
        .assert()
        .code(0)
        .stdout_eq("Accepted: [..], 8 theorems, 8 certified.\n");
    treize(&[
        "check",
        "--certify",
        "--format=json",
        "certificates/tour.elf",
    ])
    .assert()
    .stdout_eq("[..]\"certified_theorems\":8,[..]\n");
}

/// The file was written by the first release of the format, and must never be written again.
#[test]
fn a_stored_certificate_is_verified_and_stated() {
    treize(&["verify", STORED])
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
block copied
  block (x : tm) (D1 : copy x x)
...
theorem same
  in the empty context
  ∀ (M : nat) (N : nat) (K : nat) (L : nat) (D1 : plus M N K) (D2 : plus M N L)
  ∃ (D3 : eq K L)
  such that same D1 D2 D3
...
Verified: 9 total families, 1 uniqueness and 0 assumptions, about [..] constants.

"#]]);
}

const TRUSTING: &str = "
    nat : type.  z : nat.
    any : nat -> type.  %mode any -N.  %worlds () (any _).  %trustme %total {} (any _).
    use : nat -> type.  %mode use -N.  - : use N <- any N.  %worlds () (use _).  %total {} (use _).";

#[test]
fn what_is_taken_on_trust_is_a_named_assumption() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("a.proof");
    let file = file.to_str().unwrap();
    treize(&["check", "--unsafe", "--certificate", file, "-"])
        .stdin(TRUSTING)
        .assert()
        .code(0);
    treize(&["verify", file])
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
assumption any
...
theorem use
  in the empty context
  ∃ (X1 : nat)
  such that use X1
  assuming any

Verified: 1 total family, 0 uniquenesses and 1 assumption, about 5 constants.

"#]]);
}

#[test]
fn a_theorem_that_is_not_certified_gets_a_warning_and_is_not_counted() {
    let thawed = "
        bit : type.  off : bit.
        p : bit -> type.  %mode p +B.  - : p off.  %worlds () (p _).  %total {} (p _).
        q : bit -> type.  %mode q +B.  - : q B <- p B.  %worlds () (q _).  %total {} (q _).
        %thaw bit.  on : bit.";
    treize(&["check", "--unsafe", "--certify", "-"])
        .stdin(thawed)
        .assert()
        .code(0)
        .stdout_eq("Accepted: [..], 2 theorems, 0 certified.\n...")
        .stderr_eq(str![[r#"
warning: this theorem is not certified
...
  = in `p`, no rule is found, in the case of `on`
warning: this theorem is not certified
...
  = it rests on `p`, which is not certified

"#]]);
    let numbers = "%use equality/integers.  box : type.  full : integer -> box.
        p : box -> type.  %mode p +B.  - : p B.  %worlds () (p _).  %total {} (p _).";
    treize(&["check", "--certify", "-"])
        .stdin(numbers)
        .assert()
        .stderr_eq("...\n  = `p` rests on a constraint domain\n");
}

#[test]
fn nothing_is_lost_to_a_certificate() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("mine.elf");
    let file = path.to_str().unwrap();
    fs::write(&path, "a : type.").unwrap();
    treize(&["check", "--certificate", file, "nat.elf"])
        .assert()
        .code(2);
    assert_eq!(fs::read_to_string(&path).unwrap(), "a : type.");

    fs::write(&path, "treize-certificate 1\nend\n").unwrap();
    treize(&["check", "--certificate", file, "slips.elf"])
        .assert()
        .code(1);
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        "treize-certificate 1\nend\n"
    );
}

#[test]
fn a_damaged_or_foreign_file_gets_a_clear_error() {
    let text = fs::read_to_string(crate::root().join("tests/files").join(STORED)).unwrap();
    for (file, error) in [
        (String::new(), "<stdin>:1: this is no certificate"),
        (
            "nat : type.".to_owned(),
            "<stdin>:1: this is no certificate",
        ),
        (
            text.replacen(" 1\n", " 2\n", 1),
            "<stdin>:1: this version of the format is not known",
        ),
        (
            text.replace("end\n", ""),
            "<stdin>:[..]: the file is cut short",
        ),
        (
            text.replacen("theorem total", "theorem unique", 1),
            "<stdin>: the proof of `plus is unique` is wrong: [..]",
        ),
    ] {
        treize(&["verify", "-"])
            .stdin(file)
            .assert()
            .code(1)
            .stdout_eq("Not verified.\n")
            .stderr_eq(format!("error: {error}\n"));
    }
    treize(&["verify", "-q", "-"])
        .stdin(text.replace('\n', "\r\n"))
        .assert()
        .code(0);
    treize(&["verify", "missing.proof"]).assert().code(2);
}
