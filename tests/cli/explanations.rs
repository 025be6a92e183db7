//! Why a goal failed, why it had too many solutions, what a search was doing, and what it did.

use snapbox::cmd::OutputAssert;
use snapbox::{file, str};

use crate::treize;

fn repl(arguments: &[&str], lines: &[&str]) -> OutputAssert {
    let command = treize(&[&["repl"], arguments].concat());
    command
        .stdin(lines.join("\n"))
        .stderr_to_stdout()
        .assert()
        .code(0)
}

const LAMBDA: &str = "../../docs/lambda.elf";

#[test]
fn each_wrong_variant_of_figure_2_is_explained() {
    let variants = [
        "result",
        "swapped",
        "false-axiom",
        "witness",
        "no-unpack",
        "escape",
        "no-jump-k",
    ];
    let goals = variants.map(|variant| format!("id-program nil figure2-{variant} P."));
    repl(
        &["--rules", "report"],
        &goals.each_ref().map(String::as_str),
    )
    .stdout_eq(file!["explanations.txt"]);
}

#[test]
fn a_clash_is_shown_with_the_hypotheses_and_why_shows_more() {
    repl(
        &[LAMBDA],
        &[
            "of (lam [f] lam [y] lam [x] app x x) T.",
            ":why",
            "of (lam [x] x) T.",
            ":why",
        ],
    )
    .stdout_eq(str![[r#"
Loaded ../../docs/lambda.elf: 1 file, 15 declarations, 2 queries, 0 theorems.
No solution.
  through of/lam, of/lam
  to prove of (lam ([x2:tm] app x2 x2)) A1
    by of/lam (../../docs/lambda.elf:14)
  to prove of (app x2 x2) A1
    by of/app (../../docs/lambda.elf:16)
  cannot prove of x2 A1
    given x : tm, d : of x A2, x1 : tm, d1 : of x1 A3, x2 : tm, d2 : of x2 (A1 => A4)
    d2 does not fit: `A1` would contain itself
    d1 does not fit: `x2` is not `x1`
  to prove of (lam ([f:tm] lam ([y:tm] lam ([x:tm] app x x)))) T
    by of/lam (../../docs/lambda.elf:14)
  to prove of (lam ([y:tm] lam ([x1:tm] app x1 x1))) A1
    by of/lam (../../docs/lambda.elf:14)
  to prove of (lam ([x2:tm] app x2 x2)) A1
    by of/lam (../../docs/lambda.elf:14)
  to prove of (app x2 x2) A1
    by of/app (../../docs/lambda.elf:16)
  cannot prove of x2 A1
    given x : tm, d : of x A2, x1 : tm, d1 : of x1 A3, x2 : tm, d2 : of x2 (A1 => A4)
    d2 does not fit: `A1` would contain itself
    d1 does not fit: `x2` is not `x1`
T = A1 => A1
error: the last goal did not fail

"#]]);
}

#[test]
fn a_directive_that_finds_too_few_or_too_many_says_why() {
    let lines = [
        "%solve _ : plus (s z) z z.",
        "again : plus z z z.",
        "%query 1 * plus (s z) z N.",
        "empty : type.",
        "%query 1 1 empty.",
    ];
    repl(&["nat.elf"], &lines).stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
error: this goal has no solution
 --> <input>:1:1
  |
1 | %solve _ : plus (s z) z z.
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^
  |
  = cannot prove plus (s z) z z
      plus/s (nat.elf:9) does not fit: `z` is not `s P`
      plus/z (nat.elf:8) does not fit: `s z` is not `z`
again : plus z z z.
%query 1 * plus (s z) z N.
% Solution 1
N = s z
% Solution 2
N = s z
2 solutions.

error: expected 1 solution, found 2
 --> <input>:1:1
  |
1 | %query 1 * plus (s z) z N.
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^
  |
  = solutions 1 and 2 first differ at plus z z z
      one uses plus/z (nat.elf:8)
      the other uses again (<input>:1)
empty : type.
%query 1 1 empty.
0 solutions.

error: expected 1 solution, found 0
 --> <input>:1:1
  |
1 | %query 1 1 empty.
  | ^^^^^^^^^^^^^^^^^
  |
  = cannot prove empty
      `empty` has no rules

"#]]);
}

#[test]
fn a_search_that_hits_a_limit_shows_its_cycle() {
    let lines = [
        "up : nat -> type.",
        "step : up N <- up (s N) <- plus N N N.",
        "up z.",
    ];
    repl(&["nat.elf"], &lines).stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
up : nat -> type.
step : plus N N N -> up (s N) -> up N.
error: stopped at the memory limit of 1024 MB
 --> <goal>:1:1
  |
1 | up z.
  | ^^^^
  |
  = it seems to loop: the cycle `up` → `up` repeats 20000 times
    after its first 20000 goals, 20000 were on the stack:
          1  up z
          2  up (s z)
          3  up (s (s z))
  = this is no verdict; `--max-memory` sets the limit

"#]]);
}

#[test]
fn a_trace_shows_only_what_is_chosen() {
    let lines = [
        ":trace",
        "plus (s z) X z.",
        ":trace plus/z",
        "plus (s z) z X.",
        ":trace pluz",
        ":trace off",
        "plus z z X.",
    ];
    repl(&["nat.elf"], &lines).stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
  0 call  plus (s z) X z
  0 fail  plus (s z) X z
No solution.
  cannot prove plus (s z) X z
    plus/s (nat.elf:9) does not fit: `z` is not `s P`
    plus/z (nat.elf:8) does not fit: `s z` is not `z`
  1   use   plus/z
  1   exit  plus z z z
X = s z
error: `pluz` is not declared
 --> <name>:1:1
  |
1 | pluz
  | ^^^^
  |
  = did you mean `plus`?
X = z

"#]]);
}

#[test]
fn a_profile_counts_each_rule_and_lists_the_unused() {
    treize(&[
        "query",
        "--profile",
        "--trace=of/lam",
        "of (lam [x] lam [y] x) T",
        LAMBDA,
    ])
    .stderr_to_stdout()
    .assert()
    .code(0)
    .stdout_eq(str![[r#"
  0 use   of/lam
  1   use   of/lam
  1   exit  of (lam ([y:tm] x)) (A1 => A2)
  0 exit  of (lam ([x:tm] lam ([y:tm] x))) (A1 => A2 => A1)
T = A1 => A2 => A1
     tries  successes backtracks  rule
         2          2          0  of/lam
Never used: of/it of/app

"#]]);
}
