//! Nothing passes unread: the warnings, and the count of theorems.

use std::fs;
use std::path::Path;

use tempfile::{TempDir, tempdir};
use treize::{DiagnosticKind, Event, Session};

use crate::NAT;

/// A listener that keeps each warning, as its place and its message.
fn keep(warnings: &mut Vec<String>) -> impl FnMut(Event) {
    |event| {
        if let Event::Warning(warning) = event {
            assert_eq!(warning.kind(), DiagnosticKind::Warning);
            let place = warning.location().map_or(String::new(), |place| {
                format!("{}.{} ", place.start.line, place.start.column)
            });
            warnings.push(place + warning.message());
        }
    }
}

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// The warnings about `path`, which must be accepted.
fn load(session: &mut Session, path: impl AsRef<Path>) -> Vec<String> {
    let mut warnings = Vec::new();
    assert!(session.load(path, keep(&mut warnings)).is_ok());
    warnings
}

#[test]
fn an_end_of_file_that_may_be_an_accident() {
    for (text, places) in [
        ("a : type.\n% 50%. More\nb.", &["2.5"][..]),
        ("a : type. %.\nb.", &["1.11"]),
        ("%%.\nb.", &["1.2"]),
        ("% %.\r\nb.", &["1.3"]),
        ("%... and so on\nb.", &["1.1"]),
        ("a : type.\n\u{4}\nb.", &["2.1"]),
        ("a : type.\n%.\nb.", &[]),
        ("a : type.\r\n  %. \r\nb.", &[]),
        ("%. % drafts follow\nb.", &[]),
        ("a : type.\n%.", &[]),
        ("a : type.\u{4}\n", &[]),
    ] {
        let mut warnings = Vec::new();
        let summary = Session::new().load_text("test", text, keep(&mut warnings));
        let found = warnings.iter().filter_map(|text| text.split(' ').next());
        assert_eq!(Vec::from_iter(found), places, "{text:?}");
        assert!(summary.is_ok(), "{text:?}");
    }
}

#[test]
fn an_end_of_file_is_reported_once_beside_errors() {
    for (text, count) in [
        ("a : % 50%. b", 0),
        ("%{ 50%. }%", 0),
        ("a : ) % 50%. b", 1),
    ] {
        let mut warnings = Vec::new();
        let summary = Session::new().load_text("test", text, keep(&mut warnings));
        assert_eq!((summary.errors, warnings.len()), (1, count), "{text:?}");
    }
}

#[test]
fn the_rest_of_a_line_of_a_configuration() {
    let folder = folder(&[
        ("a.elf", "a : type."),
        ("b c.elf", "b : type."),
        ("inner.cfg", "\na.elf\tx y % z\r\n"),
        (
            "sources.cfg",
            "% a b\na.elf % c\na.elf  \r\nb c.elf\ninner.cfg é\n",
        ),
    ]);
    assert_eq!(
        load(&mut Session::new(), &folder),
        [
            "5.11 the rest of this line, `é`, is ignored",
            "2.7 the rest of this line, `x y`, is ignored",
        ]
    );
}

#[test]
fn a_file_whose_constants_are_declared_afresh() {
    let folder = folder(&[
        ("a.elf", "a : type."),
        ("asks.elf", "%query 0 * a."),
        ("sources.cfg", "a.elf\nasks.elf\n./a.elf\n"),
    ]);
    let mut session = Session::new();
    let empty = session.checkpoint();
    assert_eq!(load(&mut session, &folder), [""; 0]);
    let again = load(&mut session, &folder);
    assert!(matches!(&again[..], [only] if only.contains("a.elf` is loaded twice")));

    fs::create_dir(folder.path().join("detour")).unwrap();
    let detour = folder.path().join("detour/../a.elf");
    assert_eq!(load(&mut session, detour).len(), 1);
    session.restore(&empty);
    assert_eq!(load(&mut session, &folder), [""; 0]);
    session.reset();
    assert_eq!(load(&mut session, &folder), [""; 0]);
}

#[test]
fn only_a_total_that_was_checked_and_holds_is_a_theorem() {
    let stated = "%mode plus +M +N -K.  %worlds () (plus _ _ _).";
    let user = "use : nat -> nat -> type.  %mode use +M -K.  use/i : use M K <- plus M M K.
        %worlds () (use _ _).  %total {} (use _ _).";
    for (claims, theorems) in [
        ("%total M (plus M _ _).", 1),
        ("%terminates M (plus M _ _).", 0),
        ("%total N (plus _ N _).", 0),
        ("%trustme %total M (plus M _ _).", 0),
        (&format!("%total M (plus M _ _).  {user}"), 2),
        (&format!("%total N (plus _ N _).  {user}"), 0),
        (&format!("%trustme %total M (plus M _ _).  {user}"), 1),
    ] {
        let folder = folder(&[("plus.elf", &format!("{NAT} {stated} {claims}"))]);
        let mut session = Session::new();
        session.options_mut().allow_unsafe = true;
        let summary = session.load(folder.path().join("plus.elf"), drop);
        assert_eq!(summary.theorems, theorems, "{claims}");
    }
}
