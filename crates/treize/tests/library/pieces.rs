//! Searches that are too long for their derivations, or their choices, to be kept.

use treize::{DiagnosticKind, Session};

use crate::session;

/// `spin N T U` copies a term `2^N` times over, in a recursion only `N` deep.
const RULES: &str = "
    tm : type.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.
    copy : tm -> tm -> type.
    copy/lam : copy (lam F) (lam G) <- {x} copy x x -> copy (F x) (G x).
    copy/app : copy (app M N) (app P Q) <- copy M P <- copy N Q.
    spin : nat -> tm -> tm -> type.
    spin/z : spin z T U <- copy T U <- eq Unused Unused.
    spin/s : spin (s N) T V <- spin N T U <- spin N U V.
    under : nat -> tm -> type.
    under/i : under N (lam F) <- {x} copy x x -> spin N (lam [y] app y x) (F x).
    pick : nat -> type.  pick/1 : pick z.  pick/2 : pick (s z).  pick/3 : pick (s (s z)).
    run : nat -> nat -> tm -> type.
    run/i : run N X T <- under N _ <- pick X <- under N T <- plus (s z) _ X.
    eleven = s (s (s (s (s (s (s (s (s (s (s z)))))))))).
";

fn solutions(session: &mut Session, goal: &str) -> Vec<(String, Option<u64>)> {
    let solutions = session.query(goal).unwrap().map(Result::unwrap);
    Vec::from_iter(solutions.map(|solution| {
        assert!(solution.is_certified());
        let text = solution.to_string();
        let bindings = text.lines().filter(|line| line.starts_with(['X', 'T']));
        (String::from_iter(bindings), solution.size())
    }))
}

#[test]
fn a_derivation_is_certified_in_less_memory_than_it_takes() {
    let mut session = session(RULES);
    session.options_mut().certify = true;
    let whole = solutions(&mut session, "run eleven X T");
    assert_eq!(whole.len(), 2);
    session.options_mut().max_memory = 4 << 20;
    assert_eq!(solutions(&mut session, "run eleven X T"), whole);

    let goal = "run (s (s (s eleven))) X T";
    let error = session.prove(goal).unwrap().next().unwrap().unwrap_err();
    assert_eq!(error.kind(), DiagnosticKind::Limit);
    session.options_mut().max_memory = 16 << 20;
    assert_eq!(solutions(&mut session, goal).len(), 2);
}

#[test]
fn a_derivation_under_many_binders_is_built_without_a_copy_for_each() {
    let mut session = session(
        "tm : type.  unit : tm.  lam : (tm -> tm) -> tm.  pair : tm -> tm -> tm.
         ok : tm -> type.  ok/unit : ok unit.
         ok/lam : ok (lam F) <- {x} ok x -> ok (F x).
         ok/pair : ok (pair M N) <- ok M <- ok N.",
    );
    let each = |text: &str| String::from_iter((0..200).map(|n| text.replace('#', &n.to_string())));
    let (binders, pairs, close) = (each("lam [x#] "), each("(pair x# "), each(")"));
    session.options_mut().max_memory = 32 << 20;
    let text = format!("%solve proof : ok ({binders} {pairs} unit {close}).");
    assert!(session.load_text("deep", &text, drop).is_ok());
}

#[test]
fn choices_that_fill_the_memory_are_not_called_a_loop() {
    let rules = "either : type.  either/1 : either.  either/2 : either.
        many : nat -> type.  many/z : many z <- either.  many/s : many (s N) <- many N <- many N.";
    let goal = format!("many {}z{}", "(s ".repeat(18), ")".repeat(18));
    let first = |text: &str| {
        let mut session = session(text);
        session.options_mut().max_memory = 8 << 20;
        session.query(&goal).unwrap().next().unwrap()
    };
    let error = first(rules).unwrap_err().to_string();
    assert!(
        error.contains("goals of `either` have left a choice"),
        "{error}"
    );
    assert!(error.contains("`%deterministic either.`"), "{error}");
    assert!(!error.contains("loop"), "{error}");
    assert!(first(&format!("{rules} %deterministic either.")).is_ok());
}
