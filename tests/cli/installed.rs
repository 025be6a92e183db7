//! What the program brings with it: its files, its help, its manual and its completions.

use std::fs;

use crate::{root, treize};

const COMMANDS: [&str; 13] = [
    "reproduce",
    "check",
    "query",
    "render",
    "repl",
    "loop check",
    "loop translate",
    "loop run",
    "loop annotate",
    "server",
    "export",
    "completions",
    "man",
];

fn printed(arguments: &[&str]) -> String {
    let run = treize(arguments).assert().code(0);
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

#[test]
fn exported_files_load_and_edits_to_them_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments| treize(arguments).current_dir(folder.path()).assert();
    run(&["export", "."]).code(0);
    run(&["export", "."])
        .code(0)
        .stdout_eq("Wrote 0 files to ..\n");
    let (rules, program) = ("signatures/repaired.cfg", "queries/programs/figure1.loop");
    let check = ["loop", "check", "--rules", rules, program];
    run(&check).code(0);

    let read = |name| fs::read(folder.path().join(name)).unwrap();
    fs::write(folder.path().join(rules), "% mine").unwrap();
    fs::remove_file(folder.path().join(program)).unwrap();
    run(&["export", "."])
        .code(2)
        .stderr_eq("error: kept `[..]repaired.cfg`, [..]\n");
    assert_eq!(read(rules), b"% mine");
    assert_eq!(read(program), fs::read(root().join(program)).unwrap());
}

#[test]
fn each_command_has_an_example_and_a_section_of_the_manual() {
    let manual = printed(&["man"]);
    for command in COMMANDS {
        let arguments: Vec<_> = command.split(' ').chain(["--help"]).collect();
        let help = printed(&arguments);
        let (_, example) = help.split_once("Example:").expect(command);
        assert!(example.contains(&format!("treize {command}")), "{help}");
        let heading = format!(".SH \"TREIZE {}\"", command.to_uppercase());
        assert!(manual.contains(&heading), "{heading}");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(
            printed(&["completions", shell]).contains("certify"),
            "{shell}"
        );
    }
}
