//! `treize lsp`, driven through the protocol.

mod client;
mod edits;
mod protocol;
mod requests;
mod searches;
mod workspace;

use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;

const NUMBERS: &str = "% The *natural* numbers.\nnat : type.\nz : nat.\ns : nat -> nat.\n";

/// A folder with these files, whose path needs escapes in a URI.
fn folder<const N: usize>(files: [(&str, &str); N]) -> (TempDir, [PathBuf; N]) {
    let folder = TempDir::with_prefix("é and # ").unwrap();
    let paths = files.map(|(name, text)| {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        path
    });
    (folder, paths)
}

fn range(line: usize, start: usize, end: usize) -> Value {
    json!({
        "start": { "line": line, "character": start },
        "end": { "line": line, "character": end },
    })
}
