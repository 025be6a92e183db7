//! Times treize beside whichever peers are at hand: `cargo bench [-- WORD…]`.
//!
//! Elpi and SWI-Prolog take part if they are on the `PATH`, and Twelf if `TWELF_DIR` names a
//! checkout in which it is built. Words pick the groups or rows whose names hold one.

mod contest;
mod workloads;

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|it| !it.starts_with('-'))
        .collect();
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let mut status = ExitCode::SUCCESS;
    for contest in workloads::all(scratch.path()) {
        if words.is_empty() || words.iter().any(|word| contest.name.contains(word)) {
            let line = contest.run().unwrap_or_else(|error| {
                status = ExitCode::FAILURE;
                error
            });
            println!("{:<24} {line}", contest.name);
        }
    }
    status
}
