//! Text that passes unread, and files that are read twice.

use std::fs;

use snapbox::cmd::Command;
use snapbox::{IntoData, str};
use tempfile::{TempDir, tempdir};

use crate::treize;

fn folder() -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in [
        ("a.elf", "a : type. b : a.\n"),
        ("cut.elf", "c : type.\n% Maybe 50%. Try it.\nwrong.\n"),
        ("two.cfg", "a.elf wrong.elf % a comment\n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn within(folder: &TempDir, arguments: &[&str]) -> Command {
    treize(arguments).current_dir(folder.path())
}

#[test]
fn check_warns_and_still_accepts() {
    within(&folder(), &["check", "-q", "two.cfg", "cut.elf", "./a.elf"])
        .assert()
        .code(0)
        .stdout_eq("Accepted: 3 files, 5 declarations, 0 queries, 0 theorems.\n")
        .stderr_eq(str![[r#"
warning: the rest of this line, `wrong.elf`, is ignored
 --> two.cfg:1:7
  |
1 | a.elf wrong.elf % a comment
  |       ^^^^^^^^^
  |
  = put each file on a line of its own, and start a comment with `%`
warning: `%.` ends the file here, and any text after it is ignored
 --> cut.elf:2:11
  |
2 | % Maybe 50%. Try it.
  |           ^^
  |
  = it does so even in a comment, where `% .` is harmless
  = to end a file on purpose, put `%.` on a line of its own
warning: `./a.elf` is loaded twice, and so declares its rules afresh
 |
 = it was first loaded as `a.elf`
 = its constants hide their first copies, which earlier declarations still refer to
 = a `.cfg` file loads each file once, however often it is listed

"#]]);
}

#[test]
fn in_json_a_warning_is_no_error() {
    within(&folder(), &["check", "--format", "json", "two.cfg"])
        .assert()
        .code(0)
        .stderr_eq("")
        .stdout_eq(str![[r#"
{"location":{"end":{"column":16,"line":1},"file":"two.cfg","start":{"column":7,"line":1}},"message":"the rest of this line, `wrong.elf`, is ignored","notes":["put each file on a line of its own, and start a comment with `%`"],"related":[],"repair":null,"type":"warning"}
{"accepted":true,"certified_theorems":0,"declarations":2,"errors":0,"files":1,"holes":0,"queries":0,"skipped":0,"theorems":0,"trusted":[],"type":"summary","unfinished":0}

"#]].raw());
}

#[test]
fn query_warns_and_still_answers() {
    within(&folder(), &["query", "a", "a.elf", "cut.elf"])
        .assert()
        .code(0)
        .stdout_eq("Yes.\n")
        .stderr_eq("warning: `%.` ends the file here[..]\n...\n");
}

#[test]
fn the_repl_warns_of_a_second_load_but_not_of_a_reload() {
    within(&folder(), &["repl", "a.elf"])
        .stdin(":reload\n:undo\n:load a.elf\n:load a.elf\n")
        .stderr_to_stdout()
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
Loaded a.elf: 1 file, 2 declarations, 0 queries, 0 theorems.
Loaded a.elf: 1 file, 2 declarations, 0 queries, 0 theorems.
Took back a.elf.
Loaded a.elf: 1 file, 2 declarations, 0 queries, 0 theorems.
warning: `a.elf` is loaded twice, and so declares its rules afresh
 |
 = its constants hide their first copies, which earlier declarations still refer to
 = a `.cfg` file loads each file once, however often it is listed
Loaded a.elf: 1 file, 2 declarations, 0 queries, 0 theorems.

"#]]);
}

#[test]
fn the_server_warns_in_the_form_of_twelf_unless_it_is_silent() {
    within(&folder(), &["server"])
        .stdin("set chatter 0\nloadFile cut.elf\nreset\nset chatter 1\nloadFile cut.elf\n")
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
treize [..]
%% OK %%
%% OK %%
%% OK %%
%% OK %%
%% OK %%
[Loading file cut.elf ...]
cut.elf:2.11-2.13 Warning:[..]
`%.` ends the file here, and any text after it is ignored
it does so even in a comment, where `% .` is harmless
to end a file on purpose, put `%.` on a line of its own
%% OK %%
...
"#]]);
}
