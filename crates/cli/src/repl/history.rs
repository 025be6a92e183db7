//! The file that keeps the history between runs.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::PathBuf;
use std::{env, mem};

use rustyline::history::{FileHistory, History};

use crate::terminal::output;

pub struct HistoryFile {
    path: PathBuf,
    /// Whether the last use of the file failed. Of a run of failures, the first is reported.
    is_failing: bool,
}

impl HistoryFile {
    pub fn locate() -> Option<HistoryFile> {
        let state = env::var_os("XDG_STATE_HOME")
            .map(PathBuf::from)
            .filter(|folder| folder.is_absolute())
            .or_else(|| Some(env::home_dir()?.join(".local/state")))?;
        Some(HistoryFile {
            path: state.join("treize/history"),
            is_failing: false,
        })
    }

    pub fn load(&mut self, history: &mut FileHistory) {
        // There is none on the first run.
        if self.path.exists() {
            let outcome = self.try_load(history);
            self.report("load", outcome);
        }
    }

    /// Saves the entries that are not saved yet.
    pub fn append(&mut self, history: &mut FileHistory) {
        let outcome = self.try_append(history);
        self.report("save", outcome);
    }

    fn try_load(&self, history: &mut FileHistory) -> rustyline::Result<()> {
        self.convert_to_utf8()?;
        history.load(&self.path)
    }

    fn try_append(&self, history: &mut FileHistory) -> rustyline::Result<()> {
        if self.path.exists() {
            // Another program may have written to it meanwhile.
            self.convert_to_utf8()?;
        } else if let Some(folder) = self.path.parent() {
            fs::create_dir_all(folder)?;
        }
        history.append(&self.path)
    }

    /// The editor refuses a file with one byte that is not UTF-8, so that is decoded as a source
    /// file is, and written back.
    fn convert_to_utf8(&self) -> io::Result<()> {
        if str::from_utf8(&fs::read(&self.path)?).is_ok() {
            return Ok(());
        }
        let mut file = File::options().read(true).write(true).open(&self.path)?;
        // Other REPLs write under this lock, so the file is read again.
        file.lock()?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        let text = treize_syntax::decode(&bytes);
        file.rewind()?;
        file.write_all(text.as_bytes())?;
        file.set_len(text.len() as u64)?;
        let path = self.path.display();
        output::warning(format_args!(
            "the history `{path}` was not UTF-8, and has been converted"
        ));
        Ok(())
    }

    fn report(&mut self, action: &str, outcome: rustyline::Result<()>) {
        let was_failing = mem::replace(&mut self.is_failing, outcome.is_err());
        if let Err(failure) = outcome
            && !was_failing
        {
            let path = self.path.display();
            output::error(format_args!(
                "cannot {action} the history `{path}`: {failure}"
            ));
        }
    }
}
