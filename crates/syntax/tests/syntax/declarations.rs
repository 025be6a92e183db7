use crate::show::{check, file, is_complete, phrase, results, slice};

#[test]
fn constants_and_definitions() {
    check(
        file,
        &[
            ("a:type.b : a.", "a : type | b : a"),
            ("+ : a. X : a.", "+ : a | X : a"),
            ("c : a = m. _ = m.", "Plain c : a = m | Plain _ = m"),
            (
                "%abbrev c = m. %clause _ : a = m.",
                "Abbreviation c = m | Clause _ : a = m",
            ),
            ("%abbrev c : a. %clause d : a.", "c : a | d : a"),
        ],
    );
}

#[test]
fn directives() {
    check(
        file,
        &[
            ("%infix right 9999 +.", "Infix(Right, 9999) +"),
            ("%prefix 0 -. %postfix 007 !.", "Prefix(0) - | Postfix(7) !"),
            (
                "%name a X. %name a _X x.",
                "name a (X) () | name a (_X) (x)",
            ),
            (
                "%name a (X Y) (x y). %name a () ().",
                "name a (X Y) (x y) | name a () ()",
            ),
            ("%query 1 * D : p X.", "query Some(1) None D : (p X)"),
            ("%query * 0 P X.", "query None Some(0) _ : (P X)"),
            ("%solve _ : p.", "solve [] _ : p"),
            (
                "%define a = X %define _ : t = Y %solve d : p.",
                "solve [a = X; _ : t = Y] d : p",
            ),
            (
                "%deterministic p +. %deterministic.",
                "deterministic (p +) | deterministic ()",
            ),
        ],
    );
}

#[test]
fn comments() {
    check(
        file,
        &[
            ("% x\n%%x\n%\na : %{ %{ . }% } % }% b. % last", "a : b"),
            ("a : b.%", "a : b"),
            ("% %{\na : b.", "a : b"),
            ("a\t:\x0C\x0Bb.\r\n", "a : b"),
        ],
    );
}

#[test]
fn the_input_stops_at_percent_period() {
    check(
        file,
        &[
            ("a : b. %. ) \"", "a : b"),
            ("a : b. % even 100%.\nc : d.", "a : b"),
            ("a : b. \x04 c : d.", "a : b"),
        ],
    );
}

#[test]
fn a_declaration_spans_its_period() {
    let text = " % c\n %abbrev a = b . c : d.";
    let spans: Vec<_> = results(text)
        .map(|it| slice(text, it.unwrap().span))
        .collect();
    assert_eq!(spans, ["%abbrev a = b .", "c : d."]);
}

#[test]
fn phrases() {
    check(
        phrase,
        &[
            ("p X.", "goal _ : (p X)"),
            ("{x} p x.", "goal _ : ({x:_} (p x))"),
            ("D : p.", "goal D : p"),
            ("_ : p.", "goal _ : p"),
            ("c : p.", "c : p"),
            ("X = m.", "Plain X = m"),
            ("X : a = m.", "Plain X : a = m"),
            ("_ : a = m.", "Plain _ : a = m"),
            ("%query 1 1 p.", "query Some(1) Some(1) _ : p"),
        ],
    );
}

#[test]
fn completeness() {
    for text in ["", "% c", "a : b.", ") . % c", "a %.", "a. %{ }%", "\"a."] {
        assert!(is_complete(text), "{text:?}");
    }
    for text in ["a", "a. b", "a. %{ .", "a % .", "a \".\"", "a.b"] {
        assert!(!is_complete(text), "{text:?}");
    }
}
