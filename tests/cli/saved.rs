//! Files as editors save them, and slips of typing.

use std::fs;

use snapbox::cmd::OutputAssert;

use crate::{root, treize};

const NAT: &str = "% café\nnat : type.\nz : nat.\n%query 1 1 N : nat.\n";

/// Runs the program in a folder that holds only `files`.
fn among(files: &[(&str, &[u8])], arguments: &[&str]) -> OutputAssert {
    let folder = tempfile::Builder::new()
        .prefix("mon été ")
        .tempdir()
        .unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    treize(arguments).current_dir(folder.path()).assert()
}

fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let mut forms = vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\x0C\n").into(),
        text.trim_end().into(),
        text.chars().map(|it| u8::try_from(it).unwrap()).collect(),
    ];
    for text in [text, &marked] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            forms.push(text.encode_utf16().flat_map(order).collect());
        }
    }
    forms
}

#[test]
fn every_form_of_a_file_gives_the_same_result() {
    let program = fs::read_to_string(root().join("queries/programs/figure1.loop")).unwrap();
    for (name, text, arguments) in [
        ("a.elf", NAT, &["check", "a.elf"][..]),
        ("A.CFG", "% café\nété\\nat.elf\n", &["check", "A.CFG"]),
        ("a.loop", &program, &["loop", "check", "a.loop"]),
    ] {
        let run = |content: &[u8]| {
            among(
                &[(name, content), ("été/nat.elf", NAT.as_bytes())],
                arguments,
            )
            .code(0)
        };
        let clean = run(text.as_bytes());
        for form in forms(text) {
            assert_eq!(run(&form).get_output(), clean.get_output(), "{form:?}");
        }
    }
}

#[test]
fn a_path_has_spaces_only_if_its_first_word_is_no_file() {
    let files = [
        (
            "sources.cfg",
            &b"my nat.elf % numbers\none.elf two.elf\n"[..],
        ),
        ("my nat.elf", b"nat : type."),
        ("one.elf", b"one : nat."),
        ("one.elf two.elf", b"wrong"),
    ];
    among(&files, &["check", "."])
        .code(0)
        .stdout_eq("Accepted: 2 files, [..]\n");
    among(&files[..1], &["check", "."])
        .code(2)
        .stderr_eq("warning: the rest [..]\n...\nerror: cannot read `my nat.elf`[..]\n...");
}

#[test]
fn a_configuration_that_lists_itself_is_read_once() {
    let files = [("a.cfg", &b"./a.cfg\na.elf\n"[..]), ("a.elf", b"a : type.")];
    among(&files, &["check", "a.cfg"])
        .code(0)
        .stdout_eq("Accepted: 1 file, [..]\n");
}

#[test]
fn a_slip_is_named() {
    let named = |command: &[&str], text: &[u8], cause: &str| {
        let run = treize(command).stdin(text).assert().code(1);
        let errors = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(errors.contains(cause), "{cause}: {errors}");
    };
    for (text, cause) in [
        ("b :\u{A0}a.", "non-breaking space"),
        ("b : a.\u{A0}\n", "non-breaking space"),
        ("%\u{A0}remark", "non-breaking space"),
        ("b\u{A0}: type. c : b.", "non-breaking space"),
        ("b' : type. c : b’.", "curly quote"),
        ("b : a –> a.", "dash"),
        ("b : a → a.", "an arrow is written `->`"),
        ("b : a→a.", "an arrow is written `->`"),
        ("b : A->B.", "needs spaces"),
        ("b : a\nc : a.", "period is missing"),
        ("b : type\n\n% remark\nc : b.", "period is missing"),
        ("b : a\n%name a A.", "period"),
        ("%{ remark\nb : a.", "never closed"),
    ] {
        named(
            &["check", "-"],
            format!("a : type.\n{text}").as_bytes(),
            cause,
        );
    }
    named(&["check", "-"], b"b : \x93a\x94.", "`“` is a curly quote");
    named(
        &["loop", "check", "-"],
        "cst a’ = 1;".as_bytes(),
        "curly quote",
    );
}

#[test]
fn a_column_counts_characters_and_the_mark_stands_under_the_word() {
    treize(&["check", "-"])
        .stdin("日本e\u{301} : zz.")
        .assert()
        .code(1)
        .stderr_eq("...\n --> <stdin>:1:8\n  |\n1 | 日本e\u{301} : zz.\n  |         ^^\n");
}

#[test]
fn a_dash_is_standard_input() {
    treize(&["query", "N : nat", "-"])
        .stdin(NAT)
        .assert()
        .code(0)
        .stdout_eq("N = z\n");
    treize(&["repl", "-"]).stdin(NAT).assert().code(2);
}

#[test]
fn piped_commands_are_decoded_as_files_are() {
    treize(&["server"])
        .stdin("\u{FEFF}reset\r\n")
        .assert()
        .stdout_eq("treize [..]\n%% OK %%\n%% OK %%\n");
}

#[test]
fn check_sends_a_program_to_loop_check() {
    treize(&["check", "a.loop"])
        .assert()
        .code(2)
        .stderr_eq("[..]use `treize loop check`\n");
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_has_status_two() {
    for arguments in [
        &["--help"][..],
        &["man"],
        &["completions", "bash"],
        &["server"],
    ] {
        let full = fs::File::create("/dev/full").unwrap();
        let run = crate::program(arguments).stdout(full).output().unwrap();
        OutputAssert::new(run)
            .code(2)
            .stderr_eq("error: cannot write the output: [..]\n");

        let (_, closed) = std::io::pipe().unwrap();
        let run = crate::program(arguments).stdout(closed).output().unwrap();
        OutputAssert::new(run).code(2).stderr_eq("");
    }
}
