//! `treize loop run`.

use std::fs;

use crate::{generator, root, treize};

/// The status and all the output of `treize loop COMMAND FILE REST`, where the file holds `text`.
pub fn on_text(command: &[&str], text: &str, rest: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("p.loop"), text).unwrap();
    let command = treize(&[&["loop"], command, &["p.loop"], rest].concat());
    let output = command
        .current_dir(&folder)
        .stderr_to_stdout()
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
    )
}

fn run(text: &str, call: &str) -> (i32, String) {
    on_text(&["run"], text, &Vec::from_iter(call.split(' ')))
}

#[test]
fn the_examples_compute_their_values() {
    for (file, call, outputs) in [
        ("figure1", "p_add 20 22", "z = 42\n"),
        ("mult", "p_mult 6 7", "z = 42\n"),
        ("figure2", "a _", "z = 5\nmk = <proc>\n"),
        ("shift-twice", "a _", "z = 121\nmk = <proc>\n"),
        ("shift-abort", "a _", "z = 101\nmk = <proc>\n"),
        ("shift-sum", "a _", "z = 1121\nmk = <proc>\n"),
        ("shift-sum", "p_add 1 2", "z = 3\n"),
    ] {
        let text = fs::read_to_string(root().join(format!("queries/programs/{file}.loop")));
        assert_eq!(run(&text.unwrap(), call), (0, outputs.to_owned()), "{file}");
    }
}

#[test]
fn simple_programs_run_too() {
    let text = "cst monus = proc [x:nat, y:nat] out [z:nat] {
        z := x; for i := 0 until y { dec(z); }[z:nat]; };";
    let monus = |x, y| on_text(&["run", "--simple"], text, &["monus", x, y]);
    assert_eq!(monus("5", "3"), (0, "z = 2\n".to_owned()));
    assert_eq!(monus("3", "5"), (0, "z = 0\n".to_owned()));
}

#[test]
fn the_last_constant_of_a_name_is_called_and_every_output_shown() {
    let text = "cst one = 1;
        cst p = proc forall n [x:nat(n), a:A] out [z:nat(1), t:top, q:proc([] out []), b:A] {
          z := one; q := proc [] out [] { }; b := a; };
        cst one = 2;
        cst p = p{3};";
    assert_eq!(
        run(text, "p 3 _"),
        (0, "z = 1\nt = *\nq = <proc>\nb = _\n".to_owned())
    );
}

#[test]
fn a_bad_call_is_explained() {
    let text = "cst five = 5;
        cst p = proc forall n [x:nat(succ(n)), y:nat(add(n,n)), t:top] out [] { var z := x; inc(z); };";
    assert_eq!(run(text, "p 3 4 _"), (0, String::new()));
    for (call, status, message) in [
        ("q", 2, "has no constant `q`, only `five`, `p`"),
        ("five", 2, "`five` is not a procedure"),
        ("p 1", 2, "`p` takes 3 arguments, not 1"),
        ("p 0 0 _", 2, "0 is no value for this input"),
        ("p 3 5 _", 2, "it must be 4"),
        ("p 3 4 1", 2, "give `_` for an input that is not a number"),
        ("p x", 2, "expected a numeral up to 100000, or `_`"),
        ("p _ _ _", 1, "`p` uses an argument that was given as `_`"),
    ] {
        let (found, error) = run(text, call);
        assert!(
            found == status && error.contains(message),
            "{call}: {error}"
        );
    }
}

#[test]
fn an_ill_typed_program_is_not_run() {
    let (status, error) = run("cst p = proc [] out [z:nat(1)] { z := 0; };", "p");
    assert!(status == 1 && error.starts_with("error: "), "{error}");
}

/// `run` first checks the translation, so this is both preservation of types and soundness.
#[test]
fn random_programs_translate_and_run_to_the_values_of_their_types() {
    for seed in 0..200 {
        let (text, outputs) = generator::program(seed, true);
        assert_eq!(run(&text, "main"), (0, outputs), "seed {seed}\n{text}");
    }
}
