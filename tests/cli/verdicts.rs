//! The files of `tests/files/verdicts/`. The first line of each expects a verdict, and the second
//! says why.

use std::fmt::Write;
use std::fs;

use snapbox::{Data, assert_data_eq};

use crate::{root, treize};

/// Checks each file's verdict. `reasons.txt` has the first error of each that is rejected, so that
/// none comes to be rejected for a slip in it.
fn check_folder(name: &str) {
    let folder = root().join("tests/files/verdicts").join(name);
    let entries = fs::read_dir(&folder).unwrap();
    let mut files = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    files.retain(|file| file.extension().is_some_and(|extension| extension == "elf"));
    files.sort();
    assert!(!files.is_empty(), "{name} has no file");
    let mut reasons = String::new();
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        let name = file.file_name().unwrap().to_str().unwrap();
        let mut command = treize(&["check", "--quiet", name]).current_dir(&folder);
        if text.contains("\n%trustme") || text.contains("\n%thaw") {
            command = command.arg("--unsafe");
        }
        let output = command.output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        if text.starts_with("% expect: accept") {
            assert_eq!(output.status.code(), Some(0), "{name}: {errors}");
        } else {
            assert!(text.starts_with("% expect: reject"), "{name}");
            assert_eq!(output.status.code(), Some(1), "{name}: {errors}");
            writeln!(reasons, "{name}: {}", errors.lines().next().unwrap()).unwrap();
        }
    }
    assert_data_eq!(reasons, Data::read_from(&folder.join("reasons.txt"), None));
}

#[test]
fn false_theorems_are_rejected() {
    check_folder("false-theorems");
}

#[test]
fn real_proofs_are_accepted_and_their_controls_are_not() {
    check_folder("real-proofs");
}

#[test]
fn the_corners_of_the_language_get_twelfs_verdicts() {
    check_folder("twelf");
}
