//! A missing case is printed as a clause head that can be pasted into the file.

use crate::load;

/// The heads that the errors in `text` ask for.
fn missing(text: &str) -> Vec<String> {
    let (_, errors) = load(text, false);
    let lines = errors.iter().flat_map(|error| error.lines());
    let heads = lines.filter_map(|line| line.trim().strip_prefix("- : "));
    heads.map(|head| format!("- : {head}\n")).collect()
}

/// Checks that `claims` fail after `rules`, and hold once the missing cases are pasted between.
fn paste(rules: &str, claims: &str) {
    let heads = missing(&format!("{rules} {claims}")).concat();
    assert_ne!(heads, "");
    let (_, errors) = load(&format!("{rules} {heads} {claims}"), false);
    assert_eq!(errors, [""; 0], "after pasting {heads}");
}

#[test]
fn first_order() {
    paste(
        "p : nat -> nat -> type.  %mode p +M +N.  p/i : p (s z) (s N).",
        "%worlds () (p _ _).  %total {} (p _ _).",
    );
}

#[test]
fn with_implicit_arguments() {
    paste(
        "p : plus M N K -> type.  %mode p +D.  p/i : p (plus/s plus/z).",
        "%worlds () (p _).  %total {} (p _).",
    );
}

#[test]
fn where_only_an_implicit_argument_was_split() {
    paste(
        "p : eq M N -> type.  %mode p +E.  p/i : p (E : eq z N).",
        "%worlds () (p _).  %total {} (p _).",
    );
}

#[test]
fn under_a_binder() {
    paste(
        "tm : type.  lam : (tm -> tm) -> tm.  app : tm -> tm -> tm.
         p : tm -> type.  %mode p +M.  p/i : p (lam [x] x).",
        "%worlds () (p _).  %total {} (p _).",
    );
}

#[test]
fn with_operators() {
    paste(
        "sum : type.  0 : sum.  + : sum -> sum -> sum.  %infix left 5 +.
         p : sum -> type.  %mode p +A.  p/i : p (A + (0 + B)).",
        "%worlds () (p _).  %total {} (p _).",
    );
}
