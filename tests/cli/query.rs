//! `treize query`.

use snapbox::str;

use crate::treize;

#[test]
fn one_solution_is_the_default() {
    treize(&["query", "plus X Y (s z)", "nat.elf"])
        .assert()
        .code(0)
        .stderr_eq("")
        .stdout_eq(str![[r#"
X = z
Y = s z

"#]]);
}

#[test]
fn all_solutions_with_their_derivations() {
    treize(&["query", "-n", "all", "D : plus X Y (s z).", "nat.elf"])
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
% Solution 1
X = z
Y = s z
D = plus/z
% Solution 2
X = s z
Y = z
D = plus/s plus/z

"#]]);
}

#[test]
fn a_count_bounds_an_endless_search() {
    treize(&[
        "query",
        "--solutions",
        "2",
        "--certify",
        "plus X z X",
        "nat.elf",
    ])
    .assert()
    .code(0)
    .stdout_eq(str![[r#"
% Solution 1
X = z
% Solution 2
X = s z

"#]]);
}

#[test]
fn the_queries_of_loaded_files_are_silent() {
    treize(&["query", "plus z z z", "project"])
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
Yes.

"#]]);
}

#[test]
fn no_solution_is_a_rejection() {
    treize(&["query", "plus z z (s z)", "nat.elf"])
        .assert()
        .code(1)
        .stderr_eq(str![[r#"
  cannot prove plus z z (s z)
    plus/z (nat.elf:8) does not fit: `s z` is not `z`
    plus/s (nat.elf:9) does not fit: `z` is not `s M`

"#]])
        .stdout_eq("No solution.\n");
}

#[test]
fn an_ill_typed_goal_is_a_rejection() {
    treize(&["query", "plus z z plus", "nat.elf"])
        .assert()
        .code(1)
        .stdout_eq("")
        .stderr_eq(str![[r#"
error: type mismatch
 --> <goal>:1:10
  |
1 | plus z z plus
  |          ^^^^
  |
  = expected: nat
  = found:    nat -> nat -> nat -> type
  = this is a type or a family, and an object is expected

"#]]);
}

#[test]
fn a_bad_file_stops_the_query() {
    treize(&["query", "nat", "nat.elf", "slips.elf"])
        .assert()
        .code(1)
        .stdout_eq("");
    treize(&["query", "nat", "nat.elf", "missing.elf"])
        .assert()
        .code(2)
        .stdout_eq("");
}

#[test]
fn the_two_built_in_rule_sets_differ() {
    let goal = "certified erratum19-unset P";
    treize(&["query", "--rules", "report", goal])
        .assert()
        .code(1)
        .stdout_eq("No solution.\n");
    treize(&["query", "--rules", "repaired", goal])
        .assert()
        .code(0)
        .stdout_eq(str![[r#"
P = proc (nilp out types (nilp ,p top))

"#]]);
}
