//! Very large input, and work that does not end.

use std::time::Duration;

use treize::{Diagnostic, DiagnosticKind, Event, Options, Session};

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
            assert!(error.message().ends_with(limit), "{error}");
            // On a busy machine, the time may run out before any goal is called.
            let is_timed = session.options().timeout.is_some();
            assert!(is_timed || error.to_string().contains(blamed), "{error}");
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

/// `d = s (s … z)`, so many deep.
fn numeral(depth: usize) -> String {
    format!("d = {}z{}.", "s (".repeat(depth), ")".repeat(depth))
}

fn errors(session: &mut Session, text: &str) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    session.load_text("test", text, |event| {
        if let Event::Diagnostic(error) = event {
            errors.push(error);
        }
    });
    errors
}

/// The slip at its end shows whether a parser got that far.
fn long_slip() -> String {
    format!("d = {}z.", "(".repeat(2 * DEPTH))
}

#[test]
fn parsing_stops_at_the_memory_limit_and_the_rest_is_read() {
    let mut session = session("");
    session.options_mut().max_memory = 1 << 20;
    let errors = errors(&mut session, &(long_slip() + " uses = s d.  one = s z."));
    let messages = Vec::from_iter(errors.iter().map(Diagnostic::message));
    assert_eq!(messages, ["stopped at the memory limit of 1 MB"]);
    assert_eq!(session.constants().last(), Some("one"));
}

#[test]
fn parsing_is_interrupted() {
    let mut session = session("");
    session.options_mut().echo = true;
    let (interrupter, mut kinds) = (session.interrupter(), Vec::new());
    let text = format!("one = s z.  {}", long_slip());
    session.load_text("test", &text, |event| match event {
        Event::Declared(_) => interrupter.interrupt(),
        Event::Diagnostic(error) => kinds.push(error.kind()),
        _ => {}
    });
    assert_eq!(kinds, [DiagnosticKind::Interrupted]);
}

#[test]
fn the_stack_counts_as_memory() {
    let mut session = session("");
    session.options_mut().max_memory = 48 << 20;
    // It has more nodes than the numeral, and no depth.
    let bushy = (0..16).fold("s z".to_owned(), |half, _| {
        format!("pair ({half}) ({half})")
    });
    let bushy = format!("pair : nat -> nat -> nat.  bushy = {bushy}.");
    assert!(errors(&mut session, &bushy).is_empty());
    let errors = errors(&mut session, &numeral(DEPTH));
    let messages = Vec::from_iter(errors.iter().map(Diagnostic::message));
    assert_eq!(messages, ["stopped at the memory limit of 48 MB"]);
}
