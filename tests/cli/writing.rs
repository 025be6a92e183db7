//! What makes a `.loop` program short: the report's signs, abbreviations and includes.

use std::fs;

use snapbox::Data;

use crate::{root, treize};

/// The status and all the output of `treize ARGUMENTS`, in a folder that holds `files`.
fn among(files: &[(&str, &str)], arguments: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let command = treize(arguments).current_dir(folder.path());
    let output = command.stderr_to_stdout().output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    (output.status.code().unwrap(), text.replace('\\', "/"))
}

fn check(text: &str) -> (i32, String) {
    among(&[("p.loop", text)], &["loop", "check", "p.loop"])
}

/// What the rules are shown of `text`.
fn encoding(text: &str) -> String {
    let arguments = ["loop", "translate", "--lf", "p.loop"];
    let (status, output) = among(&[("p.loop", text)], &arguments);
    assert_eq!(status, 0, "{output}");
    output
}

fn assert_errors(outcomes: impl IntoIterator<Item = (i32, String)>, snapshot: &str) {
    let mut all = String::new();
    for (status, output) in outcomes {
        assert_eq!(status, 1, "{output}");
        all += &format!("{output}\n");
    }
    let path = root().join("tests/cli/programs").join(snapshot);
    snapbox::assert_data_eq!(all, Data::read_from(&path, None).raw());
}

#[test]
fn signs_mean_their_ascii() {
    let ascii = "cst p = proc forall n [x:top, k:~~bot] out exists u [z:top] {
        z := *; [n in exists u [z:top]] };";
    for signs in [
        "cst p = proc ∀n [x:⊤, k:∼∼⊥] out ∃u [z:⊤] { z := ★; [n ∈ ∃u [z:⊤]] };",
        "cst p = proc∀n[x:⟙, k:¬˜⟂] out∃u[z:⊤] { z ≔ ⋆; [n∊∃u[z:⊤]] };",
    ] {
        assert_eq!(encoding(signs), encoding(ascii));
    }
}

#[test]
fn abbreviations_mean_their_expansions() {
    for (definitions, short, long) in [
        (
            "type T(X, i) = ~(X, nat(i));",
            "T(T(top, n), 2)",
            "~(~(top, nat(n)), nat(2))",
        ),
        (
            "ind d(i) = add(i,i); ind two = d(1);",
            "d(two) = n",
            "add(add(1,1),add(1,1)) = n",
        ),
        ("ind first(i, j) = i;", "nat(first(n, 0))", "nat(n)"),
        // A binder hides an abbreviation, and a definition an earlier one.
        ("ind n = 1;", "nat(n)", "nat(n)"),
        (
            "type T = top; type U = T; type T = ~T;",
            "~(T, U)",
            "~(~top, top)",
        ),
        // A parameter does not capture what another abbreviation brings.
        ("type P = ~A; type Q(A) = ~(P, A);", "Q(top)", "~(~A, top)"),
        // Nor does a binder capture an argument, or a binder that was renamed.
        (
            "type T(i) = proc forall n forall n' ([i = n] out exists n [n = n']);",
            "T(n)",
            "proc forall n' forall n'' ([n = n'] out exists n' [n' = n''])",
        ),
        (
            "type T(X) = proc([] out exists n [X, nat(n)]);",
            "T(nat(n))",
            "proc([] out exists n' [nat(n), nat(n')])",
        ),
        (
            "type T(i) = proc forall m ([i = m] out []); type U(i) = proc forall m ([T(add(i,m))] out []);",
            "U(n)",
            "proc forall m ([proc forall m' ([add(n,m) = m'] out [])] out [])",
        ),
    ] {
        let program = |type_| format!("cst p = proc forall n [x:{type_}] out [] {{ }};");
        let abbreviated = format!("{definitions} {}", program(short));
        assert_eq!(encoding(&abbreviated), encoding(&program(long)), "{short}");
    }
}

#[test]
fn no_word_is_reserved() {
    let text = "cst type = 0; cst ind = type; cst if = proc [] out [] { };
        cst include = proc forall ind [type':type, x:nat(ind)] out [while:nat(0)] {
          if(;); while := type;
        };";
    let (status, output) = check(text);
    assert_eq!(status, 0, "{output}");
}

#[test]
fn faults_in_abbreviations_are_located() {
    let doubling = (1..40).map(|level| format!("type T{level} = ~(T{0}, T{0});\n", level - 1));
    let deepening = (1..20).map(|level| format!("ind f{level}(n) = f{0}(f{0}(n));\n", level - 1));
    let texts = [
        "type T(n) = nat(n);\ncst p = proc [x:T] out [] { };",
        "type T(n) = nat(n);\ncst p = proc [x:T(1, 2)] out [] { };",
        "ind f(i, j) = i;\ncst p = f(1) = 1;",
        "type T = top;\ntype U = T(0);",
        "type T(X) = ~X;\ntype U = T(0);",
        "type T(n) = nat(n);\ntype U = T(top);",
        "type T = nat(n);",
        "type T = ~T;",
        "ind f(n) = succ(f(n));",
        "type T = ~U;\ntype U = ~T;",
        "type T(x) = ~(x, nat(x));",
        "type T(x) = top;",
        "type T(x, x) = x;",
        "type nat = top;",
        "ind add(i, j) = i;",
        "ind two = 2;\ntype T = ~two;",
        "cst p = proc [x:Number(0)] out [] { };",
        "type T(n) = nat(n);\ncst p = proc [] out [z:T(1)] {\n  z := 0;\n};",
        &format!("type T0 = top;\n{}", String::from_iter(doubling)),
        &format!("ind f0(n) = succ(n);\n{}", String::from_iter(deepening)),
    ];
    assert_errors(texts.map(check), "abbreviations.txt");
}

#[test]
fn a_file_is_included_once_from_beside_its_includer() {
    let files = [
        (
            "p.loop",
            r#"include "lib/two.loop"; include "lib/../lib/one.loop"; include addition;
            include addition; include "empty.loop";
            cst p = proc [] out [z:nat(add(1,2))] { p_add{1}{2}(one, two; z); };"#,
        ),
        ("lib/one.loop", "include addition; cst one = 1;"),
        (
            "lib/two.loop",
            r#"include "one.loop"; cst two = 2; cst p_add = p_add;"#,
        ),
        ("empty.loop", ""),
    ];
    let outcome = |arguments: &[&str]| among(&files, arguments);
    let listed = "p : proc([] out [nat(add(1,2))])\n";
    assert_eq!(outcome(&["loop", "check", "p.loop"]), (0, listed.into()));
    assert_eq!(
        outcome(&["loop", "run", "p.loop", "p"]),
        (0, "z = 3\n".into())
    );
    let (_, lf) = outcome(&["loop", "translate", "--lf", "p.loop"]);
    let defined = lf.lines().filter_map(|line| line.split_once("@exp : "));
    let defined = Vec::from_iter(defined.map(|(stem, _)| stem));
    assert_eq!(defined, ["p_add", "one", "two", "p_add@2", "p"]);
}

#[test]
fn faults_in_includes_are_located() {
    let outcome = |(main, other)| {
        let files = [("p.loop", main), ("lib/q.loop", other)];
        among(&files, &["loop", "check", "p.loop"])
    };
    let main = "// é\ninclude \"lib/q.loop\";\ncst p = proc [] out [z:T] { z := 1; };";
    let cases = [
        ("include \"q.loop\";", ""),
        ("include \"lib\";", ""),
        ("include q;", ""),
        ("include lib/q.loop;", ""),
        ("include \"lib/q.loop;\n", ""),
        ("include \"p.loop\";", ""),
        ("cst p = 0;\ninclude addition;", ""),
        ("include shift;", ""),
        (main, "include \"../p.loop\";"),
        (main, "\ncst q = 0"),
        (main, "\ncst q = proc [] out [z:nat(0)] {\n  z := 1;\n};"),
        (main, "\n\n\ntype T = nat(0);"),
    ];
    assert_errors(cases.map(outcome), "includes.txt");
}

#[test]
fn a_program_of_either_system_has_the_error_that_is_furthest_on() {
    let files = [("p.loop", "include addition;\ncst p = 0")];
    let (_, output) = among(&files, &["query", "nat 0", "p.loop"]);
    assert!(output.contains("p.loop:2:10"), "{output}");
}

#[test]
fn habits_from_other_languages_get_the_idiom() {
    let in_body =
        |body| format!("cst p = proc forall n [x:nat(n)] out [z:nat(n)] {{\n  {body}\n}};\n");
    let bodies = [
        "z := add(z,1);",
        "z := x * 2;",
        "z := p(x);",
        "z := x :> {i/nat(i+1)}[n = n];",
        "z := x :> {i/nat(i)}[0 + n = n];",
        "if x then { inc(z); };",
        "if (x) { inc(z); };",
        "while x { dec(z); };",
        "return x;",
        "z := ∀;",
    ];
    assert_errors(bodies.map(|body| check(&in_body(body))), "habits.txt");
}
