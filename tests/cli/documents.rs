//! The transcripts in the README and `docs/` are what the program prints.

use std::fs;

use crate::{root, treize};

/// Runs `$ treize ...` and compares its output with the lines under it, where `...` stands for
/// any lines. Those that follow a prompt of the REPL are its input.
fn replay(transcript: &str) {
    let (command, rest) = transcript.split_once('\n').unwrap();
    let arguments = command.split('\'').enumerate().flat_map(|(index, part)| {
        let quoted = index % 2 == 1;
        if quoted {
            vec![part]
        } else {
            part.split_whitespace().collect()
        }
    });
    let (mut input, mut expected) = (String::new(), String::new());
    for line in rest.split_inclusive('\n') {
        match line.strip_prefix("?- ").or(line.strip_prefix(" | ")) {
            Some(typed) => input.push_str(typed),
            None => expected.push_str(line),
        }
    }
    treize(&Vec::from_iter(arguments))
        .current_dir(root())
        .stdin(input)
        .stderr_to_stdout()
        .assert()
        .stdout_eq(snapbox::Data::text(expected));
}

#[test]
fn transcripts_are_real() {
    for page in [
        "README.md",
        "docs/tutorial.md",
        "docs/commands.md",
        "docs/debugging.md",
        "docs/limits.md",
        "docs/loop.md",
        "docs/metatheory.md",
        "docs/preservation.md",
        "docs/prover.md",
        "docs/soundness.md",
    ] {
        let text = fs::read_to_string(root().join(page)).unwrap();
        let blocks = text.split("```console\n").skip(1);
        let transcripts = Vec::from_iter(blocks.flat_map(|block| {
            let (block, _) = block.split_once("```").unwrap();
            block.split("$ treize").skip(1)
        }));
        assert!(!transcripts.is_empty(), "{page} has no transcript");
        transcripts.into_iter().for_each(replay);
    }
}

#[test]
fn the_readme_shows_the_file_that_it_runs() {
    let read = |path| fs::read_to_string(root().join(path)).unwrap();
    assert!(read("README.md").contains(&read("docs/plus.elf")));
}

#[test]
fn the_tutorial_shows_the_files_that_it_runs() {
    let read = |path| fs::read_to_string(root().join(path)).unwrap();
    for file in ["docs/theorem/statement.elf", "docs/theorem/proof.elf"] {
        assert!(read("docs/tutorial.md").contains(&read(file)), "{file}");
    }
}
