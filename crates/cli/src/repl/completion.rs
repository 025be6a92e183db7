//! What Tab offers: commands, settings, paths and constants.

use std::cell::RefCell;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::commands::COMMANDS;
use super::settings::SETTINGS;

pub struct Completion {
    /// A copy, because a search that waits for `;` holds the engine.
    constants: Vec<String>,
    /// The line as the editor last drew it. The editor drops its own copy when reading fails.
    typed: RefCell<String>,
}

impl Completion {
    pub fn new<'a>(constants: impl Iterator<Item = &'a str>) -> Completion {
        Completion {
            constants: constants.map(str::to_owned).collect(),
            typed: RefCell::default(),
        }
    }

    pub fn take_typed(&self) -> String {
        self.typed.take()
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let start = line[..cursor].trim_end_matches(is_in_name).len();
        let word = &line[start..cursor];
        let candidates = match line[..start].trim_start() {
            ":" | ":help " => starting_with(word, COMMANDS.iter().map(|command| command.name)),
            ":set " => starting_with(word, SETTINGS),
            before
                if [":load ", ":save ", ":save! "]
                    .iter()
                    .any(|it| before.starts_with(it)) =>
            {
                return FilenameCompleter::new().complete_path(line, cursor);
            }
            _ => starting_with(word, self.constants.iter().map(String::as_str)),
        };
        Ok((start, candidates))
    }
}

fn is_in_name(character: char) -> bool {
    !character.is_ascii_whitespace() && !":.()[]{}%\"".contains(character)
}

fn starting_with<'a>(prefix: &str, names: impl IntoIterator<Item = &'a str>) -> Vec<Pair> {
    let mut names = Vec::from_iter(names.into_iter().filter(|name| name.starts_with(prefix)));
    names.sort_unstable();
    let candidate = |name: &str| Pair {
        display: name.to_owned(),
        replacement: name.to_owned(),
    };
    names.into_iter().map(candidate).collect()
}

impl Hinter for Completion {
    type Hint = String;

    fn hint(&self, line: &str, _: usize, _: &Context<'_>) -> Option<String> {
        line.clone_into(&mut self.typed.borrow_mut());
        None
    }
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
