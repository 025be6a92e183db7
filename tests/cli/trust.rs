//! `--unsafe`, in each command.

use snapbox::{IntoData, str};

use crate::treize;

#[test]
fn check_lists_what_it_took_on_trust() {
    treize(&["check", "--unsafe", "nat.elf", "trusted.elf"])
        .assert()
        .code(0)
        .stderr_eq("")
        .stdout_eq(str![[r#"
Accepted: 2 files, 20 declarations, 0 queries, 1 theorem.
Taken on trust:
  trusted.elf:5: %trustme %total N (half N _).
  trusted.elf:15: %assert (root _ _).
  trusted.elf:17: %thaw nat.

"#]]);
}

#[test]
fn the_json_summary_lists_it_too() {
    treize(&[
        "check",
        "--unsafe",
        "--format",
        "json",
        "nat.elf",
        "trusted.elf",
    ])
    .assert()
    .code(0)
    .stdout_eq(str![[r#"
{"accepted":true,"certified_theorems":0,"declarations":20,"errors":0,"files":2,"holes":0,"queries":0,"skipped":0,"theorems":1,"trusted":[{"location":{"end":{"column":14,"line":6},"file":"trusted.elf","start":{"column":1,"line":5}},"text":"%trustme %total N (half N _)."},{"location":{"end":{"column":20,"line":15},"file":"trusted.elf","start":{"column":1,"line":15}},"text":"%assert (root _ _)."},{"location":{"end":{"column":11,"line":17},"file":"trusted.elf","start":{"column":1,"line":17}},"text":"%thaw nat."}],"type":"summary","unfinished":0}

"#]].raw());
}

#[test]
fn query_needs_the_option() {
    let query = || treize(&["query", "plus z z z", "nat.elf", "trusted.elf"]);
    query().assert().code(1).stdout_eq("");
    query().arg("--unsafe").assert().code(0).stdout_eq("Yes.\n");
}

#[test]
fn the_repl_has_an_option_and_a_setting() {
    treize(&["repl", "--unsafe", "nat.elf"])
        .stdin("%freeze nat.\n%thaw nat.\n:set unsafe off\n%freeze nat.\n%thaw nat.\n")
        .stderr_to_stdout()
        .assert()
        .stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
%freeze nat.
%thaw nat.
%freeze nat.
error: `%thaw` is unsafe
 --> <input>:1:1
  |
1 | %thaw nat.
  | ^^^^^^^^^^
  |
  = allow it with `--unsafe`, or in the server with `set unsafe true`

"#]]);
}

#[test]
fn the_server_has_a_parameter_that_outlasts_a_reset() {
    let load = "reset\nloadFile nat.elf\nloadFile trusted.elf\n";
    treize(&["server"])
        .stdin(format!("set chatter 0\n{load}set unsafe true\n{load}"))
        .assert()
        .stdout_eq(str![[r#"
treize [..]
%% OK %%
%% OK %%
%% OK %%
%% OK %%
trusted.elf:5.1-6.14 Error: 
`%trustme` is unsafe
allow it with `--unsafe`, or in the server with `set unsafe true`
%% ABORT %%
%% OK %%
%% OK %%
%% OK %%
%% OK %%

"#]]);
}
