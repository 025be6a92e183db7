use crate::show::{check, file, first_error};

#[test]
fn one_slip_gives_one_error() {
    for (slip, error) in [
        ("a : (b.", "<(> this `(` is never closed"),
        ("a : b ->.", "<.> expected a term after `->`, found `.`"),
        ("a b.", "<b> expected `:` or `=` after `a`, found `b`"),
        (".", "<.> expected a declaration, found `.`"),
        ("_ : b.", "<_> a constant needs a name"),
        (
            "a : b.c.",
            "<.> a period between two names does not end a declaration",
        ),
        ("a : \"b.", "<\"> this string is not closed on its line"),
        ("a : (b \0).", "<\0> illegal control character U+0000"),
        (
            "a : b %(.",
            "<%> `%` starts neither a comment nor a directive here",
        ),
        (
            "%infix up 1 a.",
            "<up> expected `left`, `right` or `none`, found `up`",
        ),
        ("%prefix +1 a.", "<+1> expected a precedence, found `+1`"),
        (
            "%prefix 10000 a.",
            "<10000> `10000` is out of range: the most allowed is 9999",
        ),
        (
            "%name a (X y).",
            "<y> expected an uppercase name, found `y`",
        ),
        (
            "%query 1 p X.",
            "<p> expected the number of solutions to try for, or `*`, found `p`",
        ),
        (
            "%define a = X.",
            "<.> expected `%define` or `%solve`, found `.`",
        ),
        (
            "%prove X (p X).",
            "<X> expected a bound on the depth of the search, found `X`",
        ),
        (
            "%sig s = { a : type. b : {x} a. }.",
            "<%sig> `%sig` is not supported",
        ),
        ("%qeury 1 1 p.", "<%qeury> unknown directive `%qeury`"),
    ] {
        assert_eq!(
            file(&format!("x : y. {slip}\nz : y.")),
            format!("x : y | {error} | z : y")
        );
    }
}

#[test]
fn an_open_comment_is_blamed_at_its_start() {
    assert_eq!(first_error("a : b. %{ %{ }% c : d.").problem.span.start, 7);
    check(
        file,
        &[
            ("%{ a : b.", "<%{> this comment is never closed"),
            (
                "%{ %. }% a : b.",
                "<%{> this comment is not closed before the input stops",
            ),
        ],
    );
}

#[test]
fn notes_guess_the_cause() {
    for (text, note) in [
        ("%qeury 1 1 p.", "did you mean `%query`?"),
        ("%keeptable p.", "did you mean `%keepTable`?"),
        ("%remark", "a line comment starts with `% ` or `%%`"),
        (
            "a=b.",
            "`=` needs spaces around it, or it is part of a name",
        ),
    ] {
        assert_eq!(first_error(text).problem.notes, [note], "{text:?}");
    }
}

#[test]
fn errors_tell_what_would_have_been_declared() {
    for (text, declares) in [
        ("a : (.", Some("a")),
        ("%abbrev a = .", Some("a")),
        ("%solve a : .", Some("a")),
        ("%remark\na : type.", None),
        ("%abbrve a = b.", Some("a")),
        ("%name a x.", None),
        ("%query 1 1 D : .", None),
    ] {
        assert_eq!(first_error(text).declares, declares, "{text:?}");
    }
}

#[test]
fn reading_goes_on_where_a_period_is_missing() {
    for (text, before) in [
        ("a = b\nc = d.", "a = b"),
        ("a : b -> c\nd : e ->.", "a : b -> c"),
        ("%name a X b : a.", "%name a X"),
        ("a : b %name a X.", "a : b"),
        ("%infix left 1 a % remark\nb : a.", "%infix left 1 a"),
        ("a : b\n", "a : b"),
    ] {
        let error = first_error(text);
        assert_eq!(&text[error.span.range()], before);
        let mended = error.problem.offered_repair().unwrap().apply(text);
        assert_eq!(mended, text.replacen(before, &format!("{before}."), 1));
    }
}

#[test]
fn a_declaration_of_several_lines_is_not_cut() {
    for text in [
        "%abbrev\na : b = (c.",
        "%query 1 *\nD : (p.",
        "a : {\nx : b} ->.",
        "a : p\n  x = (b.",
        "%define a = X\n%solve\nb : (p.",
        "%totality N (p N).",
    ] {
        let error = first_error(text);
        assert_eq!(&text[error.span.range()], text);
        assert_eq!(error.problem.offered_repair(), None, "{text:?}");
    }
}
