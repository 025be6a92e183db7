//! The menu of examples. They are the files that the docs and the tests use.

use serde::Serialize;
use treize_engine::Files;

use crate::document::{Document, Preloaded};
use crate::host::Browser;

#[derive(Serialize)]
pub struct Example {
    group: &'static str,
    title: &'static str,
    #[serde(flatten)]
    document: Document,
    /// A goal to try, or a call of a program.
    prompt: &'static str,
}

const PLUS: &str = include_str!("../../../docs/plus.elf");
const LAMBDA: &str = include_str!("../../../docs/lambda.elf");
const HOLES: &str = include_str!("../../../docs/theorem/holes.elf");
const PROOF: &str = include_str!("../../../docs/theorem/proof.elf");
const CONJECTURES: &str = include_str!("../../../docs/theorem/conjectures.elf");
const EVENNESS: &str = include_str!("../../../docs/evenness.elf");

/// Each with its title, its path within `queries/programs`, and a call.
const PROGRAMS: [(&str, &str, &str); 8] = [
    ("Figure 2: shift and reset", "figure2.loop", "a _"),
    ("Figure 1: addition", "figure1.loop", "p_add 20 22"),
    (
        "Figure 1, to be annotated",
        "unannotated/figure1.loop",
        "p_add 20 22",
    ),
    (
        "Figure 2, with a wrong result",
        "wrong/figure2-result.loop",
        "a _",
    ),
    ("Multiplication", "mult.loop", "p_mult 6 7"),
    ("A continuation used twice", "shift-twice.loop", "a _"),
    ("A continuation thrown away", "shift-abort.loop", "a _"),
    (
        "Ackermann's function, simply typed",
        "simple/ackermann.loop",
        "main 2 3",
    ),
];

/// The page opens the first.
pub fn examples() -> Vec<Example> {
    let mut examples = Vec::from(PROGRAMS.map(program));
    examples.extend([
        tutorial("Addition", "plus.elf", &[PLUS], "plus M N (s (s z))"),
        tutorial(
            "Typing the lambda calculus",
            "lambda.elf",
            &[LAMBDA],
            "of (lam [f] lam [x] app f x) T",
        ),
        tutorial(
            "A proof with a hole to fill",
            "holes.elf",
            &[PLUS, HOLES],
            "plus-z (s z) D",
        ),
        tutorial(
            "A proof that lacks a case",
            "evenness.elf",
            &[EVENNESS],
            "even N",
        ),
        tutorial(
            "A finished proof",
            "proof.elf",
            &[PLUS, PROOF],
            "plus-z (s (s z)) D",
        ),
        tutorial(
            "One statement to prove, and one to refute",
            "conjectures.elf",
            &[PLUS, CONJECTURES],
            "plus (s z) N P",
        ),
    ]);
    examples
}

fn program((title, path, prompt): (&'static str, &str, &'static str)) -> Example {
    let bytes = Browser.read(format!("queries/programs/{path}").as_ref());
    let bytes = bytes.expect("each example is built in");
    Example {
        group: "The report's programs",
        title,
        document: Document {
            name: path.replace('/', "-"),
            text: String::from_utf8_lossy(&bytes).replace("\r\n", "\n"),
            rules: Preloaded::Repaired,
        },
        prompt,
    }
}

fn tutorial(title: &'static str, name: &str, parts: &[&str], prompt: &'static str) -> Example {
    Example {
        group: "The tutorial",
        title,
        document: Document {
            name: name.to_owned(),
            text: parts.join("\n").replace("\r\n", "\n"),
            rules: Preloaded::None,
        },
        prompt,
    }
}
