//! What an editor is told of `.loop` files.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use treize_analysis::{Class, Programs};
use treize_engine::{Files, Options, System as OperatingSystem};
use treize_loop::rules::{RuleSet, Rules};
use treize_loop::syntax::System;

const MAIN: &str = "main.loop";

const ADDITION: &str = "\
cst add = proc forall n forall m [x:nat(n), y:nat(m)] out [z:nat(add(n,m))] {
  z := y :> {i/nat(i)}[add(0,m) = m];
  for c:nat(l) := 0 until x {
    inc(z);
    z := z :> {i/nat(i)}[add(succ(l),m) = succ(add(l,m))];
  }[z:nat(add(l,m))];
};
";

/// The files of this repository.
struct Repository;

impl Files for Repository {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(root().join(path))
    }
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn example(name: &str) -> String {
    fs::read_to_string(root().join("queries/programs").join(name)).unwrap()
}

/// The one file [`MAIN`].
struct Buffer<'a>(&'a str);

impl Files for Buffer<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path == MAIN {
            Ok(self.0.into())
        } else {
            Err(io::ErrorKind::NotFound.into())
        }
    }
}

fn programs() -> Programs {
    let host = Arc::new(OperatingSystem::default());
    Programs::new(host, Options::default(), &Repository)
}

fn errors(programs: &mut Programs, text: &str) -> Vec<String> {
    let errors = programs.check(MAIN.as_ref(), &Buffer(text));
    errors.iter().map(|error| error.render(false)).collect()
}

fn hover_at(programs: &mut Programs, text: &str, offset: usize) -> Option<String> {
    let hover = programs.hover(MAIN.as_ref(), &Buffer(text), offset as u32);
    hover.map(|hover| hover.code)
}

/// The hover at the `$` of `place`, which without it is a part of `text`.
fn hover(programs: &mut Programs, text: &str, place: &str) -> Option<String> {
    let offset = text.find(&place.replace('$', "")).unwrap() + place.find('$').unwrap();
    hover_at(programs, text, offset)
}

#[test]
fn a_check_leaves_nothing_behind() {
    let programs = &mut programs();
    let wrong = ADDITION.replace("inc(z)", "inc(w)");
    let first = errors(programs, &wrong);
    assert!(first[0].contains("--> main.loop:4:9"), "{first:?}");
    assert_eq!(errors(programs, ADDITION), [""; 0]);
    assert_eq!(errors(programs, &wrong), first);
    assert_eq!(errors(programs, "cst twice = add;").len(), 1);
    assert!(errors(programs, "cst x = ")[0].contains("the end of the file"));
    let missing = programs.check("other.loop".as_ref(), &Buffer(""));
    assert!(missing[0].message().starts_with("cannot read `other.loop`"));
}

#[test]
fn the_caller_chooses_the_rules_and_the_system() {
    let programs = &mut programs();
    let simple = example("simple/add.loop");
    assert_eq!(errors(programs, &simple), [""; 0]);
    programs.set_system(Some(System::Dependent));
    assert_eq!(errors(programs, &simple).len(), 1);
    programs.set_system(None);

    let hiding = example("simple/17-cst-hides.loop");
    let repaired = errors(programs, &hiding);
    programs.set_rules(RuleSet::Builtin(Rules::Report));
    assert_ne!(errors(programs, &hiding), repaired);

    programs.set_rules(RuleSet::Path(root().join("signatures/names.elf")));
    let error = &programs.check(MAIN.as_ref(), &Buffer(ADDITION))[0];
    assert!(error.message().starts_with("these rules do not declare"));
    assert_eq!(error.location(), None);
}

#[test]
fn a_variable_has_the_type_of_its_point() {
    let programs = &mut programs();
    for (place, expected) in [
        ("[$x:nat", "cst x : nat(n)"),
        ("z := $y", "cst y : nat(m)"),
        ("for $c", "cst c : nat(l)"),
        ("z := $z", "var z : nat(succ(add(l,m)))"),
        (
            "$z := y",
            "var z : top  // before\nvar z : nat(add(0,m))  // after",
        ),
        (
            "$inc(z)",
            "cst x : nat(n)\ncst y : nat(m)\ncst c : nat(l)\nvar z : nat(add(l,m))",
        ),
        (
            "];$\n};",
            "cst x : nat(n)\ncst y : nat(m)\nvar z : nat(add(n,m))",
        ),
        (
            "cst $add",
            "cst add : proc forall n forall m ([nat(n), nat(m)] out [nat(add(n,m))])",
        ),
    ] {
        assert_eq!(hover(programs, ADDITION, place).unwrap(), expected);
    }
    assert_eq!(hover_at(programs, ADDITION, 9_999), None);

    let simple = example("simple/add.loop");
    let expected = "var z : top  // before\nvar z : nat  // after";
    assert_eq!(hover(programs, &simple, "$z := y").unwrap(), expected);
}

#[test]
fn an_inner_name_hides_an_outer_one() {
    let programs = &mut programs();
    let text = "cst a = 1; cst b = a;
        cst p = proc [] out [z:nat(2)] { z := a; cst a = 3; cst a = 2; z := a ; };";
    assert_eq!(hover(programs, text, "b = $a").unwrap(), "cst a : nat(1)");
    assert_eq!(hover(programs, text, ":= $a;").unwrap(), "cst a : nat(1)");
    assert_eq!(hover(programs, text, ":= $a ;").unwrap(), "cst a : nat(2)");
    let all = hover(programs, text, "a ;$ }").unwrap();
    assert_eq!(all, "cst a : nat(2)\nvar z : nat(2)");
}

#[test]
fn hover_works_up_to_the_error() {
    let programs = &mut programs();
    let text = &ADDITION.replace("\n};", "\n  z := w; dec(z);\n};");
    let inner = hover(programs, text, "z := $z").unwrap();
    assert_eq!(inner, "var z : nat(succ(add(l,m)))");
    let faulty = hover(programs, text, "$z := w").unwrap();
    assert_eq!(faulty, "var z : nat(add(n,m))  // before");
    assert_eq!(hover(programs, text, ":= $w"), None);
    assert_eq!(hover(programs, text, "dec($z)"), None);
}

#[test]
fn an_error_at_the_end_changes_no_hover_before_it() {
    let programs = &mut programs();
    let jumps = fs::read_to_string(root().join("docs/jumps.loop")).unwrap();
    for text in [ADDITION, &jumps, &example("simple/add.loop")] {
        let end = text.rfind('}').unwrap();
        let broken = format!("{} inc(nothing); }};", &text[..end]);
        assert_eq!(errors(programs, &broken).len(), 1);
        let body = text.find('{').unwrap();
        for (offset, _) in text[..end].match_indices([';', '?']) {
            if offset > body {
                let whole = hover_at(programs, text, offset);
                assert!(whole.is_some(), "{}", &text[..offset]);
                assert_eq!(hover_at(programs, &broken, offset), whole);
            }
        }
    }
}

#[test]
fn annotating_only_adds_what_is_lacking() {
    let programs = &mut programs();
    let mut annotate = |text: &str| programs.annotate(MAIN.as_ref(), &Buffer(text));
    assert_eq!(annotate(ADDITION), Ok(Vec::new()));

    let mut text = format!("// ∀ é\n{}", example("unannotated/figure1.loop"));
    let edits = annotate(&text).unwrap();
    assert_eq!(edits.len(), 2);
    for edit in edits.iter().rev() {
        assert!(edit.span.range().is_empty() && edit.text.contains(":>"));
        text.replace_range(edit.span.range(), &edit.text);
    }
    assert_eq!(annotate(&text), Ok(Vec::new()));

    let error = annotate("cst p = proc [] out [z:nat(1)] { z := 2; };").unwrap_err();
    assert!(error.render(false).contains("--> main.loop:1:"));
}

#[test]
fn words_are_classed_in_any_text() {
    let text = "cst out = proc ∀n [x:nat(succ(n))] # { inc(in); 7 // é\r\n\"";
    let tokens = Programs::tokens(text);
    let classed = |token: &treize_analysis::Token| (&text[token.span.range()], token.class);
    let expected = [
        ("cst", Class::Keyword),
        ("out", Class::Variable),
        ("=", Class::Operator),
        ("proc", Class::Keyword),
        ("∀", Class::Keyword),
        ("n", Class::Bound),
        ("x", Class::Variable),
        ("nat", Class::Family),
        ("succ", Class::Constant),
        ("n", Class::Bound),
        ("inc", Class::Keyword),
        ("in", Class::Variable),
        ("7", Class::Literal),
        ("// é", Class::Comment),
    ];
    assert_eq!(Vec::from_iter(tokens.iter().map(classed)), expected);
    let bindings = tokens.iter().filter(|token| token.is_binding);
    let bound = Vec::from_iter(bindings.map(|token| classed(token).0));
    assert_eq!(bound, ["out", "n", "x"]);
}
