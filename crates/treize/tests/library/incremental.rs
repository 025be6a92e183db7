//! Loading again from the first change gives what loading afresh gives.

use std::fs;

use proptest::prelude::*;
use treize::internal::Incremental;
use treize::{Event, Session};

use crate::seeded;

const LINES: &[&str] = &[
    "a : type.\n",
    "b : a.\n",
    "c : a -> type.\n",
    "%prefix 3 c.\n",
    "d = c b.\n",
    "%query * 1 a.\n",
    "e : a.",
    "x\n",
    "%{ ",
    " }%\n",
    "%trustme %freeze a.\n",
    "%.\n",
    "% 50%. \n",
    "t : type. %mode t. t/i : t. %worlds () (t). %total {} (t).\n",
];

fn text() -> impl Strategy<Value = Vec<&'static str>> {
    prop::collection::vec(
        prop_oneof![6 => prop::sample::select(&LINES[..6]), 1 => prop::sample::select(LINES)],
        0..5,
    )
}

fn session() -> Session {
    let mut session = Session::new();
    session.options_mut().allow_unsafe = true;
    session
}

fn note(told: &mut Vec<String>, event: Event) {
    if let Event::Diagnostic(it) | Event::Trusted(it) | Event::Warning(it) = event {
        told.push(it.to_string());
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_series_of_edits(edits in prop::collection::vec((0..2_usize, 0..6_usize, text()), 1..8)) {
        let folder = tempfile::tempdir().unwrap();
        let paths = [folder.path().join("sources.cfg")];
        fs::write(&paths[0], "0.elf\n1.elf\n").unwrap();
        let mut files = [LINES[..3].to_vec(), Vec::new()];
        let (mut kept, mut loaded) = (session(), Incremental::default());
        for (file, same, lines) in edits {
            files[file].truncate(same);
            files[file].extend(lines);
            for (number, lines) in files.iter().enumerate() {
                fs::write(folder.path().join(format!("{number}.elf")), lines.concat()).unwrap();
            }
            let (mut fresh, mut expected, mut found) = (session(), Vec::new(), Vec::new());
            let summary = fresh.load(&paths[0], |event| note(&mut expected, event));
            prop_assert_eq!(loaded.load(&mut kept, &paths, &mut |event| note(&mut found, event)), summary);
            prop_assert_eq!(found, expected);
            prop_assert!(kept.constants().eq(fresh.constants()) && !loaded.has_changed(&paths));
        }
    }
}

#[test]
fn what_comes_before_an_edit_is_not_checked_again() {
    let folder = tempfile::tempdir().unwrap();
    let paths = [folder.path().join("a.elf")];
    let (mut session, mut loaded, mut declared) = (session(), Incremental::default(), Vec::new());
    session.options_mut().echo = true;
    for text in ["a : type. b : a. c : a.", "a : type. b : a. d : a."] {
        fs::write(&paths[0], text).unwrap();
        assert!(loaded.has_changed(&paths));
        loaded.load(&mut session, &paths, &mut |event| {
            if let Event::Declared(text) = event {
                declared.push(text);
            }
        });
    }
    assert_eq!(declared, ["a : type.", "b : a.", "c : a.", "d : a."]);
}
