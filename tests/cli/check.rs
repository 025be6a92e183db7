//! `treize check`.

use std::process::Stdio;
use std::{fs, io};

use serde_json::Value;
use snapbox::{IntoData, str};

use crate::{program, treize};

#[test]
fn a_folder_means_its_configuration() {
    for path in ["project", "project/sources.cfg"] {
        treize(&["check", path])
            .assert()
            .code(0)
            .stderr_eq("")
            .stdout_eq(str![[r#"
%query 2 * D : plus X Y (s z).
% Solution 1
X = z
Y = s z
D = plus/z
% Solution 2
X = s z
Y = z
D = plus/s plus/z
2 solutions.

%query 0 * plus z z (s z).
0 solutions.

Accepted: 2 files, 7 declarations, 2 queries, 0 theorems.

"#]]);
    }
}

#[test]
fn files_share_one_signature() {
    treize(&["check", "--quiet", "nat.elf", "project/sums.elf"])
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
Accepted: 2 files, 7 declarations, 2 queries, 0 theorems.

"#]]);
}

#[test]
fn each_slip_gives_one_error() {
    treize(&["check", "--quiet", "nat.elf", "slips.elf"])
        .assert()
        .code(1)
        .stdout_eq(str![[r#"
Rejected: 3 errors, and 1 declaration skipped as a result.

"#]])
        .stderr_eq(str![[r#"
error: expected 2 solutions, found 1
 --> slips.elf:3:1
  |
3 | %query 2 * plus z z X.
  | ^^^^^^^^^^^^^^^^^^^^^^
error: `plux` is not declared
 --> slips.elf:4:8
  |
4 | typo : plux z z z.
  |        ^^^^
  |
  = did you mean `plus`?
error: type mismatch
 --> slips.elf:6:16
  |
6 | clash : plus z s z.
  |                ^
  |
  = expected: nat
  = found:    nat -> nat
  = it needs 1 more argument

"#]]);
}

#[test]
fn an_unreadable_file_ends_the_run_without_a_verdict() {
    treize(&["check", "missing.elf", "slips.elf"])
        .assert()
        .code(2)
        .stdout_eq("")
        .stderr_eq(str![[r#"
error: cannot read `missing.elf`: No such file or directory (os error 2)

"#]]);
}

#[test]
fn equations_left_over_are_printed() {
    treize(&["check", "nat.elf", "postponed.elf"])
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
%query 1 * plus z (F z) z.
% Solution 1
F = [n:nat] F n
Remaining constraints:
  F z = z
1 solution.

Accepted: 2 files, 7 declarations, 1 query, 0 theorems.

"#]]);
}

#[test]
fn json_has_solutions_and_a_summary() {
    treize(&["check", "--format", "json", "project"])
        .assert()
        .code(0)
        .stderr_eq("")
        .stdout_eq(str![[r#"
{"text":"%query 2 * D : plus X Y (s z).","type":"query"}
{"bindings":[{"name":"X","term":"z"},{"name":"Y","term":"s z"}],"certified":true,"constraints":[],"number":1,"proof":{"name":"D","term":"plus/z"},"type":"solution"}
{"bindings":[{"name":"X","term":"s z"},{"name":"Y","term":"z"}],"certified":true,"constraints":[],"number":2,"proof":{"name":"D","term":"plus/s plus/z"},"type":"solution"}
{"text":"%query 0 * plus z z (s z).","type":"query"}
{"accepted":true,"certified_theorems":0,"declarations":7,"errors":0,"files":2,"holes":0,"queries":2,"skipped":0,"theorems":0,"trusted":[],"type":"summary","unfinished":0}

"#]].raw());
}

#[test]
fn json_has_the_errors_too() {
    treize(&[
        "check",
        "--format",
        "json",
        "--quiet",
        "nat.elf",
        "slips.elf",
    ])
    .assert()
    .code(1)
    .stderr_eq("")
    .stdout_eq(str![[r#"
{"location":{"end":{"column":23,"line":3},"file":"slips.elf","start":{"column":1,"line":3}},"message":"expected 2 solutions, found 1","notes":[],"related":[],"repair":null,"type":"error"}
{"location":{"end":{"column":12,"line":4},"file":"slips.elf","start":{"column":8,"line":4}},"message":"`plux` is not declared","notes":["did you mean `plus`?"],"related":[],"repair":null,"type":"error"}
{"location":{"end":{"column":17,"line":6},"file":"slips.elf","start":{"column":16,"line":6}},"message":"type mismatch","notes":["expected: nat","found:    nat -> nat","it needs 1 more argument"],"related":[],"repair":null,"type":"error"}
{"accepted":false,"certified_theorems":0,"declarations":7,"errors":3,"files":2,"holes":0,"queries":0,"skipped":1,"theorems":0,"trusted":[],"type":"summary","unfinished":0}

"#]].raw());
}

#[test]
fn only_complete_solutions_are_certified_and_only_on_request() {
    let certified = |arguments: &[&str]| {
        let output = program(&["check", "--format", "json", "nat.elf"])
            .args(arguments)
            .output()
            .unwrap();
        let lines = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        Vec::from_iter(lines.filter_map(|line| line.unwrap()["certified"].as_bool()))
    };
    assert_eq!(certified(&["two.elf"]), [false]);
    assert_eq!(certified(&["two.elf", "--certify"]), [true]);
    assert_eq!(certified(&["postponed.elf", "--certify"]), [false]);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let output = program(&["check", "project"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(output.stderr, b"");
}

#[test]
fn a_path_may_have_spaces_and_accents() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("numéro un.elf");
    fs::write(&file, "é : type.").unwrap();
    treize(&["check"])
        .arg(file)
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
Accepted: 1 file, 1 declaration, 0 queries, 0 theorems.

"#]]);
}

#[test]
fn a_snippet_is_the_same_whatever_ends_its_lines() {
    for (command, text) in [
        (&["check"][..], "a : b.\nc : type.\n"),
        (&["check"], "a : type.\nb : a\n  a\n\n  a.\n"),
        (&["check"], "a : type\n"),
        (&["check"], "a : \"open\nb : type.\n"),
        (&["check"], "%{ open\n\n"),
        (&["check"], "% 50%.\nb.\n"),
        (&["loop", "check"], "cst p = ;\n\n"),
    ] {
        let [unix, windows] = ["\n", "\r\n"].map(|end| {
            let run = treize(command).arg("-").stdin(text.replace('\n', end));
            String::from_utf8(run.output().unwrap().stderr).unwrap()
        });
        assert!(unix.contains('^'), "{unix}");
        assert_eq!(windows, unix);
    }
}
