//! Times treize beside whichever peers are at hand: `cargo bench [-- WORD…]`.
//!
//! Elpi, SWI-Prolog and GNU Prolog take part if they are on the `PATH`, and Twelf if `TWELF_DIR`
//! names a checkout in which it is built. Words pick the groups or rows whose names hold one.

mod contest;
mod graphs;
mod lsp;
mod prover;
mod redex;
mod web;
mod workloads;

use std::process::ExitCode;

use contest::Row;

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let mut status = ExitCode::SUCCESS;
    let contests = workloads::all(scratch.path()).into_iter();
    let mut rows = Vec::from_iter(
        contests
            .map(Row::from)
            .chain(lsp::rows())
            .chain(prover::rows())
            .chain(redex::rows())
            .chain(web::rows()),
    );
    if !words.is_empty() {
        rows.retain(|row| words.iter().any(|word| row.name.contains(word)));
    }
    if rows.is_empty() {
        eprintln!(
            "No row has any of {words:?} in its name. Some rows need `TWELF_DIR` or `TREIZE_SUITES`."
        );
        return ExitCode::FAILURE;
    }
    for row in rows {
        let line = (row.run)().unwrap_or_else(|error| {
            status = ExitCode::FAILURE;
            error
        });
        println!("{:<24} {line}", row.name);
    }
    status
}
