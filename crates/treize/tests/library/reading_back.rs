//! What is printed reads back as the same term.

use proptest::prelude::*;

use crate::{answers, seeded, session};

/// Operators of every kind, of equal and of different precedences. `x` is there to be captured.
const OPERATORS: &str = "
    t : type.  a : t.  x : t.  f : t -> t -> t.  all : (t -> t) -> t.
    + : t -> t -> t.  %infix left 5 +.     - : t -> t -> t.  %infix left 5 -.
    , : t -> t -> t.  %infix right 5 ,.    ^ : t -> t -> t.  %infix right 7 ^.
    == : t -> t -> t. %infix none 3 ==.    @ : t -> t -> t -> t.  %infix left 6 @.
    ~ : t -> t.  %prefix 5 ~.              not : t -> t.  %prefix 2 not.
    ! : t -> t.  %postfix 5 !.             ? : t -> t.  %postfix 8 ?.
    some : (t -> t) -> t.  %prefix 4 some.
    same : t -> t -> type.  same/i : same T T.
";

/// Fully parenthesised, under binders for `y` and `w`.
fn term() -> impl Strategy<Value = String> {
    let one_of = |words: &'static [&'static str]| prop::sample::select(words);
    one_of(&["a", "x", "y", "w", "(all (f y))"]).prop_map(String::from).prop_recursive(5, 40, 3, move |term| {
        prop_oneof![
            4 => (term.clone(), one_of(&["+", "-", ",", "^", "=="]), term.clone())
                .prop_map(|(left, name, right)| format!("({left} {name} {right})")),
            2 => (one_of(&["~", "not", "f a"]), term.clone()).prop_map(|(name, it)| format!("({name} {it})")),
            2 => (one_of(&["!", "?"]), term.clone()).prop_map(|(name, it)| format!("({it} {name})")),
            2 => (one_of(&["all", "some"]), one_of(&["x", "y", "w"]), term.clone())
                .prop_map(|(name, bound, it)| format!("({name} ([{bound}] {it}))")),
            1 => [term.clone(), term.clone(), term].prop_map(|[a, b, c]| format!("(({a} @ {b}) {c})")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_printed_term_is_the_term(body in term(), width in 10..100_usize) {
        let mut session = session(OPERATORS);
        session.options_mut().width = width;
        let term = format!("(all [y] all [w] {body})");
        let solution = session.query(&format!("same {term} T")).unwrap().next().unwrap().unwrap();
        let printed = solution.binding("T").unwrap();
        prop_assert_eq!(answers(&mut session, &format!("same {term} ({printed})")), [""]);
    }
}

#[test]
fn parentheses_stand_only_where_fixity_needs_them() {
    let mut session = session(OPERATORS);
    for term in [
        "a + a - a",
        "a + (a + a)",
        "(a , a) , a , a",
        "a ^ a + f (a ?) a",
        "~ ~ a",
        "not a == a !",
    ] {
        assert_eq!(
            answers(&mut session, &format!("same ({term}) T")),
            [format!("T = {term}")]
        );
    }
}
