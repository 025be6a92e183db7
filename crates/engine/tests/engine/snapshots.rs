//! Going back, and what search has compiled meanwhile.

use proptest::prelude::*;

use crate::{answers, engine, errors, seeded};

/// Rules with hypotheses, whose clauses need terms of their own, among plain ones.
const PIECES: &[&str] = &[
    "of/lam : of (lam F) (s N) <- {x} of x N -> of (F x) N.",
    "of/app : of (app E F) N <- of E (s N) <- of F N.",
    "of/let : of (let E F) K <- of E N <- {x} {y:tm} (of x N <- eq K K) -> of (F x) K.",
    "of/unit : of unit z.",
    "one = s z.",
    "wrong : of unit unit.",
    "%query 7 * of unit z.",
    "t : tm -> type.  %mode t +E.  t/unit : t unit.  t/app : t (app _ _).  t/let : t (let _ _).
     t/lam : t (lam F) <- {x} {d : t x} t (F x).  %block b : block {x:tm} {d:t x}.
     %worlds (b) (t _).  %query 1 * t (lam [x] x).",
    "%total E (t E).",
];

const START: &str = "
    tm : type.  unit : tm.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.
    let : tm -> (tm -> tm) -> tm.  of : tm -> nat -> type.";

const GOAL: &str = "D : of (let unit [y] app (lam [x] x) y) N";

#[derive(Copy, Clone, Debug)]
enum Action {
    Load(&'static str),
    Search,
    GoBack(usize),
}

fn action() -> impl Strategy<Value = Action> {
    prop_oneof![
        6 => prop::sample::select(PIECES).prop_map(Action::Load),
        2 => Just(Action::Search),
        1 => (0..12_usize).prop_map(Action::GoBack),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn search_after_going_back_is_as_in_a_fresh_engine(actions in prop::collection::vec(action(), 1..30)) {
        let (mut kept, mut loaded) = (engine(START), Vec::new());
        for action in actions.into_iter().chain([Action::Search]) {
            match action {
                Action::Load(text) => {
                    let before = kept.snapshot();
                    loaded.push((before, text, errors(&mut kept, text)));
                }
                Action::GoBack(count) if count < loaded.len() => {
                    prop_assert!(kept.restore(&loaded[count].0));
                    loaded.truncate(count);
                }
                Action::GoBack(_) => {}
                Action::Search => {
                    let mut fresh = engine(START);
                    for (_, text, reported) in &loaded {
                        prop_assert_eq!(&errors(&mut fresh, text), reported);
                    }
                    prop_assert_eq!(answers(&mut kept, GOAL), answers(&mut fresh, GOAL));
                }
            }
        }
    }
}

#[test]
fn a_snapshot_of_another_past_is_refused() {
    let mut engine = engine("");
    let start = engine.snapshot();
    errors(&mut engine, "one = s z.");
    let undone = engine.snapshot();
    assert!(engine.restore(&start));
    errors(&mut engine, "two = s (s z).");
    assert!(!engine.restore(&undone) && !engine.restore(&crate::engine("").snapshot()));
    assert_eq!(engine.constants().last(), Some("two"));
}
