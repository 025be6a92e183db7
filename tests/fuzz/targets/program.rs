//! Any `.loop` file gets a verdict or an error that can be shown, in both type systems.

#![no_main]

use std::cell::RefCell;
use std::hint::black_box;

use treize::{Diagnostic, Session, internal};
use treize_fuzz::{inspect, listen, session};
use treize_loop::check::{Checker, Verdict};
use treize_loop::syntax::System;
use treize_loop::{Source, notation, parse};

thread_local! {
    /// Loaded once, since that takes longer than most programs do.
    static RULES: RefCell<Session> = {
        let mut session = session();
        let rules = concat!(env!("CARGO_MANIFEST_DIR"), "/../../signatures/report.cfg");
        assert!(session.load(rules, listen).is_ok());
        RefCell::new(session)
    };
}

fn check(session: &mut Session, source: &Source, system: System) -> Result<(), Diagnostic> {
    let program = parse(&source.text, system).map_err(|problem| source.diagnostic(problem))?;
    let mut checker = Checker::new(session, &program)?;
    let verdict = checker.verdict()?;
    for (constant, type_) in checker.types() {
        black_box(notation::layout(&constant.name.text, &type_));
    }
    Err(source.diagnostic(match verdict {
        Verdict::Accepted => return Ok(()),
        Verdict::IllTyped(diagnosis) => diagnosis.problem(&program, source),
        Verdict::BadTranslation(failure) => failure.problem(session),
    }))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = Source {
        name: "fuzz.loop".into(),
        text: internal::decode(bytes),
    };
    RULES.with_borrow_mut(|session| {
        for system in [System::Simple, System::Dependent] {
            let rules = session.checkpoint();
            if let Err(diagnostic) = check(session, &source, system) {
                inspect(&diagnostic);
            }
            assert!(session.restore(&rules));
        }
    });
});
