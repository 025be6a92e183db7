//! Any file is refused as a certificate, or checked and described.

#![no_main]

use treize_certificate::{Certificate, Checker, STACK, TheoremId, conclude};
use treize_engine::limits;
use treize_render::statements;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = limits::with_stack(STACK, |_| verify(text));
});

fn verify(text: &str) -> Option<Vec<String>> {
    let certificate = Certificate::read(text, |_| true).ok()?;
    let (checker, mut checked) = (Checker::new(&certificate.theory), Vec::new());
    for (theorem, proof) in (0..).map(TheoremId).zip(&certificate.proofs) {
        statements::title(&certificate, theorem);
        checked.push(checker.check(theorem, proof.as_ref()).ok()?);
    }
    let assumptions: Option<Vec<_>> = conclude(&certificate.theory, &checked)
        .into_iter()
        .collect();
    Some(statements::describe(
        &certificate,
        &assumptions.expect("every lemma was checked"),
    ))
}
