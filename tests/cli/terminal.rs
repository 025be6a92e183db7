//! The REPL on a pseudo-terminal.

use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, iter, thread};

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use tempfile::tempdir;

use crate::program;

const PATIENCE_MS: u64 = 60_000;
const UP: &str = "\x1b[A";

struct Terminal(PtySession);

impl Terminal {
    /// Starts the REPL on `nat.elf`, with its history in `state`.
    fn open(state: &Path) -> Terminal {
        let mut command = program(&["repl", "nat.elf"]);
        command
            .env("XDG_STATE_HOME", state)
            .env("TERM", "xterm")
            .env("NO_COLOR", "1");
        let mut terminal = Terminal(spawn_command(command, Some(PATIENCE_MS)).unwrap());
        terminal.expect("?- ");
        terminal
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
