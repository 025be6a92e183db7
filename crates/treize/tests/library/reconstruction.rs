//! What declarations are reconstructed as, and what is said of those that are wrong.

use crate::{load, session};

#[track_caller]
fn last_report(text: &str, expected: &str) {
    assert_eq!(load(text, true).1.last().unwrap(), expected);
}

#[track_caller]
fn rejected(text: &str, expected: &str) {
    assert_eq!(load(text, false).1, [expected]);
}

#[test]
fn omitted_parts_are_inferred() {
    last_report(
        "r : {x} eq (F x) _ -> eq x x.",
        "r : {x:nat} eq (F x) (N1 x) -> eq x x.",
    );
    last_report("r : {x:nat} eq z z.", "r : nat -> eq z z.");
    last_report(
        "d = plus/s plus/z.",
        "d : plus (s z) N1 (s N1) = plus/s plus/z.",
    );
    last_report("two = ([f] f (f z)) s.", "two : nat = s (s z).");
    last_report(
        "zero : nat -> type = eq z.",
        "zero : nat -> type = [n:nat] eq z n.",
    );
}

#[test]
fn abbreviations_expand_and_definitions_do_not() {
    last_report(
        "%abbrev k = [x:nat] z.  one = s z.  r : eq (k one) one.",
        "r : eq z one.",
    );
    session("one = s z.  _ : eq one (s z) = eq/i.  not : type = nat -> nat.  n : not = [x] s x.");
}

#[test]
fn a_shadowed_constant_is_marked() {
    last_report("%abbrev old = z.  z : nat.  r : eq old z.", "r : eq %z% z.");
}

#[test]
fn errors_say_what_and_where() {
    rejected(
        "r : pluss z z z.",
        "test:1.5-1.10 `pluss` is not declared\ndid you mean `plus`?",
    );
    rejected(
        "r : eq z.",
        "test:1.5-1.9 expected a type, found a family that needs 1 more argument\n\
         `eq` takes:\n  1. nat\n  2. nat",
    );
    rejected(
        "r : eq z z z.",
        "test:1.12-1.13 one argument too many: `eq` takes 2 arguments\n`eq` takes:\n  1. nat\n  2. nat",
    );
    rejected(
        "r : eq z s.",
        "test:1.10-1.11 type mismatch\nexpected: nat\nfound:    nat -> nat\nit needs 1 more argument",
    );
    rejected(
        "_ : eq z (s z) = eq/i.",
        "test:1.18-1.22 type mismatch\nexpected: eq z (s z)\n                ^^^\n\
         found:    eq z z\n               ^\n`s z` is not `z`",
    );
    rejected(
        "k = [x:nat] z.",
        "test:1.1-1.15 the definition of `k` is not strict: its argument `x` has no rigid occurrence\n\
         put `%abbrev` before it, to have it expanded wherever it is used",
    );
}

#[test]
fn what_is_not_lf_is_refused() {
    for text in [
        "r : {a:type} a.",
        "r : A.",
        "r : _.",
        "k = type.",
        "r : nat -> z.",
        "r : eq (F F) z.",
        "v = nat : _ _.",
        "r : eq (F X) z.",
    ] {
        assert_eq!(load(text, false).1.len(), 1, "{text}");
    }
}

#[test]
fn equations_that_feed_each_other_end_as_an_error() {
    for wrap in ["", "s"] {
        let (_, errors) = load(
            &format!(
                "both : ({{a:nat}} {{b:nat}} eq (P a) ({wrap} (Q (R a b))))
                     -> ({{a:nat}} {{b:nat}} eq (Q a) ({wrap} (P (R a b)))) -> type.
                 w : both ([a] [b] eq/i) ([a] [b] eq/i)."
            ),
            false,
        );
        assert!(
            matches!(&errors[..], [only] if only.contains("constraints remain unsolved")),
            "{errors:?}"
        );
    }
}

#[test]
fn one_slip_gives_one_error() {
    let (session, errors) = load(
        "even : nta -> type.  %name even E.  even/z : even z.  %query 1 1 even z.
         plus/bad : plus z z.  %query 9 * plus X Y z.
         odd : nat -> type.  odd/z : odd s.",
        false,
    );
    let places: Vec<_> = errors
        .iter()
        .map(|error| error.split('.').next().unwrap())
        .collect();
    assert_eq!(places, ["test:1", "test:2", "test:3"]);
    assert_eq!(session.constants().last(), Some("odd"));
}

#[test]
fn there_is_no_limit_on_constants_or_depth() {
    let constants: String = (0..30_000)
        .map(|number| format!("c{number} : nat.\n"))
        .collect();
    let deep = format!("{}z{}", "(s ".repeat(100_000), ")".repeat(100_000));
    let mut session = session(&format!(
        "{constants} big = {deep}.  %solve d : plus big z N."
    ));
    assert_eq!(session.declaration("c29999").unwrap(), "c29999 : nat.");
    assert_eq!(
        session.declaration("d").unwrap().matches("plus/s").count(),
        100_000
    );
}

#[test]
fn only_a_checkpoint_of_the_past_is_restored() {
    let mut session = session("");
    let before = session.checkpoint();
    session.load_text(
        "more",
        "plus/again : plus z N N.  %query 2 * plus z z z.",
        drop,
    );
    let after = session.checkpoint();
    assert!(session.restore(&before));
    assert!(!session.restore(&after));
    assert_eq!(session.query("plus z z z").unwrap().count(), 1);
}
