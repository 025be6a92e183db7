//! The line editor, its history file, and Ctrl-C.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use treize::Interrupter;

use super::completion::Completion;
use crate::output;

const HISTORY_LENGTH: usize = 1000;

pub enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Cancelled,
    End,
}

pub struct Terminal {
    editor: Editor<Completion, FileHistory>,
    /// `None` if there is no place for the history, or once saving it has failed.
    history: Option<PathBuf>,
}

impl Terminal {
    /// Takes over the terminal, if standard input is one.
    pub fn open(interrupter: Interrupter) -> io::Result<Option<Terminal>> {
        if !io::stdin().is_terminal() {
            return Ok(None);
        }
        // The editor swaps in a handler of its own while it reads, and restores this one.
        ctrlc::set_handler(move || interrupter.interrupt()).map_err(io::Error::other)?;
        let mut editor = editor().map_err(io::Error::other)?;
        let history = history_file();
        if let Some(file) = &history {
            // There is none on the first run.
            let _ = editor.load_history(file);
        }
        Ok(Some(Terminal { editor, history }))
    }

    pub fn offer<'a>(&mut self, constants: impl Iterator<Item = &'a str>) {
        self.editor.set_helper(Some(Completion::new(constants)));
    }

    pub fn read(&mut self, prompt: &str) -> io::Result<Line> {
        match self.editor.readline(prompt) {
            Ok(text) => Ok(Line::Text(text)),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(failure) => Err(io::Error::other(failure)),
        }
    }

    /// Adds to the history, and saves it at once so that it outlives a killed search.
    pub fn remember(&mut self, entry: &str) {
        if let Err(failure) = self.append(entry) {
            output::error(format_args!("cannot save the history: {failure}"));
            self.history = None;
        }
    }

    fn append(&mut self, entry: &str) -> rustyline::Result<()> {
        self.editor.add_history_entry(entry)?;
        let Some(file) = &self.history else {
            return Ok(());
        };
        if let Some(folder) = file.parent() {
            fs::create_dir_all(folder)?;
        }
        self.editor.append_history(file)
    }
}

fn editor() -> rustyline::Result<Editor<Completion, FileHistory>> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(HISTORY_LENGTH)?;
    Editor::with_config(config.build())
}

fn history_file() -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|folder| folder.is_absolute())
        .or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("treize/history"))
}
