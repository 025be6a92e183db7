//! Rules and derivations drawn in the terminal, and written as LaTeX.

use std::fs;

use snapbox::cmd::OutputAssert;
use snapbox::{Assert, str};

use crate::treize;

const LAMBDA: &str = "../../docs/lambda.elf";

fn repl(lines: &[&str]) -> OutputAssert {
    treize(&["repl", LAMBDA])
        .stdin(lines.join("\n"))
        .stderr_to_stdout()
        .assert()
        .code(0)
}

#[test]
fn a_rule_is_premises_over_a_line() {
    repl(&[
        ":rule of/app",
        ":rule of",
        ":rule tp",
        ":rule it",
        ":rule fo",
    ])
    .stdout_eq(str![[r#"
Loaded ../../docs/lambda.elf: 1 file, 15 declarations, 2 queries, 0 theorems.
of M (A => B)    of N A
─────────────────────── of/app
    of (app M N) B
────────── of/it
of it unit

 {x:tm} of x A -> of (M x) B
────────────────────────────── of/lam
of (lam ([x:tm] M x)) (A => B)

of M (A => B)    of N A
─────────────────────── of/app
    of (app M N) B
unit : tp.

=> : tp -> tp -> tp.
it : tm.
error: `fo` is not declared
 --> <name>:1:1
  |
1 | fo
  | ^^
  |
  = did you mean `of`?

"#]]);
}

#[test]
fn a_shadowed_family_keeps_its_rules() {
    repl(&["of : tm -> type.", "new : of it.", ":rule of"]).stdout_eq(str![[r#"
Loaded ../../docs/lambda.elf: 1 file, 15 declarations, 2 queries, 0 theorems.
of : tm -> type.
new : of it.
───── new
of it

"#]]);
}

#[test]
fn a_tree_is_folded_below_its_depth() {
    repl(&[
        ":tree of (app (lam [x] x) it) A",
        ":tree 1 of (app (lam [x] x) it) A.",
        ":tree all of it (A => B)",
        ":tree 2",
    ])
    .stdout_eq(str![[r#"
Loaded ../../docs/lambda.elf: 1 file, 15 declarations, 2 queries, 0 theorems.
A = unit
of/app  of (app (lam ([x:tm] x)) it) unit
├─ of/lam  of (lam ([x:tm] x)) (unit => unit)
│  └─ [d]  x : tm, d : of x unit ⊢ of x unit
└─ of/it  of it unit
A = unit
of/app  of (app (lam ([x:tm] x)) it) unit
├─ of/lam (+1)  of (lam ([x:tm] x)) (unit => unit)
└─ of/it  of it unit
No solution.
error: usage: :tree [DEPTH] GOAL

"#]]);
}

#[test]
fn long_judgments_are_broken_inside_the_tree() {
    let goal = ":tree 1 of (lam [f] lam [g] lam [x] app f (app g x)) A";
    repl(&[":set width 44", goal]).stdout_eq(str![[r#"
Loaded ../../docs/lambda.elf: 1 file, 15 declarations, 2 queries, 0 theorems.
A = (A1 => A2) => (A3 => A1) => A3 => A2
of/lam  of (lam ([f:tm] lam ([g:tm] lam
│  ([x:tm] app f (app g x))))) ((A1 => A2)
│  => (A3 => A1) => A3 => A2)
└─ of/lam (+6)  x : tm, d : of x (A1 => A2)
      ⊢ of (lam ([g:tm] lam ([x1:tm] app x
      (app g x1)))) ((A3 => A1) => A3 => A2)

"#]]);
}

#[test]
fn a_query_draws_a_tree_and_keeps_its_status() {
    treize(&["query", "--tree", "0", "of (app (lam [x] x) it) A", LAMBDA])
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
A = unit
of/app (+3)  of (app (lam ([x:tm] x)) it) unit

"#]]);
    treize(&["query", "--tree", "all", "of it (A => B)", LAMBDA])
        .assert()
        .code(1)
        .stdout_eq("No solution.\n");
}

#[test]
fn awkward_names_stay_text_in_latex() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("rules.tex");
    treize(&["render", "awkward.elf", "-o"])
        .arg(&file)
        .assert()
        .code(0);
    // By default a backslash would be taken for a path's separator.
    Assert::new()
        .action_env("SNAPSHOTS")
        .normalize_paths(false)
        .eq(
            fs::read_to_string(file).unwrap(),
            snapbox::file!["awkward.tex"],
        );
}

#[test]
fn a_derivation_too_large_for_a_page_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("tree.tex");
    let goal = "id-program nil figure2 P";
    treize(&["render", "--rules", "report", "--goal", goal, "-o"])
        .arg(&file)
        .assert()
        .code(2)
        .stderr_eq("error: the derivation is too large for a page: [..]\n");
    assert!(!file.exists());
}
