//! What a newcomer tries at the prompt and on the command line.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::Stdio;

use snapbox::cmd::OutputAssert;
use snapbox::{assert_data_eq, str};
use tempfile::{TempDir, tempdir};

use crate::{program, root, treize};

/// A folder that holds `stlc.elf`.
fn folder() -> TempDir {
    let folder = tempdir().unwrap();
    let stlc = root().join("tests/files/newcomer/stlc.elf");
    fs::copy(stlc, folder.path().join("stlc.elf")).unwrap();
    folder
}

/// `treize stlc.elf`, in a folder that is also the home.
fn repl(folder: &Path, lines: &[&str]) -> OutputAssert {
    treize(&["stlc.elf"])
        .current_dir(folder)
        .env("HOME", folder)
        .env("USERPROFILE", folder)
        .stdin(lines.join("\n"))
        .stderr_to_stdout()
        .assert()
        .code(0)
}

#[test]
fn a_failed_reload_keeps_what_precedes_the_error() {
    let folder = folder();
    let mut child = program(&["repl", "stlc.elf"])
        .current_dir(folder.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut results = BufReader::new(child.stdout.take().unwrap());
    let mut text = String::new();
    results.read_line(&mut text).unwrap();

    let file = folder.path().join("stlc.elf");
    let whole = fs::read_to_string(&file).unwrap();
    fs::write(&file, whole.replace("value triv.", "value trv.")).unwrap();
    let typed = b":reload\nof triv T.\n:show value\n:show step\n:undo\n:show tp\n";
    child.stdin.take().unwrap().write_all(typed).unwrap();
    results.read_to_string(&mut text).unwrap();
    assert_data_eq!(
        text,
        str![[r#"
Loaded stlc.elf: 1 file, 41 declarations, 0 queries, 0 theorems.
T = unit
value : tm -> type.
Took back stlc.elf.

"#]]
    );
    assert_data_eq!(
        child.wait_with_output().unwrap().stderr,
        str![[r#"
error: `trv` is not declared
  --> stlc.elf:27:16
   |
27 | v/triv : value trv.
   |                ^^^
   |
   = did you mean `triv`?
error: stlc.elf is loaded only as far as stlc.elf:26; :reload tries again
error: `step` is not declared
 --> <name>:1:1
  |
1 | step
  | ^^^^
error: `tp` is not declared
 --> <name>:1:1
  |
1 | tp
  | ^^

"#]]
    );
}

#[test]
fn help_and_quit_need_no_colon() {
    for word in ["quit", "exit.", ":exit"] {
        repl(folder().path(), &["help", word, "tp."])
            .stdout_eq("Loaded [..]\nGOAL.[..]\n...\n:quit               leave, as Ctrl-D does\n");
    }
    repl(folder().path(), &["help save", ":help :undo", ":help me"]).stdout_eq(str![[r#"
Loaded stlc.elf: 1 file, 41 declarations, 0 queries, 0 theorems.
:save FILE          write the typed declarations to a new file
It writes the declarations and directives that were accepted and not undone.
Loaded files are only named, in comments. It replaces no file but one that it wrote.
Example: :save scratch.elf
:undo               take back the last declaration or :load
error: unknown command `:me`; try :help

"#]]);
}

#[test]
fn a_command_ends_an_unfinished_entry() {
    let lines = ["of triv", "  T", ":break off", "of triv T."];
    repl(folder().path(), &lines).stdout_eq(str![[r#"
Loaded stlc.elf: 1 file, 41 declarations, 0 queries, 0 theorems.
error: `of triv
  T` is dropped: a goal or a declaration ends with a period
T = unit

"#]]);
}

#[test]
fn a_constant_may_be_spelt_like_a_command() {
    let lines = [
        "help : type. quit : tp -> type. rule",
        ":type.",
        "?- : type.",
        "h : help. q : quit unit. p : ?-. r",
        "%{",
        ":quit",
        "}%",
        ":rule.",
        "help.",
        "quit",
        "T.",
        "?- .",
    ];
    repl(folder().path(), &lines).stdout_eq(str![[r#"
Loaded stlc.elf: 1 file, 41 declarations, 0 queries, 0 theorems.
help : type.
quit : tp -> type.
rule : type.
?- : type.
h : help.
q : quit unit.
p : ?-.
r : rule.
Yes.
T = unit
Yes.

"#]]);
}

#[test]
fn a_pasted_prompt_is_ignored_and_a_command_keeps_the_search() {
    let lines = [
        "?- value V.",
        "?- :show triv",
        "?- ;",
        ":type triv",
        ";",
        "a : tp.",
        ";",
    ];
    repl(folder().path(), &lines).stdout_eq(str![[r#"
Loaded stlc.elf: 1 file, 41 declarations, 0 queries, 0 theorems.
V = triv
triv : tm.
V = lam T1 ([x:tm] E1 x)
triv : tm
V = pair triv triv
a : tp.
error: no goal is waiting for `;`

"#]]);
}

#[test]
fn what_is_saved_loads_again() {
    let folder = folder();
    let lines = [
        ":save ~/mine.elf",
        "same : tp -> tp -> type. %mode same +A -B.",
        "same/i : same T",
        "  T.",
        "wrong : same.",
        "undone : tp.",
        ":undo",
        ":save ~/mine.elf",
        "%worlds () (same _ _). %total {} (same _ _). %query 1 * same unit T.",
        ":reload",
        ":save ~/mine.elf",
    ];
    repl(folder.path(), &lines);
    let saved = fs::read_to_string(folder.path().join("mine.elf")).unwrap();
    assert_data_eq!(
        saved,
        str![[r#"
% Loaded here: stlc.elf
same : tp -> tp -> type.
%mode same +A -B.
same/i : same T
  T.
%worlds () (same _ _).
%total {} (same _ _).
%query 1 * same unit T.

"#]]
    );
    repl(folder.path(), &[":load ~/mine.elf"])
        .stdout_eq("...\nLoaded [..]mine.elf: 1 file, 5 declarations, 1 query, 1 theorem.\n");
}

#[test]
fn saving_overwrites_nothing_unasked() {
    let folder = folder();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    fs::write(folder.path().join("old.elf"), "old : type.").unwrap();
    let stlc = read("stlc.elf");
    let lines = [
        "a : tp.",
        ":save old.elf",
        ":save! ./stlc.elf",
        ":save a.cfg",
        ":save a.elf",
    ];
    repl(folder.path(), &lines).stdout_eq(str![[r#"
Loaded stlc.elf: 1 file, 41 declarations, 0 queries, 0 theorems.
a : tp.
error: `old.elf` exists; :save! overwrites it
error: `./stlc.elf` is loaded, and what it declares would be lost; save to another file
error: `a.cfg` would not be read as LF; end it in .elf
Saved 1 entry to a.elf, to be loaded after stlc.elf.

"#]]);
    assert_eq!([read("old.elf"), read("stlc.elf")], ["old : type.", &stlc]);
    repl(folder.path(), &["b : tp.", ":save! old.elf"]);
    assert!(read("old.elf").ends_with("\nb : tp.\n"));
}

#[test]
fn a_file_with_holes_stays_loaded() {
    let folder = folder();
    fs::write(folder.path().join("a.elf"), "d : value triv = ?.").unwrap();
    repl(folder.path(), &[":load a.elf"]).stdout_eq("...\nLoaded a.elf, unfinished: 1 hole.\n");
}

#[test]
fn swapped_arguments_of_query_get_a_hint() {
    treize(&["query", "nat.elf", "plus z z X"])
        .assert()
        .code(2)
        .stderr_eq(
            "error: [..]\nhint: the goal comes before the files: treize query 'GOAL' nat.elf\n",
        );
}

#[test]
fn a_mistyped_command_is_no_file() {
    treize(&["chekc", "nat.elf"])
        .assert()
        .code(2)
        .stderr_eq("...\n  tip: a similar subcommand exists: 'check'\n...");
}

#[test]
fn check_takes_the_built_in_rules() {
    treize(&["check", "-q", "--rules", "report", "-"])
        .stdin("%query 1 1 certified figure1 P.")
        .assert()
        .code(0)
        .stdout_eq("Accepted: 1 file, 0 declarations, 1 query, 0 theorems.\n");
}
