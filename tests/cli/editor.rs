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
    editor.expect(
        "set Prover.maxSplit 3",
        "Server error: [..]no theorem prover\n%% ABORT %%\n",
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
    editor.send("readDecl\n%query * * even N.");
    editor.read_through("N = z.\n");
    let signal = format!("kill -INT {}", editor.server.id());
    assert!(
        Command::new("sh")
            .args(["-c", &signal])
            .status()
            .unwrap()
            .success()
    );
    assert!(editor.reply().ends_with("%% ABORT %%\n"));
    editor.expect("decl z", "z : nat.\n%% OK %%\n");
}
