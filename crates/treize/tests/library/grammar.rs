//! Rare forms that Twelf's grammar allows.

use crate::{load, session};

#[track_caller]
fn assert_error(text: &str, expected: &str) {
    let (_, errors) = load(text, false);
    assert!(
        matches!(&errors[..], [only] if only.contains(expected)),
        "{text}: {errors:?}"
    );
}

#[test]
fn a_redex_may_reduce_to_a_kind() {
    for (kind, normal) in [
        ("([x:nat] nat -> type) z", "nat -> type"),
        ("([x] [y] eq x y -> type) z (s z)", "eq z (s z) -> type"),
        (
            "nat -> ([x:nat] ([y:nat] [w:nat] type) x) z z",
            "nat -> type",
        ),
        ("{n:nat} ([x] eq x x -> type) n", "{n:nat} eq n n -> type"),
    ] {
        let (_, echo) = load(&format!("c : {kind}."), true);
        assert_eq!(echo, [format!("c : {normal}.")]);
    }
    for text in [
        "c : [x:nat] type.",
        "c : ([x:nat] [y:nat] type) z.",
        "c = ([x:nat] type) z.",
        "c : ([x:nat] type) z -> type.",
    ] {
        assert_error(text, "found a kind");
    }
    assert_error("c : ([x:nat] type) z z.", "too many");
    assert_error("c : ([x:eq z (s z)] type) eq/i.", "mismatch");
}

#[test]
fn more_modes_may_follow_a_full_mode_in_parentheses() {
    let families = "p : nat -> type.  q : nat -> type.  + : nat -> nat -> type.  %infix none 1 +.";
    for modes in [
        "+{X:nat} (p X) -{Y:nat} (q Y)",
        "+{X:nat} (p X) +{Y:nat} +{Z:nat} (Y + Z) (q -Y)",
        "+{X:nat} (p (X)) + +Y +Z (q -Y)",
        "+{X:nat} (p X) q -Y",
        "+{X:nat} +{Y:nat} (X) + Y",
    ] {
        session(&format!("{families} %mode {modes}."));
    }
    let text = format!("{families} %mode +{{X:nat}} (p X) -{{Y:nat}} (q Y).  any : q N.");
    assert_error(&text, "ground");
}

#[test]
fn there_may_be_no_call_pattern() {
    session("%worlds ().  %terminates {}.  %total [].  %reduces {} < {}.");
    assert_error("%total N.", "`N` is in no call pattern");
    assert_error("%worlds (b).", "`b` is not a block");
    assert_error("%total N plus N _ _.", "expected a call pattern");
}
