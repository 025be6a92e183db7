//! Each bug of Redex's benchmark is real in the LF models: a known input shows it.

#[path = "../benchmark/redex/models.rs"]
mod models;

use std::fs;

use models::{BUGS, Conjecture, Edit, STLC_SUB};

use crate::treize;

/// Goals that make a counterexample, if the premises succeed and the conclusion fails.
struct Witness {
    premises: Vec<String>,
    conclusion: String,
}

/// A closed term and its type, of which `family` is claimed. `0` and `1` are numbers.
fn typed(family: &str, term: &str, its_type: &str) -> Witness {
    let term = term
        .replace('0', "const (number z)")
        .replace('1', "const (number (s z))");
    Witness {
        premises: vec![format!("of empty ({term}) ({its_type})")],
        conclusion: format!("{family} ({term}) ({its_type})"),
    }
}

const START: &str = "(holds a nil blank)";

/// A program of one block, which is stuck at its first instruction.
fn stuck_at_once(code: &str) -> Witness {
    let program = format!("(block a ({code}) end)");
    Witness {
        premises: vec![format!(
            "well-typed {program} (label a (has a null empty) no-labels)"
        )],
        conclusion: format!("proceeds {program} {START} ({code})"),
    }
}

/// A program that makes a pair, comes to `store`, and finds no pair there.
fn loses_a_pair(store: &str) -> Witness {
    let rest = "fetch a tail a ; halt";
    let code = format!("cons a a a ; {rest}");
    let program = format!("(block a ({code}) end)");
    let state = format!("({store}) ({rest})");
    let mut premises = stuck_at_once(&code).premises;
    premises.push(format!("step {program} {START} ({code}) {state}"));
    Witness {
        premises,
        conclusion: format!("proceeds {program} {state}"),
    }
}

/// The counterexample that Redex publishes, except for `list-machine-2`.
fn witness(bug: &str, conclusion: &str) -> Witness {
    let term = |term, its_type| typed(conclusion, term, its_type);
    match bug {
        "stlc-1" => term("const hd @ 0", "int"),
        "stlc-2" => term("const cons @ 0 @ const nil", "list"),
        "stlc-3" => term("lam a int (const cons) @ const cons", "int"),
        "stlc-4" => term("const plus @ 0 @ (const cons @ 0 @ const nil)", "int"),
        "stlc-5" => term("const tl @ (const cons @ 0 @ const nil)", "list"),
        "stlc-6" => term("const hd @ (const cons @ 0 @ const nil)", "int"),
        "stlc-7" => term("const cons @ (const hd @ const nil)", "list => list"),
        "stlc-8" => term(
            "lam a list (const cons @ var a) @ const nil",
            "list => list",
        ),
        "stlc-9" => term("lam a int (lam b list (var a)) @ 1", "list => list"),
        "stlc-sub-1" | "stlc-sub-6" => term("lam a int (var a) @ 0", "int"),
        "stlc-sub-2" | "stlc-sub-7" => term("lam b int (lam a int (var a)) @ 0", "int => int"),
        "stlc-sub-3" | "stlc-sub-8" => term("lam a int (const plus @ 0) @ 0", "int => int"),
        "stlc-sub-4" => term(
            "lam b int (lam a' int (lam a int (var a)) @ var b @ 1) @ 0",
            "int",
        ),
        "stlc-sub-5" | "stlc-sub-9" => term(
            "lam b int (lam a list (const hd @ var a)) @ 0",
            "list => int",
        ),
        "list-machine-1" => stuck_at_once("cons a b a ; halt"),
        "list-machine-2" => loses_a_pair("holds a nil (holds a (pair nil nil) blank)"),
        "list-machine-3" => loses_a_pair(START),
        _ => panic!("{bug} has no witness"),
    }
}

impl Witness {
    /// Whether it is a counterexample in the model with `edits`.
    fn refutes(&self, conjecture: &Conjecture, edits: &[Edit]) -> bool {
        let folder = tempfile::tempdir().unwrap();
        let model = conjecture.write(edits, folder.path());
        let mut queries = String::from("%abbrev a' = prime a.  %abbrev b = prime a'.\n");
        for premise in &self.premises {
            queries += &format!("%query 1 1 {premise}.\n");
        }
        queries += &format!("%query 0 * {}.\n", self.conclusion);
        let file = folder.path().join("witness.elf");
        fs::write(&file, queries).unwrap();
        let output = treize(&["check"]).arg(model).arg(file).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        for error in errors.lines().filter(|line| line.starts_with("error")) {
            assert!(error.contains("solution"), "{errors}");
        }
        output.status.success()
    }
}

#[test]
fn each_bug_has_a_counterexample_that_the_correct_model_has_not() {
    for bug in &BUGS {
        let conclusion = match bug.conjecture.family {
            "contraction" => "unchanged",
            _ => "safe",
        };
        let witness = witness(bug.name, conclusion);
        assert!(witness.refutes(&bug.conjecture, bug.edits), "{}", bug.name);
        assert!(!witness.refutes(&bug.conjecture, &[]), "{}", bug.name);
    }
}

/// Redex's substitution lets a binder take the name of a variable that is being put in.
#[test]
fn a_fresh_name_must_avoid_the_substituted_term() {
    let witness = typed(
        "unchanged",
        "lam a' int (lam b int (lam a list (var b)) @ var a')",
        "int => list => int",
    );
    assert!(witness.refutes(&STLC_SUB, &[["collect (M @ V)", "collect M"]]));
    assert!(!witness.refutes(&STLC_SUB, &[]));
}
