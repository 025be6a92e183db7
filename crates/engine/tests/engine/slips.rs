//! One slip gives one error, and its repair mends the text.

use treize_engine::{Diagnostic, Engine, Event};
use treize_syntax::{TokenKind, tokens};

const PROOFS: &str = concat!(
    include_str!("../../../../tests/files/newcomer/stlc.elf"),
    include_str!("../../../../tests/files/newcomer/pres.elf"),
    include_str!("../../../../tests/files/newcomer/prog.elf"),
);

const OPERATORS: &str = "
nat : type.  z : nat.  s : nat -> nat.
+ : nat -> nat -> nat.  %infix left 5 +.
one : nat = s z.
two = s one.
is : nat -> type.
%mode +{N:nat} is N.
is/z : is z.
is/s : is N -> is (s N).
is/+ : is (M + N).
%block b : block {x:nat} {d:is x}.
%worlds (b) (is _).
%total N (is N).
%query 1 1 is (z + z).
";

/// Loads `text` as a file, where a theorem that fails is assumed.
fn errors(text: &str) -> Vec<Diagnostic> {
    let (files, mut errors) = (crate::Memory::default(), Vec::new());
    files.write("a.elf", text);
    Engine::default().load_from(&files, "a.elf", |event| {
        if let Event::Diagnostic(error) = event {
            errors.push(error);
        }
    });
    errors
}

#[track_caller]
fn only_error(text: &str) -> Diagnostic {
    let mut errors = errors(text);
    let messages = Vec::from_iter(errors.iter().map(|error| error.render(false)));
    assert_eq!(errors.len(), 1, "{}", messages.join("\n"));
    errors.remove(0)
}

/// `text` after the repair of its only error.
#[track_caller]
fn repaired(text: &str) -> String {
    let error = only_error(text);
    let repair = error.repair();
    let repair = repair.unwrap_or_else(|| panic!("{}", error.render(false)));
    let mut lines = Vec::from_iter(text.split('\n').map(|line| Vec::from_iter(line.chars())));
    for edit in repair.edits.iter().rev() {
        let (start, end) = (edit.span.start, edit.span.end);
        let columns = start.column as usize - 1..end.column as usize - 1;
        lines[start.line as usize - 1].splice(columns, edit.text.chars());
    }
    Vec::from_iter(lines.iter().map(String::from_iter)).join("\n")
}

/// Each token of this kind in each text, with what comes before it and after.
fn each(kind: TokenKind) -> impl Iterator<Item = [&'static str; 3]> {
    [PROOFS, OPERATORS].into_iter().flat_map(move |text| {
        let found = tokens(text).filter(move |token| token.kind == kind);
        found.map(|token| {
            let range = token.span.range();
            [
                &text[..range.start],
                &text[range.clone()],
                &text[range.end..],
            ]
        })
    })
}

#[test]
fn each_deleted_period_is_put_back() {
    assert_eq!([errors(PROOFS), errors(OPERATORS)], [[], []]);
    for [before, _, after] in each(TokenKind::Period) {
        assert_eq!(
            repaired(&[before, after].concat()),
            [before, ".", after].concat()
        );
    }
}

#[test]
fn each_misspelt_directive_is_put_right() {
    for [before, word, after] in each(TokenKind::Directive) {
        for slip in [&format!("{word}z"), &word[1..]] {
            let mended = repaired(&[before, slip, after].concat());
            assert_eq!(mended, [before, word, after].concat());
        }
    }
}

#[test]
fn each_broken_directive_gives_one_error() {
    for [before, word, after] in each(TokenKind::Directive) {
        let (body, after) = after.split_at(after.find('.').unwrap());
        only_error(&[before, word, body, " ]", after].concat());
        if let Some((start, end)) = body.rsplit_once(" (") {
            only_error(&[before, word, start, " (x", end, after].concat());
        } else if word == "%mode" {
            only_error(&[before, word, body, " +Extra", after].concat());
            only_error(&[before, word, " x", body.trim_start(), after].concat());
        }
    }
}

#[test]
fn a_rule_that_cannot_be_read_is_not_missed_by_its_theorem() {
    for [before, _, after] in each(TokenKind::Period).step_by(3) {
        only_error(&[before, " (.", after].concat());
    }
}

#[test]
fn what_was_meant_to_be_ignored_becomes_so() {
    for slip in [
        "-- Typing",
        "--Typing. See (1): below.",
        "-- One.\n-- Two\n\n-----",
        "// Typing",
        "# Typing",
        ";; Typing",
        "/* One.\n   Two : three. */",
        "(* Typing *)",
        "{- Typing -}",
        "%Typing",
        "%(1) Typing",
        "\u{A0}",
        "\u{200B} \u{A0}\n\u{3000}",
        "bit\u{A0}:\u{A0}type. on : bit.",
    ] {
        for next in ["is :", "%block"] {
            let text = OPERATORS.replacen(next, &format!("{slip}\n{next}"), 1);
            assert_eq!(errors(&repaired(&text)), [], "{slip}");
        }
    }
}

#[test]
fn a_second_slip_is_not_hidden() {
    let text = "-- Types\na : type.\nb : a\nc : a.\nd : e.\nf : a\ng : a -> b.";
    let lines = errors(text).into_iter();
    let lines = lines.map(|error| error.location().unwrap().start.line);
    assert_eq!(Vec::from_iter(lines), [1, 3, 5, 6]);
}

#[test]
fn what_only_looks_like_a_slip_is_accepted() {
    let text = "a : type. -- : a. # : a -> a. \u{A0} : a.\nb = #\n-- : a.";
    assert_eq!(errors(text), []);
}
