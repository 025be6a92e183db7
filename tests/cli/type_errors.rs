//! The errors of reconstruction: whole types, the slip behind them, and their repairs.

use serde_json::Value;
use snapbox::{IntoData, str};

use crate::treize;

#[track_caller]
fn rejects(files: &[&str], expected: impl IntoData) {
    let command = treize(&["check", "-q"]).args(files);
    let command = command.current_dir(crate::root().join("tests/files/newcomer"));
    command.assert().code(1).stderr_eq(expected.raw());
}

/// The one error in `line`, read after the calculus.
#[track_caller]
fn error(line: &str) -> Value {
    let command = treize(&["check", "--format", "json", "newcomer/stlc.elf", "-"]);
    let run = command.stdin(line).assert().code(1);
    let output = String::from_utf8_lossy(&run.get_output().stdout);
    let objects = output.lines().map(serde_json::from_str::<Value>);
    let mut errors = Vec::from_iter(objects.map(Result::unwrap));
    errors.retain(|object| object["type"] == "error");
    assert_eq!(errors.len(), 1, "{output}");
    errors.remove(0)
}

/// `line` with the repair made that its error offers, which must then be accepted.
#[track_caller]
fn repaired(line: &str) -> Option<String> {
    let mut edits = error(line)["repair"]["edits"].as_array()?.clone();
    let offset =
        |edit: &Value, end: &str| edit["location"][end]["column"].as_u64().unwrap() as usize - 1;
    edits.sort_by_key(|edit| offset(edit, "start"));
    let mut text = Vec::from_iter(line.chars());
    for edit in edits.iter().rev() {
        let range = offset(edit, "start")..offset(edit, "end");
        text.splice(range, edit["text"].as_str().unwrap().chars());
    }
    let text = String::from_iter(text);
    let check = treize(&["check", "newcomer/stlc.elf", "-"]);
    check.stdin(text.clone()).assert().success();
    Some(text)
}

#[test]
fn an_argument_for_a_bound_variable_is_missing() {
    rejects(
        &["stlc.elf", "erased-type.elf"],
        str![[r#"
error: type mismatch
 --> erased-type.elf:5:54
  |
5 | p/beta : pres (of/app D2 (of/lam D1)) (s/beta V) (D1 D2).
  |                       -- `D2` gets its type here     ^^
  |
  = expected: tm
  = found:    of E1 T1
  = each `{x}` in a type takes an argument, which may be `_`
  = the types agree if you put `_` before `D2`

"#]],
    );
}

#[test]
fn arguments_in_the_order_of_the_premises() {
    rejects(
        &["stlc.elf", "erased-type2.elf"],
        str![[r#"
error: type mismatch
 --> erased-type2.elf:4:40
  |
4 | p/app2 : pres (of/app D2 D1) (s/app2 V S) (of/app D2' D1) <- pres D2 S D2'.
  |                                        ^                             - `S` gets its type here
  |
  = expected: value E1
  = found:    step E2 E3
  = `s/app2` takes:
      1. step E2 E2'
      2. value E1
  = `<-` reverses them: the last premise is the first argument
  = the types agree if you swap `V` and `S`

"#]],
    );
}

#[test]
fn a_wrong_derivation_leaves_a_constraint() {
    rejects(
        &["stlc.elf", "ambiguous.elf"],
        str![[r#"
error: the types may not match: some constraints remain unsolved
 --> ambiguous.elf:5:50
  |
5 | p/beta : pres (of/app D2 (of/lam D1)) (s/beta V) of/triv.
  |                                                  ^^^^^^^
  |
  = expected: of (E1 E2) unit
  = found:    of triv unit
  = they match only if `E1 E2 = triv`
  = where D2 : of E2 T1
          D1 : {x:tm} of x T1 -> of (E1 x) unit
  = either this is the wrong term, or a `_` or an implicit argument must be spelt out, as by `(M : A)`

"#]],
    );
}

#[test]
fn undeclared_names_are_explained() {
    rejects(
        &["prolog.elf"],
        str![[r#"
error: `-` is not declared
  --> prolog.elf:21:41
   |
21 | of/pair : of (pair E1 E2) (prod T1 T2) :- of E1 T1, of E2 T2.
   |                                         ^
   |
   = a rule is written `head <- first <- second`, with no `:-` or commas

"#]],
    );
    rejects(
        &["greek.elf"],
        str![[r#"
error: `τ` is not declared
  --> greek.elf:22:37
   |
22 | of/fst : of (fst E) τ <- of E (prod τ σ).
   |                                     ^
   |
   = a variable starts with `A` to `Z` or `_`, unless it is bound, as by `{τ}`

"#]],
    );
    rejects(
        &["lig2.elf"],
        str![[r#"
error: `ﬁx` is not declared
  --> lig2.elf:24:8
   |
24 | r : of ﬁx unit.
   |        ^^
   |
   = `ﬁ` is one character (U+FB01), not the letters `fi`

"#]],
    );
}

#[test]
fn certain_repairs_mend_the_declaration() {
    for (written, meant) in [
        ("r : of unit (fst triv).", "r : of (fst triv) unit."),
        ("r : of(prod unit unit)E.", "r : of E (prod unit unit)."),
        (
            "r : value (lam ([x] x) unit).",
            "r : value (lam unit ([x] x)).",
        ),
        (
            "r : value (E fst) <- value E.",
            "r : value (fst E) <- value E.",
        ),
        ("r : value (triv fst).", "r : value (fst triv)."),
        (
            "p : of E T -> type. c : p (of/lam D) -> p (D of/triv).",
            "p : of E T -> type. c : p (of/lam D) -> p (D _ of/triv).",
        ),
        ("r : of fst E unit.", "r : of (fst E) unit."),
        (
            "r : of triv unit → value triv.",
            "r : of triv unit -> value triv.",
        ),
        ("r : tm->tm→type.", "r : tm -> tm -> type."),
        (
            "r : value (snd E) :- of E (prod A B), value E, of E T.",
            "r : value (snd E) <- of E (prod A B) <- value E <- of E T.",
        ),
        ("fix : tm. r : value ﬁx.", "fix : tm. r : value fix."),
    ] {
        assert_eq!(repaired(written).as_deref(), Some(meant));
    }
}

#[test]
fn a_guess_is_no_repair() {
    for written in [
        "r : valu triv.",
        "r : value triv triv.",
        "r : value triv unit.",
        "r : of (app E1) T.",
        "r : tm->nothing.",
        "r : value E :- of(E,T).",
    ] {
        assert_eq!(repaired(written), None, "{written}");
    }
}

#[test]
fn types_are_whole_even_where_little_is_known() {
    for (written, found) in [
        ("r : value of/triv.", "of triv unit"),
        ("r : value (v/triv : tp).", "value triv"),
        ("r : value ([x] v/triv).", "_ -> value _"),
    ] {
        assert_eq!(error(written)["notes"][1], format!("found:    {found}"));
    }
}

#[test]
fn a_term_that_is_not_simply_typed_is_never_reduced() {
    let error = error("r : value (([x:tm] x x) ([x:tm] x x)).");
    assert_eq!(
        error["message"],
        "one argument too many: `x` takes no arguments"
    );
}

#[test]
fn implicit_arguments_are_not_written() {
    let error = error("r : value (pair triv triv) = v/pair triv triv v/triv v/triv.");
    let notes = error["notes"].as_array().unwrap();
    assert!(notes[2].as_str().unwrap().contains("implicit"), "{error}");
    assert_eq!(notes[3], "the types agree if you remove `triv triv`");
}
