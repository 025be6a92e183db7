//! Inputs on which Twelf is unsound, loops or crashes. Each file says what goes wrong there.

use treize::{DiagnosticKind, Event, Session};

/// The lines of the errors in a file of `pitfalls/`.
fn errors(name: &str) -> Vec<u32> {
    let folder = env!("CARGO_MANIFEST_DIR");
    let path = format!("{folder}/tests/library/pitfalls/{name}.elf");
    let mut lines = Vec::new();
    Session::new().load(path, |event| {
        if let Event::Diagnostic(error) = event {
            assert_eq!(error.kind(), DiagnosticKind::Rejected, "{error}");
            lines.push(error.location().unwrap().start.line);
        }
    });
    lines
}

#[test]
fn uniqueness_does_not_assume_an_output() {
    assert_eq!(errors("unique-merges-inputs"), [15]);
}

#[test]
fn a_second_reduces_adds_to_the_first() {
    assert_eq!(errors("reduces-twice"), [0; 0]);
}

#[test]
fn a_family_is_not_a_block() {
    assert_eq!(errors("worlds-not-a-block"), [8]);
}

#[test]
fn reconstruction_ends() {
    assert_eq!(errors("recon-unify-loop"), [8]);
}

#[test]
fn an_ascription_of_underscores_is_an_ordinary_error() {
    assert_eq!(errors("hyperkind-message"), [4]);
}
