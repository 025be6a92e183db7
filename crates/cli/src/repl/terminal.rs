//! The terminal: its line editor, if it can have one, and Ctrl-C.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};
use treize_engine::Cancellation;

use super::completion::Completion;
use super::history::HistoryFile;
use super::plain::Plain;
use crate::terminal::output;

pub const PROMPT: &str = "?- ";
const HISTORY_LENGTH: usize = 1000;

pub enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Cancelled,
    End,
}

pub struct Terminal {
    editor: Editor<Completion, FileHistory>,
    /// Reads instead of the editor, where that cannot draw.
    plain: Option<Plain>,
    /// `None` if there is no place for one.
    history_file: Option<HistoryFile>,
}

impl Terminal {
    /// Takes over the terminal, if standard input is one.
    pub fn open(cancellation: Cancellation) -> io::Result<Option<Terminal>> {
        if !io::stdin().is_terminal() {
            return Ok(None);
        }
        let screen = screen();
        let plain = screen.is_none().then(Plain::default);
        let canceller = plain.as_ref().map(Plain::canceller);
        // The editor swaps in a handler of its own while it reads, and restores this one.
        ctrlc::set_handler(move || {
            let at_prompt = canceller.as_ref().is_some_and(|cancel| cancel());
            if !at_prompt {
                cancellation.cancel();
            }
        })
        .map_err(io::Error::other)?;
        let mut editor = editor(screen.unwrap_or_default()).map_err(io::Error::other)?;
        let mut history_file = HistoryFile::locate();
        if let Some(file) = &mut history_file {
            file.load(editor.history_mut());
        }
        Ok(Some(Terminal {
            editor,
            plain,
            history_file,
        }))
    }

    pub fn offer<'a>(&mut self, constants: impl Iterator<Item = &'a str>) {
        self.editor.set_helper(Some(Completion::new(constants)));
    }

    pub fn read(&mut self, prompt: &str) -> io::Result<Line> {
        if let Some(plain) = &mut self.plain {
            return plain.read(prompt);
        }
        loop {
            match self.editor.readline(prompt) {
                Ok(text) => return Ok(Line::Text(text)),
                Err(ReadlineError::Interrupted) => return Ok(Line::Cancelled),
                Err(ReadlineError::Eof) => return Ok(Line::End),
                Err(ReadlineError::Io(failure)) if failure.kind() == ErrorKind::InvalidData => {
                    self.set_line_aside();
                }
                Err(failure) => return Err(io::Error::other(failure)),
            }
        }
    }

    /// Reports a byte that the editor cannot decode, and puts what preceded it in the history.
    fn set_line_aside(&mut self) {
        let typed = self.editor.helper().map(Completion::take_typed);
        let typed = typed.unwrap_or_default();
        let message = "the terminal sent a byte that is not UTF-8, so this line was not entered";
        if typed.is_empty() {
            output::error(message);
        } else {
            self.remember(&typed);
            output::error(format_args!("{message}; Up recalls its start"));
        }
    }

    /// Adds to the history, and saves it at once so that it outlives a killed search.
    pub fn remember(&mut self, entry: &str) {
        // This touches only memory, and cannot fail.
        let _ = self.editor.add_history_entry(entry);
        if let Some(file) = &mut self.history_file {
            file.append(self.editor.history_mut());
        }
    }
}

/// Where the editor can draw, if anywhere. It must never be a file that takes the results.
fn screen() -> Option<Behavior> {
    if output::is_dumb_terminal() {
        None
    } else if io::stdout().is_terminal() {
        Some(Behavior::Stdio)
    } else if cfg!(windows) || File::open("/dev/tty").is_ok() {
        Some(Behavior::PreferTerm)
    } else {
        None
    }
}

fn editor(screen: Behavior) -> rustyline::Result<Editor<Completion, FileHistory>> {
    let config = Config::builder()
        .behavior(screen)
        .completion_type(CompletionType::List)
        .max_history_size(HISTORY_LENGTH)?;
    Editor::with_config(config.build())
}
