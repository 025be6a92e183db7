//! Holes: what is printed of them, what is still checked, and what is not counted.

use serde_json::{Value, json};
use snapbox::cmd::OutputAssert;
use snapbox::str;

use crate::treize;

const PRESERVATION: &str = include_str!("../files/newcomer/pres.elf");

const EMPTY: &str = "nat : type. z : nat. void : type. %freeze void.\n";

fn check(flags: &[&str], text: &str) -> OutputAssert {
    let arguments = [&["check"], flags, &["newcomer/stlc.elf", "-"]].concat();
    treize(&arguments).stdin(text).stderr_to_stdout().assert()
}

/// The objects that `check --certify` prints, of which the summary is the last.
fn objects(text: &str) -> Vec<Value> {
    let checked = check(&["--format", "json", "--certify"], text);
    let lines = str::from_utf8(&checked.get_output().stdout)
        .unwrap()
        .lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// Errors, holes, theorems, and those certified.
fn counts(text: &str) -> [u64; 4] {
    let summary = objects(text).pop().unwrap();
    assert_eq!(summary["accepted"], false, "{text}");
    ["errors", "holes", "theorems", "certified_theorems"].map(|key| summary[key].as_u64().unwrap())
}

fn edited(edits: &[(&str, &str)]) -> String {
    edits
        .iter()
        .fold(PRESERVATION.to_owned(), |text, (old, new)| {
            assert!(text.contains(old), "{old}");
            text.replacen(old, new, 1)
        })
}

#[test]
fn a_hole_shows_its_goal_and_the_users_variables() {
    (check(&[], &edited(&[("(D1 _ D2)", "?beta")])).code(1)).stdout_eq(str![[r#"
hole: ?beta : of (E1 E2) T2
 --> <stdin>:5:50
  |
5 | p/beta : pres (of/app D2 (of/lam D1)) (s/beta V) ?beta.
  |                                                  ^^^^^
  |
  = D2 : of E2 T1
  = D1 : {x:tm} of x T1 -> of (E1 x) T2
  = V : value E2
  = unwritten: T1, T2 : tp; E1 : tm -> tm; E2 : tm
Unfinished: 1 hole, and 1 directive not proved as a result.

"#]]);
}

#[test]
fn a_hole_under_binders_shows_them_and_a_determined_one_its_value() {
    let text = "id : of (lam unit [x] x) (arr ?t unit) = of/lam [y] [u] ?.";
    check(&[], text).code(1).stdout_eq(str![[r#"
hole: ?t : tp
 --> <stdin>:1:31
  |
1 | id : of (lam unit [x] x) (arr ?t unit) = of/lam [y] [u] ?.
  |                               ^^
  |
  = it can only be `unit`
hole: ? : of y unit
 --> <stdin>:1:57
  |
1 | id : of (lam unit [x] x) (arr ?t unit) = of/lam [y] [u] ?.
  |                                                         ^
  |
  = y : tm
  = u : of y unit
Unfinished: 2 holes.

"#]]);
}

#[test]
fn in_json_a_hole_is_no_error() {
    let objects = objects("d : of E T -> of (pair E E) (prod T T) = [u] of/pair u ?.");
    let hole = &objects[0];
    assert_eq!(
        (&hole["type"], &hole["name"]),
        (&json!("hole"), &json!("?"))
    );
    assert_eq!(hole["goal"], "of E T");
    let known = json!({ "name": "u", "type": "of E T", "written": true });
    assert!(hole["context"].as_array().unwrap().contains(&known));
    assert_eq!(
        hole["location"]["start"],
        json!({ "line": 1, "column": 56 })
    );
    assert_eq!((objects.len(), &objects[1]["errors"]), (2, &json!(0)));
}

#[test]
fn a_hole_is_excused_wherever_it_stands() {
    for edit in [
        ("(D1 _ D2)", "?"),
        ("(D1 _ D2)", "(D1 _ ?)"),
        ("<- pres D1 S D1'", "<- pres ? S D1'"),
        ("<- pres D1 S D1'", "<- pres D1 ? D1'"),
        ("(of/fst D') <- pres D S D'", "(of/fst ?)"),
    ] {
        assert_eq!(counts(&edited(&[edit])), [0, 1, 0, 0], "{edit:?}");
    }
}

#[test]
fn the_rest_of_the_proof_is_still_checked() {
    for (fault, message) in [
        (("p/sndv :", "% p/sndv :"), "does not cover"),
        (
            (
                "pres D2 S D2'",
                "pres (of/app D2 D1) (s/app2 S V) (of/app D2' _)",
            ),
            "smaller",
        ),
        (
            ("(of/app D2 D1') <- pres D1 S D1'", "(of/app ? D1')"),
            "ground",
        ),
    ] {
        let objects = objects(&edited(&[("(D1 _ D2)", "?"), fault]));
        let errors = Vec::from_iter(objects.iter().filter(|object| object["type"] == "error"));
        assert!(errors[0].to_string().contains(message), "{errors:?}");
    }
}

#[test]
fn no_hole_proves_an_empty_type() {
    let theorem = |name: &str, rules: &str, worlds: &str| {
        format!(
            "{name} : nat -> void -> type. %mode {name} +N -V. {rules}
             %worlds ({worlds}) ({name} _ _). %total {{}} ({name} _ _).\n"
        )
    };
    let user = theorem("user", "- : user N V <- absurd N V.", "");
    for (before, rules, worlds) in [
        ("", "- : absurd N ?.", ""),
        ("", "- : absurd N V <- absurd ? V.", ""),
        ("v : void = ?.", "- : absurd N v.", ""),
        ("%abbrev v : void = ?. w = v.", "- : absurd N w.", ""),
        (
            "",
            "%clause c : absurd z ? -> absurd z _ = [d] d. - : absurd N ?.",
            "",
        ),
        (
            "is : void -> type. i : is V. j : is ? = i.",
            "- : absurd N ?.",
            "",
        ),
    ] {
        let text = format!("{EMPTY}{before} {}{user}", theorem("absurd", rules, worlds));
        let [_, holes, theorems, certified] = counts(&text);
        assert!(holes > 0 && theorems == 0 && certified == 0, "{text}");
    }
}

#[test]
fn a_variable_named_like_a_hole_is_not_excused() {
    let text = format!("{EMPTY}f : void -> type. %mode f -V. - : {{?:void}} f ?.");
    assert_eq!(counts(&text), [1, 0, 0, 0]);
}

#[test]
fn a_declared_name_keeps_its_meaning() {
    check(&["-q"], "? : tp. ?x : tm. d : of ?x ?.").code(0);
}

#[test]
fn a_theorem_that_rests_on_no_hole_still_counts() {
    let text = format!("{PRESERVATION} later : tm -> type. - : later ?.");
    assert_eq!(counts(&text), [0, 1, 1, 1]);
}

#[test]
fn a_block_may_have_a_hole() {
    let text = "eq : tp -> tp -> type. refl : eq T T.
        same : of E T -> eq T T -> type. %mode same +D -Q.
        - : same (of/lam D) refl <- {x} {d} same d refl -> same (D x d) _.
        - : same of/triv refl. - : same (of/app _ _) refl. - : same (of/pair _ _) refl.
        - : same (of/fst _) refl. - : same (of/snd _) refl.
        %block b : some {T} block {x} {d:of x T} {_:same d ?}.
        %worlds (b) (same _ _). %total D (same D _).";
    assert_eq!(counts(text), [0, 1, 0, 0]);
    assert_eq!(
        counts(&text.replace("same d refl", "same d ?")),
        [0, 2, 0, 0]
    );
}

#[test]
fn an_answer_that_may_rest_on_a_hole_is_not_certified() {
    let objects = objects("f : tm -> type. - : f ?. %query 1 * D : f triv. %query 1 * of ? unit.");
    let solutions = Vec::from_iter(objects.iter().filter(|object| object["type"] == "solution"));
    assert_eq!(
        (solutions.len(), &solutions[0]["certified"]),
        (1, &json!(false))
    );
    let summary = objects.last().unwrap();
    assert_eq!(
        (&summary["queries"], &summary["unfinished"]),
        (&json!(0), &json!(2))
    );
}

#[test]
fn a_hole_where_no_object_can_stand_is_an_error() {
    let text = "f : tm -> type.\n- : f triv <- ?.\n%theorem t : forall {D:of ? unit} true.";
    check(&[], text).code(1).stdout_eq(str![[r#"
error: nothing says what the type of the hole `?` is
 --> <stdin>:2:15
  |
2 | - : f triv <- ?.
  |               ^
  |
  = a hole stands for an object: put it in an argument, or give it a type, as in `(? : A)`
error: `?` is a hole, which cannot stand in a `%theorem`
 --> <stdin>:3:27
  |
3 | %theorem t : forall {D:of ? unit} true.
  |                           ^
  |
  = its type is `tm`
Rejected: 2 errors.

"#]]);
}

#[test]
fn the_repl_keeps_what_has_a_hole_and_lists_it() {
    let typed = ":holes\nf : tm -> type.\n- : f (fst ?e).\n:holes\n:undo\n:holes\n";
    let session = treize(&["repl", "newcomer/stlc.elf"]).stdin(typed);
    session.assert().stdout_eq(str![[r#"
Loaded newcomer/stlc.elf: 1 file, 41 declarations, 0 queries, 0 theorems.
There are no holes.
f : tm -> type.
- : f (fst ?).
hole: ?e : tm
 --> <input>:1:12
  |
1 | - : f (fst ?e).
  |            ^^
Took back `- : f (fst ?e).`.
There are no holes.

"#]]);
}

#[test]
fn a_split_leaves_out_the_forms_that_the_other_inputs_exclude() {
    let text = "f : {E':tm} of E (arr A B) -> value E -> tm -> type. %mode f +E' +D +V -R.";
    let cases = |text: &str, flags: &[&str]| {
        let arguments = [&["cases", "f", "newcomer/stlc.elf", "-"], flags].concat();
        treize(&arguments).stdin(text).assert()
    };
    cases(text, &[]).stdout_eq(str![[r#"
- : f E' (of/lam D) v/lam ?R.

"#]]);
    let text = format!("{text} r : f X D V ?R.");
    cases(&text, &["--rule", "r", "--on", "V"]).stdout_eq(str![[r#"
r-1 : f X D v/lam ?R.

"#]]);
}
