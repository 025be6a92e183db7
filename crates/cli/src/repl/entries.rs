//! Text to entries: a phrase may span lines, and a line may hold several.

use treize_engine::Engine;
use treize_syntax::{Fault, TokenKind, first_phrase, is_blank, tokens};

use super::commands::{COMMANDS, find};
use crate::terminal::lines::first_word;

/// Commands that need no colon.
const BARE: [&str; 3] = ["help", "quit", "exit"];
const PASTED_PROMPT: &str = "?-";

#[derive(Debug, PartialEq, Eq)]
pub enum Entry {
    /// A goal, a declaration or a directive.
    Phrase(String),
    /// The start of a phrase, which a command has cut short.
    Unfinished(String),
    /// A line that starts with a colon, without that colon.
    Command(String),
    /// A line that holds only `;`.
    More,
    End,
}

/// The prompt's own words that name constants, and so keep that meaning.
#[derive(Default)]
pub struct Declared(Vec<&'static str>);

impl Declared {
    pub fn in_signature_of(engine: &Engine) -> Declared {
        let commands = COMMANDS.iter().map(|command| command.name);
        let words = commands.chain(BARE).chain([PASTED_PROMPT]);
        Declared(words.filter(|word| engine.is_declared(word)).collect())
    }

    /// Removes the first entry from `pending`, if it is all there, and any comments before it.
    pub fn take_entry(&self, pending: &mut String) -> Option<Entry> {
        loop {
            let line_end = pending.find('\n')? + 1;
            let line = pending[..line_end].trim();
            let (entry, length) = if let Some(command) = line.strip_prefix(':') {
                (Some(Entry::Command(command.to_owned())), line_end)
            } else if self.is_bare_command(line) {
                (Some(Entry::Command(line.to_owned())), line_end)
            } else if self.starts_with_prompt(line) {
                (None, pending.find(PASTED_PROMPT)? + PASTED_PROMPT.len())
            } else if line == ";" {
                (Some(Entry::More), line_end)
            } else if is_blank(line) {
                (None, line_end)
            } else if is_blank(pending) {
                (None, pending.len())
            } else if let Some(length) = self.before_command(pending) {
                let start = pending[..length].trim().to_owned();
                (Some(Entry::Unfinished(start)), length)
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

    /// `quit`, `help.` or `help load`.
    fn is_bare_command(&self, line: &str) -> bool {
        let (word, topic) = first_word(line.strip_suffix('.').unwrap_or(line));
        BARE.contains(&word)
            && !self.0.contains(&word)
            && (topic.is_empty() || word == "help" && find(topic).is_ok())
    }

    /// `?- : A.` declares that name instead.
    fn starts_with_prompt(&self, line: &str) -> bool {
        let (word, rest) = first_word(line);
        let declares = rest.starts_with([':', '=']) && !self.is_surely_command(rest);
        word == PASTED_PROMPT && !self.0.contains(&word) && !declares
    }

    /// Whether `line` is a command, and cannot be the type of a name that comes before it.
    fn is_surely_command(&self, line: &str) -> bool {
        let line = line.trim();
        let (word, argument) = first_word(line.strip_suffix('.').unwrap_or(line));
        word.strip_prefix(':').is_some_and(|name| {
            let is_kind =
                name == "type" && (argument.is_empty() || argument.starts_with(['=', '%', '<']));
            find(name).is_ok() && !self.0.contains(&name) && !is_kind
        })
    }

    /// The length of the unfinished phrase in `pending`, if a command follows it.
    fn before_command(&self, pending: &str) -> Option<usize> {
        let mut starts = pending.match_indices('\n').map(|(newline, _)| newline + 1);
        starts.find(|&start| {
            let (before, after) = pending.split_at(start);
            let is_open_comment = |kind| kind == TokenKind::Fault(Fault::UnclosedComment);
            self.is_surely_command(after.lines().next().unwrap_or_default())
                && first_phrase(before).is_none()
                && !tokens(before).any(|token| is_open_comment(token.kind))
        })
    }
}
