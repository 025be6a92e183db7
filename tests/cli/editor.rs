//! The exchanges that Twelf's Emacs mode has with `treize-server`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use snapbox::assert_data_eq;
use tempfile::TempDir;

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    folder: TempDir,
}

impl Editor {
    /// A server that has checked a configuration of two files.
    fn open() -> Editor {
        let mut server = Command::new(env!("CARGO_BIN_EXE_treize-server"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut editor = Editor {
            replies: BufReader::new(server.stdout.take().unwrap()),
            server,
            folder: TempDir::new().unwrap(),
        };
        editor.save("sources.cfg", "nat.elf\neven.elf\n");
        editor.save("nat.elf", "nat : type.\nz : nat.\ns : nat -> nat.\n");
        editor.save(
            "even.elf",
            "even : nat -> type.\nez : even z.\nes : even (s (s N)) <- even N.\n",
        );
        assert_data_eq!(editor.reply(), "treize [..]\n%% OK %%\n");
        let folder = editor.folder.path().display().to_string();
        editor.expect(&format!("OS.chDir {folder}"), "%% OK %%\n");
        editor.expect("set chatter 1", "%% OK %%\n");
        editor.expect("Config.read", "[Loading file sources.cfg ...]\n%% OK %%\n");
        editor.expect(
            "Config.load",
            "[Loading file nat.elf ...]\n[Loading file even.elf ...]\n%% OK %%\n",
        );
        editor.expect("set chatter 3", "%% OK %%\n");
        editor
    }

    fn save(&self, name: &str, text: &str) {
        fs::write(self.folder.path().join(name), text).unwrap();
    }

    fn send(&mut self, text: &str) {
        writeln!(self.server.stdin.as_mut().unwrap(), "{text}").unwrap();
    }

    fn read_through(&mut self, end: &str) -> String {
        let mut text = String::new();
        while !text.ends_with(end) {
            assert_ne!(self.replies.read_line(&mut text).unwrap(), 0, "{text}");
        }
        text
    }

    fn reply(&mut self) -> String {
        self.read_through(" %%\n")
    }

    #[track_caller]
    fn expect(&mut self, command: &str, reply: &str) {
        self.send(command);
        assert_data_eq!(self.reply(), reply);
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

#[test]
fn a_configuration_is_checked_again_from_the_change() {
    let mut editor = Editor::open();
    editor.expect("readDecl\nextra : nat.%.", "extra : nat.\n%% OK %%\n");
    editor.save("even.elf", "odd : nat -> type.\none : odd (s y).\n");
    editor.send("Config.load");
    let reply = editor.reply();
    assert!(!reply.contains("nat : type."), "{reply}");
    assert!(reply.contains("\neven.elf:2.14-2.15 Error:"), "{reply}");
    assert!(reply.ends_with("%% ABORT %%\n"), "{reply}");
    editor.expect(
        "Print.sgn",
        "nat : type.\nz : nat.\ns : nat -> nat.\nodd : nat -> type.\n%% OK %%\n",
    );
}

#[test]
fn appending_keeps_the_signature_and_passes_over_unchanged_files() {
    let mut editor = Editor::open();
    editor.save("even.elf", "none : type = even (s z).\n");
    editor.expect(
        "Config.append",
        "[Opening file even.elf]\nWarning: \n`even.elf` is loaded twice[..]\n...\n\
         none : type = even (s z).\n[Closing file even.elf]\n%% OK %%\n",
    );
}

#[test]
fn one_declaration_is_checked_and_shown() {
    let mut editor = Editor::open();
    let shown = "same : {N:nat} even N -> even N.\n%% OK %%\n";
    editor.expect("readDecl\nsame :\n  even N -> even N.%.", shown);
    editor.expect("decl same", shown);
    editor.expect(
        "readDecl\nbad :\n  missing.%.",
        "stdIn:2.3-2.10 Error: \n...\n%% ABORT %%\n",
    );
    editor.expect(
        "decl bad",
        "Server error: `bad` is not declared\n%% ABORT %%\n",
    );
}

#[test]
fn a_parameter_is_honoured_or_refused() {
    let mut editor = Editor::open();
    editor.expect("set Print.width 40", "%% OK %%\n");
    editor.expect("get Print.width", "40\n%% OK %%\n");
    editor.expect("set autoFreeze true", "%% OK %%\n");
    editor.expect(
        "set autoFreeze false",
        "Server error: [..]always true[..]\n%% ABORT %%\n",
    );
    editor.expect("set Prover.maxSplit 3", "%% OK %%\n");
    editor.expect("get Prover.maxSplit", "3\n%% OK %%\n");
    editor.expect(
        "set Prover.strategy SRF",
        "Server error: [..]needs FRS or RFS\n%% ABORT %%\n",
    );
}

#[test]
fn the_end_of_the_input_ends_top_and_the_server() {
    let mut editor = Editor::open();
    editor.send("top\neven N.\n;\nn\neven (s z).");
    drop(editor.server.stdin.take());
    assert_eq!(
        editor.reply(),
        "?- Solving...\nN = z.\nMore? N = s (s z).\nMore? ?- Solving...\nNo more solutions\n\
         ?- \n%% OK %%\n"
    );
    assert!(editor.server.wait().unwrap().success());
}

#[cfg(unix)]
#[test]
fn an_interrupt_stops_the_command_and_not_the_server() {
    let mut editor = Editor::open();
    editor.expect("readDecl\nstuck : type.", "stuck : type.\n%% OK %%\n");
    editor.expect("readDecl\nagain : stuck <- stuck.", "[..]\n%% OK %%\n");
    for (command, started) in [
        ("readDecl\n%query 1 * stuck.", "stuck.\n"),
        ("top\nstuck.", "Solving...\n"),
    ] {
        editor.send(command);
        editor.read_through(started);
        let signal = format!("kill -INT {}", editor.server.id());
        let sent = Command::new("sh").args(["-c", &signal]).status();
        assert!(sent.unwrap().success());
        let reply = editor.reply();
        assert_eq!(reply.trim_start_matches("?- "), "\ninterrupt\n%% OK %%\n");
        editor.expect("decl z", "z : nat.\n%% OK %%\n");
    }
}

#[test]
fn a_configuration_may_have_any_name() {
    let mut editor = Editor::open();
    editor.save("CONFIG", "% All of it.\nnat.elf\nsources.cfg\n");
    editor.save("bool.lf", "bool : type.\n");
    editor.expect("set chatter 1", "%% OK %%\n");
    editor.expect(
        "make CONFIG",
        "[Loading file CONFIG ...]\n[Loading file nat.elf ...]\n[Loading file even.elf ...]\n\
         %% OK %%\n",
    );
    editor.expect("decl ez", "ez : even z.\n%% OK %%\n");
    editor.expect("make bool.lf", "[Loading file bool.lf ...]\n%% OK %%\n");
    editor.expect("Print.sgn", "bool : type.\n%% OK %%\n");
}

#[test]
fn reading_a_configuration_needs_those_within_it_but_no_source() {
    let mut editor = Editor::open();
    editor.expect("set chatter 0", "%% OK %%\n");
    editor.save("outer.cfg", "nat.elf\ninner.cfg\n");
    editor.save("inner.cfg", "outer.cfg\nmissing.cfg\n");
    editor.expect(
        "Config.read outer.cfg",
        "inner.cfg:2.1-2.12 Error: \ncannot read `missing.cfg`[..]\n%% ABORT %%\n",
    );
    editor.expect("Config.load", "%% OK %%\n");
    editor.save("inner.cfg", "missing.elf\n");
    editor.expect("Config.read outer.cfg", "%% OK %%\n");
    editor.expect("Config.load", "...\n[..]`missing.elf`[..]\n%% ABORT %%\n");
}

#[test]
fn blocks_are_shown_in_their_place_and_forgotten_with_their_file() {
    let mut editor = Editor::open();
    editor.expect("set chatter 0", "%% OK %%\n");
    editor.save(
        "even.elf",
        "even : nat -> type.\n%block b : some {N} block {u:even N}.\n\
         any : even N.\n%block all = (b | b).\n",
    );
    editor.expect("Config.load", "%% OK %%\n");
    let numbers = "nat : type.\nz : nat.\ns : nat -> nat.\n";
    let block = "%block b : some {N:nat} block {u:even N}.\n";
    editor.expect("decl b", &format!("{block}%% OK %%\n"));
    editor.expect("decl all", "%block all = (b | b).\n%% OK %%\n");
    editor.expect(
        "Print.sgn",
        &format!(
            "{numbers}even : nat -> type.\n{block}any : even N.\n%block all = (b | b).\n%% OK %%\n"
        ),
    );
    editor.save("even.elf", "");
    editor.expect("Config.load", "%% OK %%\n");
    editor.expect("Print.sgn", &format!("{numbers}%% OK %%\n"));
}

#[test]
fn an_error_at_the_start_of_a_sent_text_is_in_column_two() {
    let mut editor = Editor::open();
    editor.expect("set chatter 0", "%% OK %%\n");
    editor.expect(
        "readDecl\n%query 1 * even (s z).",
        "stdIn:1.2-1.23 Error: \n...\n%% ABORT %%\n",
    );
}

#[test]
fn every_default_of_twelf_can_be_set() {
    let mut editor = Editor::open();
    for (parameter, default) in [
        ("chatter", "3"),
        ("doubleCheck", "false"),
        ("unsafe", "false"),
        ("autoFreeze", "true"),
        ("Print.implicit", "false"),
        ("Print.depth", "*"),
        ("Print.length", "*"),
        ("Print.indent", "3"),
        ("Print.width", "80"),
        ("Trace.detail", "1"),
        ("Compile.optimize", "LinearHeads"),
        ("Recon.trace", "false"),
        ("Recon.traceMode", "Omniscient"),
        ("Prover.strategy", "FRS"),
        ("Prover.maxSplit", "2"),
        ("Prover.maxRecurse", "10"),
        ("Table.strategy", "Variant"),
    ] {
        editor.expect(&format!("set {parameter} {default}"), "%% OK %%\n");
        editor.expect(
            &format!("get {parameter}"),
            &format!("{default}\n%% OK %%\n"),
        );
    }
}

#[test]
fn a_domain_is_echoed_as_its_declarations() {
    let mut editor = Editor::open();
    editor.expect(
        "readDecl\n%use equality/strings.",
        "string : type.\n++ : string -> string -> string.\n%infix right 9999 ++.\n%% OK %%\n",
    );
    editor.expect("readDecl\n%use equality/strings.", "%% OK %%\n");
}
