//! Reading entries, from a terminal or a pipe.

use std::{io, mem};

use treize_engine::Engine;

use super::entries::{Declared, Entry};
use super::terminal::{Line, PROMPT, Terminal};
use crate::terminal::lines::read_line;

const CONTINUATION: &str = " | ";

pub struct Reader {
    /// `None` when input is piped, and then there are no prompts.
    terminal: Option<Terminal>,
    /// Whole lines that have been read but not yet made into entries.
    pending: String,
    /// An entry that was read in the hope of a `;`.
    held: Option<Entry>,
    declared: Declared,
}

impl Reader {
    pub fn new(terminal: Option<Terminal>) -> Reader {
        Reader {
            terminal,
            pending: String::new(),
            held: None,
            declared: Declared::default(),
        }
    }

    /// Takes note of the constants, which Tab completes and which may be spelt like commands.
    pub fn offer(&mut self, engine: &Engine) {
        self.declared = Declared::in_signature_of(engine);
        if let Some(terminal) = &mut self.terminal {
            terminal.offer(engine.constants());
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
            if let Some(entry) = self.declared.take_entry(&mut self.pending) {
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
            (Some(terminal), Entry::Phrase(text) | Entry::Unfinished(text)) => {
                terminal.remember(text)
            }
            (Some(terminal), Entry::Command(line)) => terminal.remember(&format!(":{line}")),
            _ => {}
        }
    }
}
