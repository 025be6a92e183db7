//! Any `.loop` file gets a verdict or an error that can be shown, in both type systems.

#![no_main]

use std::cell::RefCell;
use std::hint::black_box;
use std::io;
use std::path::Path;

use treize_engine::{Diagnostic, Engine, Files};
use treize_fuzz::{engine, inspect, listen};
use treize_loop::check::Checker;
use treize_loop::syntax::System;
use treize_loop::{Sources, notation, parse};
use treize_syntax::Source;

thread_local! {
    /// Loaded once, since that takes longer than most programs do.
    static RULES: RefCell<Engine> = {
        let mut engine = engine();
        let rules = concat!(env!("CARGO_MANIFEST_DIR"), "/../../signatures/report.cfg");
        assert!(engine.load(rules, listen).is_ok());
        RefCell::new(engine)
    };
}

/// All that an input can include, whatever path it names.
struct Library;

impl Files for Library {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Ok(include_bytes!("../../../queries/programs/library/shift.loop").to_vec())
    }
}

fn check(engine: &mut Engine, sources: &Sources, system: System) -> Result<(), Diagnostic> {
    let reject = |problem| sources.diagnostic(problem);
    let program = parse(sources, system).map_err(reject)?;
    let mut checker = Checker::new(engine, &program)?;
    let verdict = checker.verdict()?;
    for (constant, type_) in checker.types() {
        black_box(notation::layout(&constant.name.text, &type_));
    }
    match checker.problem(&verdict, sources, None) {
        Some(problem) => Err(reject(problem)),
        None => Ok(()),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = Source::from_bytes("fuzz.loop", bytes);
    let sources = Sources::new(source, Path::new("fuzz.loop"), &Library, &Library);
    RULES.with_borrow_mut(|engine| {
        for system in [System::Simple, System::Dependent] {
            let rules = engine.snapshot();
            if let Err(diagnostic) = check(engine, &sources, system) {
                inspect(&diagnostic);
            }
            assert!(engine.restore(&rules));
        }
    });
});
