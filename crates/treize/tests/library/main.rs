//! The engine, tested through the library with text in and text out.

mod compiled;
mod domains;
mod grammar;
mod growth;
mod limits;
mod missing_cases;
mod mutation;
mod pieces;
mod pitfalls;
mod reading_back;
mod reconstruction;
mod search;
mod termination;
mod totality;
mod twelf_examples;
mod warnings;

use treize::{Event, Session};

const NAT: &str = "
    nat : type.  %name nat N.  z : nat.  s : nat -> nat.
    eq : nat -> nat -> type.  eq/i : eq N N.
    plus : nat -> nat -> nat -> type.
    plus/z : plus z N N.
    plus/s : plus (s M) N (s K) <- plus M N K.
";

/// What loading `text` after [`NAT`] reports: each declaration, or each error with its place.
fn load(text: &str, echo: bool) -> (Session, Vec<String>) {
    let mut session = Session::new();
    assert!(session.load_text("nat", NAT, drop).is_ok());
    session.options_mut().echo = echo;
    session.options_mut().width = 1000;
    let mut reports = Vec::new();
    session.load_text("test", text, |event| match event {
        Event::Declared(text) => reports.push(text),
        Event::Diagnostic(error) => reports.push(error.to_string().replace("Error: \n", "")),
        _ => {}
    });
    (session, reports)
}

/// A session with [`NAT`] and `text`, which must be accepted.
fn session(text: &str) -> Session {
    let (session, errors) = load(text, false);
    assert_eq!(errors, [""; 0]);
    session
}

/// The first few solutions of `goal`, which are the same whether or not the kernel checks them.
fn answers(session: &mut Session, goal: &str) -> Vec<String> {
    let [plain, checked] = [Session::query, Session::prove].map(|pose| {
        let solutions = pose(session, goal).unwrap().take(8);
        solutions
            .map(|it| it.unwrap().to_string().replace('\n', "; "))
            .collect::<Vec<_>>()
    });
    assert_eq!(plain, checked);
    plain
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(13),
        failure_persistence: None,
        ..Default::default()
    }
}
