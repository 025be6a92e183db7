//! `treize reproduce`.

use snapbox::file;

use crate::treize;

#[test]
fn it_needs_no_files() {
    let empty = tempfile::tempdir().unwrap();
    treize(&["reproduce"])
        .current_dir(&empty)
        .assert()
        .code(0)
        .stderr_eq("")
        .stdout_eq(file!["reproduce.txt"]);
}
