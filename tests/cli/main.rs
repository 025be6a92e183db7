//! End-to-end tests of the `treize` program, in one binary to keep linking short.
//!
//! `SNAPSHOTS=overwrite cargo test` updates the expected output.

mod annotate;
mod cases;
mod certificates;
mod check;
mod claim_errors;
mod conjectures;
mod documents;
mod editor;
mod explanations;
mod generator;
mod holes;
mod html;
mod installed;
mod limits;
mod listings;
mod lsp;
mod metatheory;
mod pictures;
mod piped;
mod preservation;
mod programs;
mod prompt;
mod proofs;
mod proving;
mod query;
mod redex;
mod refute;
mod reproduce;
mod rules;
mod run;
mod saved;
mod server;
mod slips;
mod soundness;
#[cfg(unix)]
mod terminal;
mod totality;
mod trust;
mod type_errors;
mod usage;
mod verdicts;
mod warnings;
mod watch;
mod writing;

use std::path::Path;
use std::process;

use snapbox::cmd::Command;

/// The program, in the folder of the files that the tests load.
fn program(arguments: &[&str]) -> process::Command {
    let mut command = process::Command::new(env!("CARGO_BIN_EXE_treize"));
    command
        .args(arguments)
        .current_dir(root().join("tests/files"));
    command
}

fn treize(arguments: &[&str]) -> Command {
    program(arguments).into()
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}
