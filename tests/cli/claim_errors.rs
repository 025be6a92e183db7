//! The errors of modes, worlds, termination and freezing, in the terms of the user's text.

use snapbox::cmd::OutputAssert;
use snapbox::{file, str};

use crate::treize;

fn check_after_stlc(file: &str) -> OutputAssert {
    let command = treize(&["check", "newcomer/stlc.elf", file]);
    command.stderr_to_stdout().assert().code(1)
}

#[test]
fn an_omitted_output_shows_its_type_and_what_is_ground() {
    check_after_stlc("newcomer/hole.elf").stdout_eq(str![[r#"
error: this `_` may not be ground in argument 3 of `pres`, which is an output
 --> newcomer/hole.elf:5:50
  |
5 | p/beta : pres (of/app D2 (of/lam D1)) (s/beta V) _.
  |                                                  ^
  |
  = it has the type `of (E1 E2) T2`
  = ground here:
      D2 : of E2 T1
      D1 : {x:tm} of x T1 -> of (E1 x) T2
      V : value E2
  = no input and no output of a premise determines it
  = use what is ground, add a premise that yields it, or change the `%mode`
  = `_` asks for reconstruction; to leave a hole and check the rest, write `?`
  = `E1`, `E2`, `T1` and `T2` are names for what the rule leaves implicit, or writes as `_`
Rejected: 1 error, and 1 declaration skipped as a result.

"#]]);
}

#[test]
fn a_missing_induction_hypothesis_is_blamed_on_its_result() {
    check_after_stlc("newcomer/no-ih.elf").stdout_eq(str![[r#"
error: `D'` may not be ground in argument 3 of `pres`, which is an output
 --> newcomer/no-ih.elf:8:43
  |
8 | p/fst : pres (of/fst D) (s/fst S) (of/fst D').
  |                                           ^^
  |
  = it has the type `of E2 (prod T1 T3)`
  = ground here:
      D : of E1 (prod T1 T2)
      S : step E1 E2
  = no input and no output of a premise determines it
  = use what is ground, add a premise that yields it, or change the `%mode`
  = `E1`, `E2`, `T1`, `T2` and `T3` are names for what the rule leaves implicit, or writes as `_`
Rejected: 1 error, and 1 declaration skipped as a result.

"#]]);
}

#[test]
fn a_mode_error_points_at_the_subterm() {
    check_after_stlc("claims/modes.elf").stdout_eq(file!["../files/claims/modes.txt"]);
}

#[test]
fn a_failed_directive_says_what_to_do() {
    check_after_stlc("claims/directives.elf").stdout_eq(file!["../files/claims/directives.txt"]);
}
