//! The REPL with its input piped.

use snapbox::cmd::OutputAssert;
use snapbox::str;

use crate::treize;

fn repl(lines: &[&str]) -> OutputAssert {
    treize(&["repl", "nat.elf"])
        .stdin(lines.join("\n"))
        .stderr_to_stdout()
        .assert()
        .code(0)
}

#[test]
fn a_semicolon_asks_for_the_next_solution() {
    repl(&["plus X Y (s z).", ";", ";", ";", "plus z z (s z)."]).stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
X = z
Y = s z
X = s z
Y = z
No more solutions.
error: no goal is waiting for `;`
No solution.
  cannot prove plus z z (s z)
    plus/z (nat.elf:8) does not fit: `s z` is not `z`
    plus/s (nat.elf:9) does not fit: `z` is not `s M`

"#]]);
}

#[test]
fn anything_else_ends_the_search_and_is_not_lost() {
    repl(&["plus X z X.", "D : plus z z X.", ":show z"]).stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
X = z
X = z
D = plus/z
z : nat.

"#]]);
}

#[test]
fn phrases_span_lines_and_share_them() {
    repl(&[
        "% A comment.",
        "%{ A long",
        "   one. }%",
        "one",
        "  : nat",
        "  = s z. two = s one. % Two.",
        ":show two",
        "%query 1 * plus one one X.",
    ])
    .stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
one : nat = s z.
two : nat = s one.
two : nat = s one.
%query 1 * plus one one X.
% Solution 1
X = s one
1 solution.


"#]]);
}

#[test]
fn the_last_phrase_may_be_unfinished() {
    repl(&["plus z z X"]).stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
X = z

"#]]);
    repl(&["c : nat ->"]).stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
error: expected a term after `->`, found the end of the input
 --> <input>:1:9
  |
1 | c : nat ->
  |         ^^

"#]]);
}

#[test]
fn a_failed_declaration_or_load_changes_nothing() {
    repl(&[
        "z : nut.",
        ":show z",
        ":load slips.elf",
        ":load missing.elf",
        "plus z z X.",
    ])
    .stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
error: `nut` is not declared
 --> <input>:1:5
  |
1 | z : nut.
  |     ^^^
  |
  = did you mean `nat`?
z : nat.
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
error: slips.elf is not loaded; :reload tries again
error: cannot read `missing.elf`: No such file or directory (os error 2)
X = z

"#]]);
}

#[test]
fn undo_takes_back_one_step_and_reset_all() {
    repl(&[
        "z : type.",
        "%infix left 1 plus.",
        "%query 1 1 nat.",
        ":undo",
        ":undo",
        ":show z",
        ":reset",
        ":show z",
        ":undo",
    ])
    .stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
z : type.
%infix left 1 plus.
%query 1 1 nat.
% Solution 1
Yes.
1 solution.

Took back `%infix left 1 plus.`.
Took back `z : type.`.
z : nat.
error: `z` is not declared
 --> <name>:1:1
  |
1 | z
  | ^
error: there is nothing to undo

"#]]);
}

#[test]
fn commands_look_into_the_signature() {
    repl(&[
        ":show plus/s",
        ":rules plus.",
        ":type plus/s plus/z",
        ":show pluss",
        "void : type.",
        ":rules void",
    ])
    .stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
plus/s : plus M N P -> plus (s M) N (s P).
plus/z : plus z N N.
plus/s : plus M N P -> plus (s M) N (s P).
plus/s plus/z : plus (s z) N1 (s N1)
error: `pluss` is not declared
 --> <name>:1:1
  |
1 | pluss
  | ^^^^^
  |
  = did you mean `plus`?
void : type.
`void` has no rules.

"#]]);
}

#[test]
fn settings_are_changed_and_listed() {
    repl(&[
        ":set implicit on",
        "D : plus z z X.",
        ":set echo on",
        ":load two.elf",
        ":set width 60",
        ":set",
    ])
    .stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
X = z
D = plus/z z
%query 1 * plus (s z) (s z) X.
% Solution 1
X = s (s z)
1 solution.

Loaded two.elf: 1 file, 0 declarations, 1 query, 0 theorems.
certify off
echo on
implicit on
unsafe off
width 60

"#]]);
}

#[test]
fn a_bad_command_says_what_it_needs() {
    repl(&[
        ":frobnicate",
        ":load",
        ":undo 2",
        ":set echo yes",
        ":set width wide",
        ":set colour on",
    ])
    .stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
error: unknown command `:frobnicate`; try :help
error: usage: :load PATH
error: usage: :undo
error: `echo` is `on` or `off`
error: `width` is a number of columns
error: unknown setting `colour`; there are certify, echo, implicit, unsafe, width

"#]]);
}

#[test]
fn help_lists_the_commands_and_quit_leaves() {
    repl(&[":help", ":quit", "nat."]).stdout_eq(str![[r#"
Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.
GOAL.               find the first solution
D : GOAL.           the same, with its derivation
;                   find the next solution
name : TYPE.        declare, as in a file; directives work too
Ctrl-C              stop a search, or drop what is typed
:load PATH          add a .elf file, a .cfg file or a folder
:reload             read the files again, keeping typed declarations
:save FILE          write the typed declarations to a new file
:save! FILE         the same, even if the file exists
:undo               take back the last declaration or :load
:reset              empty the signature
:show NAME          print a constant's declaration
:rules FAMILY       print a family's rules, in the order of search
:rule NAME          draw a rule, or all the rules of a family
:cases FAMILY [ON]  print a family's missing cases, split on the input ON
:prove FAMILY [ON]  search for a proof, by induction on the input ON
:refute FAMILY      look for a counterexample to a statement
:holes              print what each hole needs
:fill [HOLE|LINE]   search for a term for a hole, or for each
:tree [DEPTH] GOAL  draw a derivation, folded below DEPTH
:tabled GOAL        find all answers by tabled search
:type TERM          infer a term's type
:why                say more about why the last goal failed
:trace [NAMES|off]  print the steps of these families and rules, or of all
:break NAMES|off    step through a search from these families and rules on
:set [NAME VALUE]   change a setting, or list them
:help [COMMAND]     print this list, or more about a command
:quit               leave, as Ctrl-D does

"#]]);
}

#[test]
fn no_command_means_the_repl() {
    treize(&["--rules", "report"])
        .stdin("certified figure1 P.\n")
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
Loaded the built-in queries/report-open.cfg: [..]
P = proc (all ([n1:ind] all ([n2:ind] nilp ,p nat n1 ,p nat n2
    out types (nilp ,p nat (add n1 n2)))))

"#]]);
}

#[test]
fn an_unreadable_argument_ends_the_program() {
    treize(&["repl", "missing.elf"])
        .stdin("a : type.\n")
        .assert()
        .code(2)
        .stdout_eq("");
}

#[test]
fn a_goal_can_be_run_tabled() {
    let lines = [
        "p : nat -> type.",
        "%tabled p.",
        "again : p N <- p N.",
        "base : p z.",
        ":tabled p X",
    ];
    repl(&lines).stdout_eq(str![[r#"
...
% Solution 1
X = z
1 solution.


"#]]);
}
