//! The REPL, colours and progress on a pseudo-terminal.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, iter, thread};

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use tempfile::tempdir;

use crate::{program, root};

const PATIENCE_MS: u64 = 60_000;
const UP: &str = "\x1b[A";

const ESCAPE: char = '\x1b';

/// `command` in an environment that says nothing of colours, and names the terminal `term`.
fn under(term: &str, mut command: Command) -> Command {
    for name in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "CI"] {
        command.env_remove(name);
    }
    command.env("TERM", term);
    command
}

struct Terminal(PtySession);

impl Terminal {
    fn spawn(command: Command) -> Terminal {
        Terminal(spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    /// Starts `command`, a REPL, with its history in `state`.
    fn start(term: &str, command: Command, state: &Path) -> Terminal {
        let mut command = under(term, command);
        command.env("XDG_STATE_HOME", state).env("NO_COLOR", "1");
        Terminal::spawn(command)
    }

    /// Starts the REPL on `nat.elf`, and waits for its prompt.
    fn open(state: &Path) -> Terminal {
        let mut terminal = Terminal::start("xterm", program(&["repl", "nat.elf"]), state);
        terminal.expect("?- ");
        terminal
    }

    fn send_bytes(&mut self, bytes: &[u8]) {
        let mut keyboard = self.0.process().get_file_handle().unwrap();
        keyboard.write_all(bytes).unwrap();
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits for `text`, and fails the test if it does not come.
    fn expect(&mut self, text: &str) {
        self.0.exp_string(text).unwrap();
    }

    /// Enters a line, and waits for the reply and then for the prompt.
    fn ask(&mut self, line: &str, reply: &str) {
        self.press(&format!("{line}\r"));
        self.expect(reply);
        self.expect("?- ");
    }

    /// Presses Ctrl-C until a search stops: one that comes before the search has no effect.
    fn interrupt(&mut self) {
        let deadline = Instant::now() + Duration::from_millis(PATIENCE_MS);
        let mut seen = String::new();
        while !seen.contains("interrupted") {
            assert!(Instant::now() < deadline, "the search goes on: {seen:?}");
            self.press("\x03");
            thread::sleep(Duration::from_millis(100));
            seen.extend(iter::from_fn(|| self.0.try_read()));
        }
    }

    fn leave(mut self) {
        self.press("\x04");
        self.0.exp_eof().unwrap();
        let status = self.0.process().wait().unwrap();
        assert!(matches!(status, WaitStatus::Exited(_, 0)), "{status:?}");
    }
}

#[test]
fn a_goal_spans_lines_and_gives_solutions_one_by_one() {
    let state = tempdir().unwrap();
    let mut terminal = Terminal::open(state.path());
    terminal.press("plus X Y\r");
    terminal.expect(" | ");
    terminal.ask("(s z).", "X = z");
    terminal.ask(";", "X = s z");
    terminal.ask(";", "No more solutions.");
    terminal.leave();
}

#[test]
fn control_c_stops_a_search_and_keeps_the_signature() {
    let state = tempdir().unwrap();
    let mut terminal = Terminal::open(state.path());
    terminal.ask("never : type.", "\nnever : type.");
    terminal.ask("again : never <- never.", "\nagain : ");
    terminal.press("never.\r");
    // The editor turns bracketed paste off as it lets go of the terminal.
    terminal.expect("\x1b[?2004l");
    terminal.interrupt();
    terminal.ask(":show never", "\nnever : type.");
    terminal.leave();
}

#[test]
fn control_c_at_the_prompt_drops_the_phrase() {
    let state = tempdir().unwrap();
    let mut terminal = Terminal::open(state.path());
    terminal.press("plus (\r");
    terminal.expect(" | ");
    terminal.press("\x03");
    terminal.expect("?- ");
    terminal.ask("plus z z X.", "X = z");
    terminal.leave();
}

#[test]
fn tab_completes_commands_constants_settings_and_paths() {
    let state = tempdir().unwrap();
    let mut terminal = Terminal::open(state.path());
    terminal.ask("seventeen : nat.", "\nseventeen : nat.");
    terminal.ask(":sh\t sev\t", "\nseventeen : nat.");
    terminal.ask("plus z (s sev\t) X.", "X = s seventeen");
    terminal.ask(":set cert\t maybe", "`certify` is");
    terminal.ask(":load proj\tsum\t", "Loaded project/sums.elf");
    terminal.leave();
}

#[test]
fn history_keeps_whole_phrases_between_runs() {
    let state = tempdir().unwrap();
    let mut first = Terminal::open(state.path());
    first.press("plus (s z)\r");
    first.expect(" | ");
    first.ask("(s z) X.", "X = s (s z)");
    first.leave();

    let mut second = Terminal::open(state.path());
    second.ask(UP, "X = s (s z)");
    second.leave();
}

#[test]
fn reload_reads_a_mended_file_and_keeps_what_was_typed() {
    let state = tempdir().unwrap();
    let file = state.path().join("one.elf");
    let mut terminal = Terminal::open(state.path());
    fs::write(&file, "one = s z.").unwrap();
    terminal.ask(&format!(":load {}", file.display()), "Loaded");
    terminal.ask("two = s one.", "\ntwo : nat");

    fs::write(&file, "one = z z.").unwrap();
    terminal.ask(":reload", "is not loaded");
    fs::write(&file, "one = s (s z).").unwrap();
    terminal.ask(":reload", "\ntwo : nat");
    terminal.ask("plus z two (s (s (s X))).", "X = z");
    terminal.leave();
}

#[test]
fn the_stepper_pauses_at_a_breakpoint() {
    let state = tempdir().unwrap();
    let mut terminal = Terminal::open(state.path());
    terminal.ask(":break plus/s", "\n");
    terminal.press("plus (s (s z)) z X.\r");
    for (line, key) in [
        ("use   plus/s", ""),
        ("call  plus (s z) z", "o"),
        ("exit  plus (s z) z (s z)", "?"),
        ("step over", "c"),
    ] {
        terminal.expect(line);
        terminal.expect("step? ");
        terminal.press(&format!("{key}\r"));
    }
    terminal.expect("X = s (s z)");
    terminal.expect("?- ");
    terminal.press("plus (s z) z X.\r");
    terminal.expect("step? ");
    terminal.ask("a", "interrupted");
    terminal.leave();
}

#[test]
fn a_long_search_shows_progress_and_then_its_cycle() {
    let state = tempdir().unwrap();
    let mut terminal = Terminal::open(state.path());
    terminal.ask(
        "ping : type. pong : type. i : ping <- pong. o : pong <- ping.",
        "\no : ",
    );
    terminal.press("ping.\r");
    terminal.expect("searching");
    terminal.press("\x03");
    terminal.expect("the cycle `ping`");
    terminal.expect("?- ");
    terminal.leave();
}

#[test]
fn a_byte_that_is_not_utf8_loses_no_declaration_and_no_earlier_line() {
    let state = tempdir().unwrap();
    let mut terminal = Terminal::open(state.path());
    terminal.ask("one = s z.", "\none : nat");
    terminal.send_bytes(b"\xff");
    terminal.expect("not UTF-8");
    terminal.expect("?- ");
    terminal.press("plus one\r");
    terminal.expect(" | ");
    terminal.send_bytes(b"(s z) X\xe9.");
    terminal.expect("Up recalls");
    terminal.expect(" | ");
    terminal.ask(&format!("{UP}."), "X = s (s z)");
    terminal.leave();
}

#[test]
fn a_history_that_is_not_utf8_is_kept_and_added_to() {
    let state = tempdir().unwrap();
    let file = state.path().join("treize/history");
    fs::create_dir(state.path().join("treize")).unwrap();
    fs::write(&file, b"#V2\ncaf\xe9 : nat.\nplus z z X.\n").unwrap();
    let mut terminal = Terminal::start("xterm", program(&["repl", "nat.elf"]), state.path());
    let warning = format!("`{}` was not UTF-8", file.display());
    terminal.expect(&warning);
    terminal.expect("?- ");
    terminal.ask(UP, "X = z");

    let mut other = fs::File::options().append(true).open(&file).unwrap();
    other.write_all(b"th\xe9 : nat.\n").unwrap();
    terminal.ask(":show z", &warning);
    terminal.leave();
    assert_eq!(
        fs::read_to_string(&file).unwrap(),
        "#V2\ncafé : nat.\nplus z z X.\nthé : nat.\n:show z\n"
    );
}

#[test]
fn a_history_that_cannot_be_saved_is_named_once_and_tried_again() {
    let state = tempdir().unwrap();
    let obstacle = state.path().join("treize");
    let file = obstacle.join("history");
    fs::write(&obstacle, "").unwrap();
    let mut terminal = Terminal::open(state.path());
    let error = format!("cannot save the history `{}`", file.display());
    terminal.ask(":show z", &error);
    terminal.press(":show s\r");
    let before = terminal.0.exp_string("s : nat -> nat.").unwrap();
    assert!(!before.contains("cannot"), "{before:?}");
    terminal.expect("?- ");
    fs::remove_file(&obstacle).unwrap();
    terminal.ask(":show nat", "nat : type.");
    terminal.leave();
    let saved = fs::read_to_string(&file).unwrap();
    assert_eq!(saved, "#V2\n:show z\n:show s\n:show nat\n");
}

#[test]
fn a_dumb_terminal_has_control_c_and_takes_any_byte() {
    let state = tempdir().unwrap();
    let mut terminal = Terminal::start("dumb", program(&["repl", "nat.elf"]), state.path());
    terminal.expect("?- ");
    terminal.press("plus (\r");
    terminal.expect(" | ");
    terminal.press("(((\x03");
    terminal.expect("?- ");
    terminal.ask("plus z z X.", "X = z");
    terminal.send_bytes(b"caf\xe9 : nat.\r");
    terminal.expect("?- ");
    terminal.ask(":type café", "nat");
    terminal.ask("never : type. again : never <- never.", "again : ");
    terminal.press("%query 1 * never.\r");
    terminal.expect("%query 1 * never.\r\n");
    terminal.interrupt();
    terminal.ask(":show never", "never : type.");
    terminal.leave();
}

#[test]
fn redirected_output_holds_only_results() {
    for term in ["xterm", "dumb"] {
        let state = tempdir().unwrap();
        let results = state.path().join("results");
        let mut shell = Command::new("sh");
        shell
            .args(["-c", r#"exec "$0" repl nat.elf > "$1""#])
            .arg(env!("CARGO_BIN_EXE_treize"))
            .arg(&results)
            .current_dir(root().join("tests/files"));
        let mut terminal = Terminal::start(term, shell, state.path());
        terminal.expect("Ctrl-D to leave");
        terminal.expect("?- ");
        terminal.press("plus z\r");
        terminal.expect(" | ");
        terminal.press("z X.\r");
        terminal.expect("?- ");
        terminal.leave();
        assert_eq!(
            fs::read_to_string(&results).unwrap(),
            "Loaded nat.elf: 1 file, 7 declarations, 0 queries, 0 theorems.\nX = z\n"
        );
    }
}

#[test]
fn every_kind_of_error_is_coloured_as_the_environment_asks() {
    let diagnostic = &["check", "missing.elf"][..];
    let (without_place, usage) = (&["repl", "-"][..], &["check", "--nonsense"][..]);
    for (variables, on_terminal, in_pipe) in [
        (&[][..], true, false),
        (&[("TERM", "dumb")], false, false),
        (&[("NO_COLOR", "1")], false, false),
        (&[("CLICOLOR", "0")], false, false),
        (&[("CLICOLOR_FORCE", "1")], true, true),
        (&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")], false, false),
    ] {
        for arguments in [diagnostic, without_place, usage] {
            let command = || {
                let mut command = under("xterm", program(arguments));
                command.envs(variables.iter().copied());
                command
            };
            let shown = Terminal::spawn(command()).0.exp_eof().unwrap();
            let piped = String::from_utf8(command().output().unwrap().stderr).unwrap();
            for (text, is_coloured) in [(shown, on_terminal), (piped, in_pipe)] {
                assert!(text.contains("error"), "{text:?}");
                assert_eq!(text.contains(ESCAPE), is_coloured, "{variables:?} {text:?}");
            }
        }
    }
}

#[test]
fn progress_has_no_escape_codes_and_a_dumb_terminal_has_no_progress() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("never.elf");
    fs::write(&file, "never : type. again : never <- never.").unwrap();
    let start = |term, limit| {
        let file = file.to_str().unwrap();
        let arguments = ["query", "--timeout", limit, "never", file];
        Terminal::spawn(under(term, program(&arguments)))
    };
    let mut dumb = start("dumb", "2");
    let shown = start("xterm", "60").0.exp_string("stops it").unwrap();
    assert!(!shown.contains(ESCAPE), "{shown:?}");
    let shown = dumb.0.exp_eof().unwrap();
    assert!(shown.starts_with("error: "), "{shown:?}");
}
