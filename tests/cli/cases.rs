//! `treize cases`, and the coverage errors that share its text.

use snapbox::cmd::OutputAssert;
use snapbox::str;

use crate::{root, treize};

/// Runs a command on a file of `newcomer/`, after the calculus that it is about.
fn run(command: &[&str], file: &str) -> OutputAssert {
    treize(command)
        .args(["stlc.elf", file])
        .current_dir(root().join("tests/files/newcomer"))
        .stderr_to_stdout()
        .assert()
}

#[test]
fn a_proof_with_no_case_is_split_on_its_induction_argument() {
    run(&["cases", "pres"], "no-split.elf")
        .code(0)
        .stdout_eq(str![[r#"
- : pres (of/app D1 D2) (s/app1 S) ?D'.
- : pres (of/app D1 D2) (s/app2 S V) ?D'.
- : pres (of/app D1 (of/lam D2)) (s/beta V) ?D'.
- : pres (of/pair D1 D2) (s/pair1 S) ?D'.
- : pres (of/pair D1 D2) (s/pair2 S V) ?D'.
- : pres (of/fst D) (s/fst S) ?D'.
- : pres (of/snd D) (s/snd S) ?D'.
- : pres (of/fst (of/pair D1 D2)) (s/fstv V) ?D'.
- : pres (of/snd (of/pair D1 D2)) (s/sndv V) ?D'.

"#]]);
    run(&["check"], "no-split.elf").code(1).stdout_eq(str![[r#"
error: `pres` does not cover its inputs: 9 cases missing
 --> no-split.elf:4:1
  |
4 | %total S (pres _ S _).
  | ^^^^^^^^^^^^^^^^^^^^^^
  |
  = - : pres (of/app D1 D2) (s/app1 S) ?D'.
  = - : pres (of/app D1 D2) (s/app2 S V) ?D'.
  = - : pres (of/app D1 (of/lam D2)) (s/beta V) ?D'.
  = - : pres (of/pair D1 D2) (s/pair1 S) ?D'.
  = - : pres (of/pair D1 D2) (s/pair2 S V) ?D'.
  = - : pres (of/fst D) (s/fst S) ?D'.
  = - : pres (of/snd D) (s/snd S) ?D'.
  = - : pres (of/fst (of/pair D1 D2)) (s/fstv V) ?D'.
  = - : pres (of/snd (of/pair D1 D2)) (s/sndv V) ?D'.
Rejected: 1 error.

"#]]);
}

#[test]
fn another_input_can_be_split_by_name_or_position() {
    run(&["cases", "pres", "--on", "D"], "no-split.elf")
        .code(0)
        .stdout_eq(str![[r#"
- : pres (of/app D1 D2) S ?D'.
- : pres (of/pair D1 D2) S ?D'.
- : pres (of/fst D) S ?D'.
- : pres (of/snd D) S ?D'.

"#]]);
    run(&["cases", "pres", "--on", "1"], "no-split.elf")
        .code(0)
        .stdout_eq(str![[r#"
- : pres (of/app D1 D2) S ?D'.
- : pres (of/pair D1 D2) S ?D'.
- : pres (of/fst D) S ?D'.
- : pres (of/snd D) S ?D'.

"#]]);
    run(&["cases", "pres", "--on", "D'"], "no-split.elf")
        .code(1)
        .stdout_eq(str![[r#"
error: `pres` has no input `D'`
 --> <name>:1:1
  |
1 | pres
  | ^^^^
  |
  = its inputs are `D` (1), `S` (2)

"#]]);
}

#[test]
fn only_the_missing_cases_are_listed() {
    run(&["cases", "pres"], "missing-cases.elf")
        .code(0)
        .stdout_eq(str![[r#"
- : pres (of/app D1 (of/lam D2)) (s/beta V) ?D'.
- : pres (of/snd (of/pair D1 D2)) (s/sndv V) ?D'.

"#]]);
    run(&["check"], "missing-cases.elf")
        .code(1)
        .stdout_eq(str![[r#"
error: `pres` does not cover its inputs: 2 cases missing
  --> missing-cases.elf:11:1
   |
11 | %total S (pres _ S _).
   | ^^^^^^^^^^^^^^^^^^^^^^
   |
   = - : pres (of/app D1 (of/lam D2)) (s/beta V) ?D'.
   = - : pres (of/snd (of/pair D1 D2)) (s/sndv V) ?D'.
Rejected: 1 error.

"#]]);
    run(&["cases", "pres"], "pres.elf")
        .code(0)
        .stdout_eq(str![[r#"
% `pres` covers its inputs.

"#]]);
}

#[test]
fn a_family_needs_a_mode() {
    run(&["cases", "value"], "pres.elf")
        .code(1)
        .stdout_eq(str![[r#"
error: `value` needs a `%mode` first
 --> <name>:1:1
  |
1 | value
  | ^^^^^
  |
  = its inputs are what the cases must cover

"#]]);
}

#[test]
fn a_rule_is_split_by_its_name_or_its_line() {
    run(
        &["cases", "pres", "--rule", "p/beta", "--on", "V"],
        "pres.elf",
    )
    .code(0)
    .stdout_eq(str![[r#"
p/beta-1 : pres (of/app D2 (of/lam D1)) (s/beta v/triv) (D1 triv D2).
p/beta-2 : pres (of/app D2 (of/lam D1)) (s/beta v/lam) (D1 (lam T E) D2).
p/beta-3 : pres (of/app D2 (of/lam D1)) (s/beta (v/pair V1 V2)) (D1 (pair E3 E4) D2).

"#]]);
    run(
        &["cases", "p-pair", "--rule", "14", "--on", "V"],
        "prog.elf",
    )
    .code(0)
    .stdout_eq(str![[r#"
- : p-pair (ns/v v/triv) (ns/s S) (ns/s (s/pair2 S v/triv)).
- : p-pair (ns/v v/lam) (ns/s S) (ns/s (s/pair2 S v/lam)).
- : p-pair (ns/v (v/pair V1 V2)) (ns/s S) (ns/s (s/pair2 S (v/pair V1 V2))).

"#]]);
}

#[test]
fn a_narrow_rule_is_explained_by_its_own_variables() {
    run(&["check"], "swapped.elf").code(1).stdout_eq(str![[r#"
error: `p-pair` does not cover its inputs: 1 case missing
  --> swapped.elf:17:1
   |
17 | %total {} (p-pair _ _ _).
   | ^^^^^^^^^^^^^^^^^^^^^^^^^
   |
   = - : p-pair (ns/v V1) (ns/v V2) ?N.
   = the rule at swapped.elf:15 looks like such a case, but its types make it narrower:
       there `V1` and `V2` must both be `value E1`, but the case has `value E1` and `value E2`
       look in its outputs and premises for a wrong variable, or a missing lemma
Rejected: 1 error, and 1 declaration skipped as a result.

"#]]);
    run(&["check"], "wrong-projection.elf")
        .code(1)
        .stdout_eq(str![[r#"
error: `pres` does not cover its inputs: 1 case missing
  --> wrong-projection.elf:13:1
   |
13 | %total S (pres _ S _).
   | ^^^^^^^^^^^^^^^^^^^^^^
   |
   = - : pres (of/fst (of/pair D1 D2)) (s/fstv V) ?D'.
   = the rule at wrong-projection.elf:10 looks like such a case, but its types make it narrower:
       there `D2` and `D1` must both be `of E1 T1`, but the case has `of E1 T1` and `of E2 T2`
       look in its outputs and premises for a wrong variable, or a missing lemma
Rejected: 1 error.

"#]]);
}

#[test]
fn a_case_about_a_parameter_goes_in_the_block() {
    run(&["check"], "block-case.elf")
        .code(1)
        .stdout_eq(str![[r#"
error: `uniq` does not cover its inputs: 5 cases missing
  --> block-case.elf:14:1
   |
14 | %total D (uniq D _ _).
   | ^^^^^^^^^^^^^^^^^^^^^^
   |
   = %block b : some {T:tp} block {x:tm} {d:of x T}
       {_:uniq d d ?Q}.
       % this case is about a parameter, so it goes in the block: replace `b` by this,
       % and assume the same in each premise that adds the block to the context
   = - : uniq (of/app D1 D2) (of/app D3 D4) ?Q.
   = - : uniq (of/pair D1 D2) (of/pair D3 D4) ?Q.
   = - : uniq (of/fst D1) (of/fst D2) ?Q.
   = - : uniq (of/snd D1) (of/snd D2) ?Q.
Rejected: 1 error.

"#]]);
    run(&["check"], "block-pasted.elf")
        .code(1)
        .stdout_eq(str![[r#"
error: `#b_d` is not declared
  --> block-pasted.elf:12:11
   |
12 | - : uniq (#b_d X1) (#b_d X1) refl.
   |           ^^^^
   |
   = no rule can name a parameter of the block `b`: such a case goes in the block,
     and `treize cases` prints that
Rejected: 1 error.

"#]]);
}

#[test]
fn an_output_is_to_be_analysed_in_a_lemma() {
    run(&["check"], "output-coverage.elf")
        .code(1)
        .stdout_eq(str![[r#"
error: this premise does not accept every output of `prog`: 1 case missing
  --> output-coverage.elf:8:46
   |
 8 | - : prog (of/app D2 D1) (ns/s (s/app1 S)) <- prog D1 (ns/s S).
   |                                              ^^^^^^^^^^^^^^^^
 9 | - : prog (of/app D2 D1) (ns/s (s/app2 S V)) <- prog D1 (ns/v V) <- prog D2 (ns/s S).
   |                                                ----------------    ---------------- nor does this one
   |                                                |
   |                                                nor does this one
10 | - : prog (of/app D2 (of/lam D1)) (ns/s (s/beta V)) <- prog D2 (ns/v V).
   |                                                       ---------------- nor does this one
11 | - : prog (of/pair D2 D1) (ns/s (s/pair1 S)) <- prog D1 (ns/s S).
   |                                                ---------------- nor does this one
12 | - : prog (of/fst D) (ns/s (s/fst S)) <- prog D (ns/s S).
   |                                         --------------- nor does this one
13 | - : prog (of/snd D) (ns/s (s/snd S)) <- prog D (ns/s S).
   |                                         --------------- nor does this one
   |
   = it does not accept `prog D1 (ns/v V)`
   = each rule must succeed by itself: take the output in a variable,
     and analyse it in a lemma such as
       prog-lemma : of E3 T1 -> of E1 (arr T1 T2) -> notstuck E1 -> notstuck (app E1 E3) -> type.
       %mode prog-lemma +D2 +D1 +N1 -N2.
   = while checking the `%total` at output-coverage.elf:15
Rejected: 1 error.

"#]]);
}
