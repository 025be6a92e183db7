//! The project's own signatures with a token or two changed. Nothing panics, and the kernel
//! accepts whatever reconstruction does. `TREIZE_MUTANTS` is the number of mutants of each file.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{env, fs};

use treize::{DiagnosticKind, Event, Session};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const PUNCTUATION: &str = ":.()[]{}";

/// Seeded, so that a failure repeats.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}

/// Comments are left out, since a change to one would be accepted and prove nothing.
fn tokens(text: &str) -> Vec<String> {
    let mut parts = text.split("%{");
    let mut code = parts.next().unwrap().to_owned();
    code.extend(parts.map(|part| part.split_once("}%").map_or("", |(_, after)| after)));
    for mark in PUNCTUATION.chars() {
        code = code.replace(mark, &format!(" {mark} "));
    }
    let words = code.lines().flat_map(|line| {
        let words = line.split_whitespace();
        words.take_while(|&word| word != "%" && !word.starts_with("%%"))
    });
    words.map(str::to_owned).collect()
}

fn mutant(tokens: &[String], random: &mut Random) -> String {
    let mut tokens: Vec<&str> = tokens.iter().map(String::as_str).collect();
    for _ in 0..=random.below(4) / 3 {
        let here = random.below(tokens.len());
        // A neighbour is likely in scope, which takes the mutant past the first checks.
        let near = (here + random.below(17))
            .saturating_sub(8)
            .min(tokens.len() - 1);
        match random.below(6) {
            0 => tokens.swap(here, near),
            1 => drop(tokens.remove(here)),
            2 => tokens.insert(here, tokens[here]),
            3 => tokens[here] = tokens[near],
            4 => tokens[here] = tokens[random.below(tokens.len())],
            _ => tokens[here] = ["_", "X", "(X _)", "([x] _)"][random.below(4)],
        }
    }
    tokens.join(" ")
}

fn is_accepted(session: &mut Session, path: &str, text: &str) -> bool {
    let before = session.checkpoint();
    let summary = catch_unwind(AssertUnwindSafe(|| {
        session.load_text(path, text, |event| {
            if let Event::Diagnostic(error) = event {
                assert_ne!(error.kind(), DiagnosticKind::Internal, "{error}");
            }
        })
    }));
    assert!(session.restore(&before));
    let summary = summary.unwrap_or_else(|_| panic!("on this mutant of {path}:\n{text}"));
    summary.is_ok()
}

/// Mutates each file of the development that `paths` make up, after loading those before it.
fn mutate(paths: &[&str]) {
    let count = env::var("TREIZE_MUTANTS").map_or(30, |count| count.parse().unwrap());
    let mut session = Session::new();
    session.options_mut().certify = true;
    session.options_mut().allow_unsafe = true;
    session.options_mut().max_steps = Some(20_000);
    let empty = session.checkpoint();
    let mut files = Vec::new();
    for path in paths {
        session.load(format!("{ROOT}/{path}"), |event| {
            if let Event::Opened(file) = event {
                files.push(file);
            }
        });
    }
    assert!(session.restore(&empty));

    let mut random = Random(13);
    let mut accepted = 0;
    for file in &files {
        let tokens = tokens(&fs::read_to_string(file).unwrap());
        for _ in 0..count {
            let text = mutant(&tokens, &mut random);
            accepted += usize::from(is_accepted(&mut session, file, &text));
        }
        let unchanged = session.load_text(file, &tokens.join(" "), drop);
        assert!(unchanged.is_ok(), "{file}");
    }
    let total = count * files.len();
    let fair = total / 30 + 1..total * 2 / 3;
    assert!(fair.contains(&accepted), "{accepted} of {total} accepted");
}

#[test]
fn mutants_of_the_rules_and_their_properties() {
    mutate(&[
        "signatures/repaired.cfg",
        "signatures/properties/repaired.cfg",
    ]);
}

#[test]
fn mutants_of_metatheorems() {
    for name in [
        "covers", "freeze", "mode", "theorem", "total", "unique", "worlds",
    ] {
        let theorems = format!("tests/files/metatheory/accepted/{name}.elf");
        mutate(&["tests/files/metatheory/prelude.elf", &theorems]);
    }
}
