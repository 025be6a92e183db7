//! The kinds of proof that the prover finds. Each is checked and certified before it is printed.

use snapbox::str;

use crate::treize;

/// The proof of the last of `statements`, each of which is proved after those before it.
fn proof(options: &[&str], statements: &[(&str, &str, &str)]) -> String {
    let (mut text, mut last) = (String::new(), String::new());
    for (name, kind, mode) in statements {
        text += &format!("{last}{name} : {kind} -> type.\n%mode {name} {mode}.\n");
        let arguments = [&["prove", name, "prover/judgments.elf", "-"], options].concat();
        let outcome = treize(&arguments).stdin(text.clone()).assert().code(0);
        last = String::from_utf8(outcome.get_output().stdout.clone()).unwrap();
    }
    last
}

const SUM_IS_UNIQUE: (&str, &str, &str) =
    ("unique", "plus M N P -> plus M N Q -> eq P Q", "+D +E -Q");
const SUM_EXISTS: (&str, &str, &str) = ("can-plus", "{M} {N} plus M N P", "+M +N -D");

#[test]
fn an_output_is_analysed_in_a_lemma_that_takes_only_what_it_needs() {
    let product = ("same", "times M N P -> times M N Q -> eq P Q", "+D +E -Q");
    snapbox::assert_data_eq!(
        proof(&[], &[SUM_IS_UNIQUE, product]),
        str![[r#"
same-times/s : plus N1 N2 N3 -> plus N1 N4 N5 -> eq N2 N4 -> eq N3 N5 -> type.
%mode same-times/s +P1 +P2 +Q1 -Q2.
- : same-times/s P1 P2 refl Q <- unique P1 P2 Q.
%worlds () (same-times/s _ _ _ _).
%total {} (same-times/s _ _ _ _).

- : same times/z times/z refl.
- : same (times/s P1 D1) (times/s P2 D2) Q1
  <- same D1 D2 Q2
  <- same-times/s P1 P2 Q2 Q1.
%worlds () (same _ _ _).
%total D (same D _ _).

"#]]
    );
}

#[test]
fn a_lemma_that_needs_the_induction_hypothesis_is_mutual() {
    let statement = ("same", "ev M V -> ev M W -> meq V W", "+D +E -Q");
    snapbox::assert_data_eq!(
        proof(&[], &[statement]),
        str![[r#"
same-ev/app : ev (M1 M2) M3 -> ev (M4 M5) M6 -> meq M2 M5 -> meq (lam A1 M1) (lam A2 M4) -> meq M3 M6 -> type.
%mode same-ev/app +E1 +E2 +Q1 +Q2 -Q3.

- : same ev/lam ev/lam mrefl.
- : same (ev/app E1 E2 E3) (ev/app E4 E5 E6) Q1
  <- same E2 E5 Q2
  <- same E3 E6 Q3
  <- same-ev/app E1 E4 Q2 Q3 Q1.
- : same-ev/app E1 E2 mrefl mrefl Q <- same E1 E2 Q.
%worlds () (same _ _ _) (same-ev/app _ _ _ _ _).
%total (D D') (same D _ _) (same-ev/app D' _ _ _ _).

"#]]
    );
}

#[test]
fn a_case_about_a_parameter_goes_in_the_block_and_under_each_binder() {
    let statement = ("keeps", "par M N -> of M A -> of N A", "+R +D -E");
    snapbox::assert_data_eq!(
        proof(&["--worlds", "both"], &[statement]),
        str![[r#"
%block keeps-both : some {A:tp} block {x:tm} {d:of x A} {r:par x x}
  {_:{A1:tp} {D:of x A1} keeps r D D}.

- : keeps (par/lam R) (of/lam D1) (of/lam D2)
  <- ({x:tm} {d:of x A1} {r:par x x} ({A:tp} {D:of x A} keeps r D D) -> keeps (R x r) (D1 x d) (D2 x d)).
- : keeps (par/app R1 R2) (of/app D1 D2) (of/app D3 D4)
  <- keeps R1 D1 D3
  <- keeps R2 D2 D4.
- : keeps (par/beta R1 R2) (of/app D1 (of/lam D2)) (D3 _ D4)
  <- keeps R1 D1 D4
  <- ({x:tm} {d:of x A1} {r:par x x} ({A:tp} {D:of x A} keeps r D D) -> keeps (R2 x r) (D2 x d) (D3 x d)).
%worlds (keeps-both) (keeps _ _ _).
%total R (keeps R _ _).

"#]]
    );
}

#[test]
fn a_lemma_is_called_in_the_block_that_has_its_cases() {
    let reflexive = ("stays", "{M} par M M", "+M -R");
    let doubled = ("twice", "{M} par (app M M) (app M M)", "+M -R");
    snapbox::assert_data_eq!(
        proof(&["--worlds", "pared"], &[reflexive, doubled]),
        str![[r#"
- : twice M R <- stays (app M M) R.
%worlds (stays-pared) (twice _ _).
%total {} (twice _ _).

"#]]
    );
}

#[test]
fn search_chooses_the_inputs_of_a_lemma_that_takes_no_derivation() {
    let product = ("can-times", "{M} {N} times M N P", "+M +N -D");
    snapbox::assert_data_eq!(
        proof(&[], &[SUM_EXISTS, product]),
        str![[r#"
- : can-times z N times/z.
- : can-times (s N1) N2 (times/s P D)
  <- can-times N1 N2 D
  <- can-plus N2 _ P.
%worlds () (can-times _ _ _).
%total M (can-times M _ _).

"#]]
    );
}

#[test]
fn an_input_is_split_though_an_output_mentions_it() {
    let statement = ("compare", "{M} {N} cmp M N", "+M +N -D");
    snapbox::assert_data_eq!(
        proof(&[], &[statement]),
        str![[r#"
compare-s : cmp N1 N2 -> cmp (s N1) (s N2) -> type.
%mode compare-s +D1 -D2.
- : compare-s (c/lt L) (c/lt (lt/s L)).
- : compare-s c/eq c/eq.
- : compare-s (c/gt L) (c/gt (lt/s L)).
%worlds () (compare-s _ _).
%total {} (compare-s _ _).

- : compare z z c/eq.
- : compare z (s N) (c/lt lt/z).
- : compare (s N) z (c/gt lt/z).
- : compare (s N1) (s N2) D1
  <- compare N1 N2 D2
  <- compare-s D2 D1.
%worlds () (compare _ _ _).
%total M (compare M _ _).

"#]]
    );
}

#[test]
fn an_impossible_case_has_no_clause() {
    let statement = ("never", "lt N N -> void", "+D -V");
    snapbox::assert_data_eq!(
        proof(&[], &[statement]),
        str![[r#"
- : never (lt/s D) V <- never D V.
%worlds () (never _ _).
%total D (never D _).

"#]]
    );
}

#[test]
fn a_proof_that_needs_a_hidden_name_is_refused_for_that() {
    let text = "refl : nat.  same : {N} eq N N -> type.  %mode same +N -Q.";
    let command = treize(&["prove", "same", "prover/judgments.elf", "-"]).stdin(text);
    command.assert().code(1).stderr_eq(str![[r#"
error: the proof cannot be written: it needs an earlier `refl`, whose name has been declared again

"#]]);
}

#[test]
fn a_mode_may_follow_the_rules_that_are_set_aside() {
    let text = "same : {N} eq N N -> type.  - : same N ?.  %mode same +N -Q.";
    let command = treize(&["prove", "same", "prover/judgments.elf", "-"]).stdin(text);
    command.assert().code(0).stdout_eq(str![[r#"
- : same N refl.
%worlds () (same _ _).
%total {} (same _ _).

"#]]);
}

#[test]
fn induction_on_an_implicit_argument_is_refused() {
    let text = "never : lt N N -> void -> type.  %mode never +D -V.";
    let command = treize(&["prove", "never", "--on", "N", "prover/judgments.elf", "-"]);
    command.stdin(text).assert().code(1).stderr_eq(str![[r#"
error: a `%total` cannot measure an implicit argument; make it explicit

"#]]);
}

#[test]
fn a_theorem_names_the_arguments_of_its_proof() {
    let text = "%theorem less : forall* {N:nat} forall {Even:even N} exists {Less:lt z N} true.";
    let command = treize(&["prove", "less", "prover/judgments.elf", "-"]).stdin(text);
    command.assert().code(1).stdout_eq(str![[r#"
- : less even/z ?Less.
- : less (even/s O) lt/z.
%worlds () (less _ _).
%total Even (less Even _).

"#]]);
}
