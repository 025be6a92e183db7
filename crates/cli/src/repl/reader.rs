//! Lines to entries: a phrase may span lines, and a line may hold several.

use std::{io, mem};

use treize_syntax::{first_phrase, is_blank};

use super::terminal::{Line, PROMPT, Terminal};
use crate::terminal::lines::read_line;

const CONTINUATION: &str = " | ";

#[derive(Debug, PartialEq, Eq)]
pub enum Entry {
    /// A goal, a declaration or a directive.
    Phrase(String),
    /// A line that starts with a colon, without that colon.
    Command(String),
    /// A line that holds only `;`.
    More,
    End,
}

pub struct Reader {
    /// `None` when input is piped, and then there are no prompts.
    terminal: Option<Terminal>,
    /// Whole lines that have been read but not yet made into entries.
    pending: String,
    /// An entry that was read in the hope of a `;`.
    held: Option<Entry>,
}

impl Reader {
    pub fn new(terminal: Option<Terminal>) -> Reader {
        Reader {
            terminal,
            pending: String::new(),
            held: None,
        }
    }

    /// Sets the constants that Tab completes.
    pub fn offer<'a>(&mut self, constants: impl Iterator<Item = &'a str>) {
        if let Some(terminal) = &mut self.terminal {
            terminal.offer(constants);
        }
    }

    /// Takes the next entry if it is `;`, and otherwise leaves it for [`Reader::next`].
    pub fn wants_more(&mut self) -> io::Result<bool> {
        self.held = Some(self.next()?).filter(|entry| *entry != Entry::More);
        Ok(self.held.is_none())
    }

    pub fn next(&mut self) -> io::Result<Entry> {
        if let Some(entry) = self.held.take() {
            return Ok(entry);
        }
        loop {
            if let Some(entry) = take_entry(&mut self.pending) {
                self.remember(&entry);
                return Ok(entry);
            }
            match self.read()? {
                Line::Text(text) => self.pending.extend([&text, "\n"]),
                Line::Cancelled => self.pending.clear(),
                Line::End if self.pending.is_empty() || self.terminal.is_some() => {
                    return Ok(Entry::End);
                }
                // The parser will say what the unfinished phrase lacks.
                Line::End => return Ok(Entry::Phrase(mem::take(&mut self.pending))),
            }
        }
    }

    fn read(&mut self) -> io::Result<Line> {
        match &mut self.terminal {
            Some(terminal) if self.pending.is_empty() => terminal.read(PROMPT),
            Some(terminal) => terminal.read(CONTINUATION),
            None => Ok(read_line()?.map_or(Line::End, Line::Text)),
        }
    }

    fn remember(&mut self, entry: &Entry) {
        match (&mut self.terminal, entry) {
            (Some(terminal), Entry::Phrase(text)) => terminal.remember(text),
            (Some(terminal), Entry::Command(line)) => terminal.remember(&format!(":{line}")),
            _ => {}
        }
    }
}

/// Removes the first entry from `pending`, if it is all there, and any comments before it.
fn take_entry(pending: &mut String) -> Option<Entry> {
    loop {
        let line_end = pending.find('\n')? + 1;
        let line = pending[..line_end].trim();
        let (entry, length) = if let Some(command) = line.strip_prefix(':') {
            (Some(Entry::Command(command.to_owned())), line_end)
        } else if line == ";" {
            (Some(Entry::More), line_end)
        } else if is_blank(line) {
            (None, line_end)
        } else if is_blank(pending) {
            (None, pending.len())
        } else {
            let length = first_phrase(pending)?;
            let phrase = pending[..length].trim().to_owned();
            (Some(Entry::Phrase(phrase)), length)
        };
        pending.drain(..length);
        if entry.is_some() {
            return entry;
        }
    }
}
