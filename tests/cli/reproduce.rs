//! `treize reproduce`.

use std::path::Path;
use std::{fs, io};

use snapbox::file;
use treize_engine::{Engine, Files};
use treize_loop::reproduce::{Event, Part, reproduce};

use crate::{root, treize};

/// The project's files, but the machine shows one too many, and no query gives that away.
struct Miscounting;

impl Files for Miscounting {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path.ends_with("values.elf") {
            return Ok(Vec::new());
        }
        let text = fs::read_to_string(root().join(path))?;
        let wrong = text.replace(
            "visible (v-number N) (v-number N)",
            "visible (v-number N) (v-number (s N))",
        );
        Ok(wrong.into_bytes())
    }
}

#[test]
fn a_wrong_value_is_reported_as_it_was_computed() {
    let (mut values, mut is_proving) = (Vec::new(), false);
    let mut listener = |event| match event {
        Event::Computed { run, .. } => values.extend(run.map(|run| run.value)),
        // The proofs of soundness rightly fail for such a machine.
        Event::Part(part) => is_proving = part == Part::Theorems,
        Event::Diagnostic(problem) => assert!(is_proving, "{problem}"),
        _ => {}
    };
    let outcome = reproduce(&Engine::default(), &Miscounting, &mut listener);
    assert_eq!(outcome, Ok(false));
    assert_eq!(values, [6, 122, 102, 1122]);
}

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

#[test]
fn it_shows_the_encodings_on_request() {
    treize(&["reproduce", "--lf"])
        .assert()
        .code(0)
        .stderr_eq("")
        .stdout_eq(file!["reproduce-lf.txt"]);
}

/// The project's files, but nothing claims that the theorem about Figure 2 is total.
struct Unclaimed;

impl Files for Unclaimed {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let text = fs::read_to_string(root().join(path))?;
        let unclaimed = text.replace("%total {} (figure2-returns-five _ _).", "");
        Ok(unclaimed.into_bytes())
    }
}

#[test]
fn a_theorem_that_is_only_stated_is_not_proved() {
    let (mut stated, mut unproved) = ("", Vec::new());
    let mut listener = |event| match event {
        Event::Stated { theorem, .. } => stated = theorem.family,
        Event::Total { is_proved: false } => unproved.push(stated),
        _ => {}
    };
    let outcome = reproduce(&Engine::default(), &Unclaimed, &mut listener);
    assert_eq!(outcome, Ok(false));
    assert_eq!(unproved, ["figure2-returns-five"]);
}
