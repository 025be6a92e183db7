//! The answers of queries, and their order.

use proptest::prelude::*;

use crate::{answers, load, seeded, session};

const LAMBDA: &str = "
    tp : type.  %name tp T.  => : tp -> tp -> tp.  %infix right 5 =>.
    tm : type.  %name tm E x.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.
    of : tm -> tp -> type.  %name of D u.
    of/lam : of (lam F) (A => B) <- {x} of x A -> of (F x) B.
    of/app : of (app M N) B <- of M (A => B) <- of N A.
";

#[test]
fn rules_are_tried_in_order_and_hypotheses_newest_first() {
    let mut session = session("p : nat -> type.  p/0 : p z.  p/n : p (s N).");
    assert_eq!(
        answers(&mut session, "plus X Y (s z)"),
        ["X = z; Y = s z", "X = s z; Y = z"]
    );
    assert_eq!(
        answers(&mut session, "p (s z) -> ({n} p (s (s n))) -> p X"),
        ["X = s (s N1)", "X = s z", "X = z", "X = s N1"]
    );
}

#[test]
fn parameters_stay_in_their_scope() {
    let mut session = session(LAMBDA);
    assert_eq!(answers(&mut session, "{x} eq x X"), [""; 0]);
    assert_eq!(
        answers(&mut session, "{x} eq (s x) (F x)"),
        ["F = [n:nat] s n"]
    );
    assert_eq!(
        answers(&mut session, "{x:nat} {y:nat} eq (F x) (s (G y))"),
        ["F = [n:nat] s N1; G = [n:nat] N1"]
    );
    assert_eq!(answers(&mut session, "of (lam [x] app x x) T"), [""; 0]);
    assert_eq!(
        answers(&mut session, "D : of (lam [f] lam [y] f) T"),
        ["T = T1 => T2 => T1; D = of/lam ([x:tm] [u:of x T1] of/lam ([x1:tm] [u1:of x1 T2] u))"]
    );
}

#[test]
fn postponed_equations_wake_or_are_shown() {
    let mut session = session(
        "late : (nat -> nat) -> type.  late/i : late F <- eq (F z) z <- ({x} eq (F x) x).
         never : type.  never/i : never <- eq (F z) (s z) <- ({x} eq (F x) x).
         hidden : type.  hidden/i : hidden <- eq (F z) z <- eq (F z) (s z).",
    );
    assert_eq!(answers(&mut session, "late F"), ["F = [n:nat] n"]);
    assert_eq!(answers(&mut session, "never"), [""; 0]);
    let solution = session.prove("hidden").unwrap().next().unwrap().unwrap();
    assert_eq!(
        (solution.constraints().len(), solution.is_certified()),
        (2, false)
    );
}

#[test]
fn directives_shape_the_search() {
    let mut session = session(
        "one = s z.  %clause again : eq z z = eq/i.
         some : nat -> type.  some/0 : some z.  some/1 : some one.  %deterministic some.
         pair : nat -> nat -> type.  pair/i : pair X Y <- plus X _ one <- some Y.
         %define sum = K  %solve proof : plus one one K.",
    );
    assert_eq!(
        answers(&mut session, "D : eq z z"),
        ["D = eq/i", "D = again"]
    );
    assert_eq!(
        answers(&mut session, "pair X Y"),
        ["X = z; Y = z", "X = s z; Y = z"]
    );
    assert_eq!(session.declaration("sum").unwrap(), "sum : nat = s one.");
}

#[test]
fn a_defined_family_has_rules_of_its_own() {
    let mut session =
        session("same = [n] eq n n.  same/z : same z = eq/i.  %clause zero : same z = eq/i.");
    assert_eq!(answers(&mut session, "D : same N"), ["N = z; D = zero"]);
    assert_eq!(answers(&mut session, "D : eq z N"), ["N = z; D = eq/i"]);
}

#[test]
fn counts_are_checked() {
    session(
        "%query 2 * plus X Y (s z).  %query * 3 plus X Y Z.  %query 0 * eq z (s z).  %query 7 0 eq z z.",
    );
    assert_eq!(
        load("%query 3 * plus X Y (s z).", false).1,
        ["test:1.1-1.27 expected 3 solutions, found 2"]
    );
    assert!(
        load("%solve _ : eq z (s z).", false).1[0]
            .starts_with("test:1.1-1.23 this goal has no solution")
    );
}

#[test]
fn a_long_run_survives_garbage_collection() {
    let mut session = session(
        "power : nat -> nat -> type.  power/z : power z (s z).
         power/s : power (s N) K <- power N M <- plus M M K.
         mark : nat -> type.  walk : nat -> (nat -> nat) -> type.
         walk/z : walk z F <- mark X <- eq (F X) X <- ({y} eq (F y) y).
         walk/s : walk (s N) F <- ({x} eq x x -> walk N F).
         run : nat -> (nat -> nat) -> type.
         run/i : run N F <- eq (F z) z <- power N K <- (mark (s z) -> walk K F).",
    );
    let goal = format!("run {}z{} F", "(s ".repeat(15), ")".repeat(15));
    let first = session.query(&goal).unwrap().next().unwrap().unwrap();
    assert_eq!(first.to_string(), "F = [n:nat] n");
}

/// A term over `variables`, with binders, a definition, and applied variables.
fn term(variables: &'static [&'static str]) -> impl Strategy<Value = String> {
    prop::sample::select(variables)
        .prop_map(String::from)
        .prop_recursive(2, 6, 2, |term| {
            prop_oneof![
                term.clone().prop_map(|it| format!("(s {it})")),
                term.clone().prop_map(|it| format!("(twin {it})")),
                term.clone()
                    .prop_map(|it| format!("(bind [b] pair (F b) {it})")),
                (term.clone(), term).prop_map(|(left, right)| format!("(pair {left} {right})")),
            ]
        })
}

proptest! {
    #![proptest_config(seeded(200))]

    /// The rules of `p` go through the index, small or large, and the compiled heads. Those of `q`
    /// leave everything to the unifier. With a derivation wanted, no metavariable is lowered.
    #[test]
    fn the_fast_paths_find_what_unification_finds(
        heads in prop::collection::vec([term(&["z", "X", "Y"]), term(&["z", "X", "Y"])], 1..90),
        [left, right] in [term(&["z", "x", "A", "B", "(G x)"]), term(&["z", "x", "A", "B", "(G x)"])],
    ) {
        let mut text = "pair : nat -> nat -> nat.  bind : (nat -> nat) -> nat.  twin = [x] pair x x.
                        p : nat -> nat -> type.  q : nat -> nat -> type.".to_owned();
        for [left, right] in heads {
            text += &format!(" p/i : p {left} {right}.  q/i : q U V <- eq (pair U V) (pair {left} {right}).");
        }
        let mut session = session(&text);
        let mut count = |pose: fn(&'_ mut treize::Session, &str) -> usize, family| pose(&mut session, &format!("{{x:nat}} {family} {left} {right}"));
        let plain = count(|session, goal| session.prove(goal).unwrap().map(Result::unwrap).count(), "q");
        prop_assert_eq!(count(|session, goal| session.query(goal).unwrap().count(), "p"), plain);
        prop_assert_eq!(count(|session, goal| session.prove(goal).unwrap().map(Result::unwrap).count(), "p"), plain);
    }
}
