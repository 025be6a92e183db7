//! The slips of a newcomer, each of which gets one message.

use snapbox::cmd::OutputAssert;
use snapbox::str;

use crate::{root, treize};

fn check(files: &[&str]) -> OutputAssert {
    treize(&["check"])
        .args(files)
        .current_dir(root().join("tests/files/newcomer"))
        .stderr_to_stdout()
        .assert()
}

#[test]
fn a_comment_of_another_language() {
    check(&["dash-comment.elf"]).code(1).stdout_eq(str![""]);
}

#[test]
fn a_missing_period() {
    check(&["no-period.elf"]).code(1).stdout_eq(str![""]);
}

#[test]
fn a_broken_mode() {
    check(&["stlc.elf", "mode-cascade.elf"])
        .code(1)
        .stdout_eq(str![""]);
}

#[test]
fn a_non_breaking_space_on_a_blank_line() {
    check(&["nbsp-blank.elf"]).code(1).stdout_eq(str![""]);
}

#[test]
fn a_percentage_that_ends_the_file() {
    check(&["percent-dot.elf"]).code(0).stdout_eq(str![""]);
}

#[test]
fn two_files_on_a_line() {
    check(&["two-on-a-line.cfg"]).code(0).stdout_eq(str![""]);
}

#[test]
fn a_forgotten_total() {
    check(&["stlc.elf", "no-total.elf"])
        .code(0)
        .stdout_eq(str![""]);
}
