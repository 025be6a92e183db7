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
    check(&["dash-comment.elf"]).code(1).stdout_eq(str![[r#"
error: `--` does not start a comment
  --> dash-comment.elf:15:1
   |
15 | -- Typing
   | ^^
   |
   = a line comment starts with `% ` or `%%`
Rejected: 1 error.

"#]]);
}

#[test]
fn a_missing_period() {
    check(&["no-period.elf"]).code(1).stdout_eq(str![[r#"
error: a period is missing after this, before `arr`
 --> no-period.elf:3:8
  |
3 | unit : tp
  |        ^^
Rejected: 1 error, and 1 declaration skipped as a result.

"#]]);
}

#[test]
fn a_broken_mode() {
    check(&["stlc.elf", "mode-cascade.elf"])
        .code(1)
        .stdout_eq(str![[r#"
error: expected an uppercase name right after `+`
 --> mode-cascade.elf:2:12
  |
2 | %mode pres + + -.
  |            ^
Rejected: 1 error, and 1 declaration skipped as a result.

"#]]);
}

#[test]
fn a_non_breaking_space_on_a_blank_line() {
    check(&["nbsp-blank.elf"]).code(1).stdout_eq(str![[r#"
error: a non-breaking space (U+00A0) is read as a name
 --> nbsp-blank.elf:6:1
  |
6 |  
  | ^
%query 1 * of (app (lam [x] x) it) A.
% Solution 1
A = unit
1 solution.

%query 0 * of (lam [x] app x x) A.
0 solutions.

Rejected: 1 error.

"#]]);
}

#[test]
fn a_percentage_that_ends_the_file() {
    check(&["percent-dot.elf"]).code(0).stdout_eq(str![[r#"
warning: `%.` ends the file here, and any text after it is ignored
 --> percent-dot.elf:4:36
  |
4 | % Not sure about this one, maybe 50%. Try it.
  |                                    ^^
  |
  = it does so even in a comment, where `% .` is harmless
  = to end a file on purpose, put `%.` on a line of its own
Accepted: 1 file, 3 declarations, 0 queries, 0 theorems.

"#]]);
}

#[test]
fn two_files_on_a_line() {
    check(&["two-on-a-line.cfg"]).code(0).stdout_eq(str![[r#"
warning: the rest of this line, `missing-cases.elf`, is ignored
 --> two-on-a-line.cfg:1:10
  |
1 | stlc.elf missing-cases.elf
  |          ^^^^^^^^^^^^^^^^^
  |
  = put each file on a line of its own, and start a comment with `%`
Accepted: 1 file, 41 declarations, 0 queries, 0 theorems.

"#]]);
}

#[test]
fn a_forgotten_total() {
    check(&["stlc.elf", "no-total.elf"])
        .code(0)
        .stdout_eq(str![[r#"
Accepted: 2 files, 52 declarations, 0 queries, 0 theorems.

"#]]);
}
