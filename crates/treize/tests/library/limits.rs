//! Very large input, and work that does not end.

use std::time::Duration;

use treize::{DiagnosticKind, Event, Options};

use crate::session;

type Impose = fn(&mut Options);

const DEPTH: usize = 100_000;

/// Tests run on worker threads, whose stacks are small.
#[test]
fn every_construct_nests_a_hundred_thousand_deep() {
    let mut session = session(
        "list : type.  nil : list.  , : nat -> list -> list.  %infix right 5 ,.
         tm : type.  lam : (tm -> tm) -> tm.
         ok : tm -> type.  ok/lam : ok (lam F) <- {x} ok x -> ok (F x).",
    );
    let nests = [
        ("parentheses = ", "(", "z", ")"),
        ("items = ", "z , ", "nil", ""),
        ("binders = ", "lam [x] ", "x", ""),
        ("quantifiers : {y:nat} ", "{x:nat} eq x y -> ", "nat", ""),
    ];
    for (start, open, middle, close) in nests {
        let text = format!(
            "{start}{}{middle}{}.",
            open.repeat(DEPTH),
            close.repeat(DEPTH)
        );
        assert!(session.load_text("deep", &text, drop).is_ok(), "{start}");
    }
    assert_eq!(
        session.declaration("items").unwrap().matches(',').count(),
        DEPTH
    );
    assert_eq!(
        session
            .declaration("binders")
            .unwrap()
            .matches("lam")
            .count(),
        DEPTH
    );
    let solution = session
        .prove("ok binders")
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(
        (solution.size(), solution.is_certified()),
        (Some(DEPTH as u64 + 1), true)
    );
}

/// Two towers of definitions, each for `s` applied 2⁸⁰ times.
fn towers() -> String {
    let floor = |name, height: usize| {
        format!(
            "{name}{} = [x] {name}{height} ({name}{height} x).\n",
            height + 1
        )
    };
    let floors: String = (0..80)
        .flat_map(|height| [floor("t", height), floor("u", height)])
        .collect();
    format!("t0 = [x] s x.  u0 = [x] s x.  {floors}")
}

#[test]
fn a_limit_is_no_verdict_and_changes_nothing() {
    let endless = [
        ("%query 0 * left z.", "`left`"),
        ("%define n = N %solve _ : left N.", "`left`"),
        ("same : eq (t80 z) (u80 z) = eq/i.", "limit"),
    ];
    let limits: [(Impose, &str); 3] = [
        (|options| options.max_steps = Some(10_000), "10000 steps"),
        (|options| options.max_memory = 8 << 20, "8 MB"),
        (
            |options| options.timeout = Some(Duration::from_millis(20)),
            "0.02 s",
        ),
    ];
    for (impose, limit) in limits {
        let mut session =
            session(&(towers() + "left : nat -> type.  left/i : left N <- left N <- eq N N."));
        let before = session.constants().count();
        for (text, blamed) in endless {
            impose(session.options_mut());
            let mut errors = Vec::new();
            session.load_text("endless", text, |event| {
                if let Event::Diagnostic(error) = event {
                    errors.push(error);
                }
            });
            let [error] = &errors[..] else {
                panic!("{errors:?}")
            };
            assert_eq!(error.kind(), DiagnosticKind::Limit);
            assert!(
                error.message().ends_with(limit) && error.to_string().contains(blamed),
                "{error}"
            );
            *session.options_mut() = Options::default();
            assert_eq!(session.constants().count(), before);
            assert_eq!(session.query("plus X Y (s z)").unwrap().count(), 2);
        }
    }
}

#[test]
fn an_answer_too_large_to_print_is_refused() {
    let mut session = session(
        "pair : nat -> nat -> nat.  tree : nat -> nat -> type.
         tree/z : tree z z.  tree/s : tree (s N) (pair T T) <- tree N T.",
    );
    session.options_mut().max_memory = 8 << 20;
    let goal = format!("tree {}z{} T", "(s ".repeat(60), ")".repeat(60));
    let error = session.prove(&goal).unwrap().next().unwrap().unwrap_err();
    assert_eq!(error.kind(), DiagnosticKind::Limit);
}
