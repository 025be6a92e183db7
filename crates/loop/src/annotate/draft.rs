//! A program's text while it is being added to.

use std::ops::Range;

use treize_syntax::{Edit, Problem, Source, Span};

use super::place::Place;
use crate::syntax::{Program, System};
use crate::{Failure, Sources, parse, sources};

const INDENT: &str = "  ";

#[derive(Clone)]
pub(super) struct Draft<'s> {
    /// They have the author's text as their main file.
    sources: &'s Sources<'s>,
    pub text: String,
    /// For each byte and for the end, its place in the author's text, or where it was inserted.
    origins: Vec<usize>,
    pub newline: &'static str,
}

impl<'s> Draft<'s> {
    pub fn new(sources: &'s Sources<'s>) -> Draft<'s> {
        let text = sources.main().text();
        Draft {
            sources,
            text: text.to_owned(),
            origins: (0..=text.len()).collect(),
            newline: if text.contains("\r\n") { "\r\n" } else { "\n" },
        }
    }

    pub fn parse(&self) -> Result<Program, Failure> {
        let sources = self.sources.revised(Source::new("", &*self.text));
        parse(&sources, System::Dependent).map_err(|problem| self.rejection(problem))
    }

    /// What turns the author's text into this one. Whatever is left of it, in its order, is not touched.
    pub fn edits(&self) -> Vec<Edit> {
        let original = self.sources.main().text();
        let mut edits = Vec::new();
        // Where the two texts last agreed.
        let (mut old, mut new) = (0, 0);
        let mut differ = |replaced: Range<usize>, text: &str| {
            if original[replaced.clone()] != *text {
                edits.push(Edit {
                    span: Span::between(replaced.start, replaced.end),
                    text: text.to_owned(),
                });
            }
        };
        for (at, character) in self.text.char_indices() {
            let (origin, length) = (self.origins[at], character.len_utf8());
            let is_inserted = self.origins[at + 1] == origin;
            let is_there = |rest: &str| rest.starts_with(character);
            if !is_inserted && origin >= old && original.get(origin..).is_some_and(is_there) {
                differ(old..origin, &self.text[new..at]);
                (old, new) = (origin + length, at + length);
            }
        }
        differ(old..original.len(), &self.text[new..]);
        edits
    }

    /// `problem`, at its place in the author's text.
    pub fn rejection(&self, problem: Problem) -> Failure {
        let span = self.origin(problem.span);
        Failure::Rejected(problem.moved_to(span))
    }

    /// A name that starts with `stem`, and that no name in the text starts with.
    pub fn unused_name(&self, stem: &str) -> String {
        let mut name = stem.to_owned();
        while self.text.contains(&name) {
            name.push('_');
        }
        name
    }

    /// The part of the author's text that `span` comes from.
    pub fn origin(&self, span: Span) -> Span {
        if sources::is_included(span) {
            return span;
        }
        let Range { start, end } = span.range();
        let start = self.origins[start];
        Span::between(start, self.origins[end].max(start))
    }

    /// The text with spaces for the line breaks that were inserted, so that an error can cite
    /// the author's line numbers.
    pub fn with_original_lines(&self) -> Sources<'s> {
        let is_inserted = |at: usize| self.origins[at] == self.origins[at + 1];
        let keep = |(at, character)| {
            if character == '\n' && is_inserted(at) {
                ' '
            } else {
                character
            }
        };
        let text = String::from_iter(self.text.char_indices().map(keep));
        self.sources
            .revised(Source::new(self.sources.main().name(), text))
    }

    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        let origin = self.origins[range.start];
        self.origins
            .splice(range.clone(), text.bytes().map(|_| origin));
        self.text.replace_range(range, text);
    }

    pub fn insert(&mut self, at: usize, text: &str) {
        self.replace(at..at, text);
    }

    /// Replaces `range` by the bytes `part` of `other`, which keep their origins.
    pub fn paste(&mut self, range: Range<usize>, other: &Draft, part: Range<usize>) {
        self.origins
            .splice(range.clone(), other.origins[part.clone()].iter().copied());
        self.text.replace_range(range, &other.text[part]);
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |feed| feed + 1)
    }

    /// The indentation of the line that `at` is in.
    fn margin(&self, at: usize) -> &str {
        let line = &self.text[self.line_start(at)..at];
        &line[..line.len() - line.trim_start().len()]
    }

    /// Each of `parts` after a space, or if there are several, on a line under `margin`.
    pub fn continued(&self, margin: &str, parts: &[String]) -> String {
        let gap = match parts {
            [_] => " ".to_owned(),
            _ => format!("{}{margin}{INDENT}{INDENT}", self.newline),
        };
        parts.iter().flat_map(|part| [&*gap, part]).collect()
    }

    /// Writes `coercions` after the expression at `span`.
    pub fn coerce(&mut self, span: Span, coercions: &[String]) {
        let text = self.continued(self.margin(span.range().start), coercions);
        self.insert(span.range().end, &text);
    }

    /// The indentation of a new command before `place`: that of the statement there, or before it.
    pub fn margin_for(&self, place: Place) -> String {
        let model = place.statement().or(place.previous());
        match model.map(|statement| statement.span.range().start) {
            Some(model) if self.starts_line(model) => self.margin(model).to_owned(),
            _ => format!("{}{INDENT}", self.margin(place.start())),
        }
    }

    /// Writes `commands` before `place`. If that starts its line, each gets a line too.
    pub fn add_commands(&mut self, place: Place, commands: &[String]) {
        let at = place.start();
        if self.starts_line(at) {
            let (margin, newline) = (self.margin_for(place), self.newline);
            let lines = commands
                .iter()
                .flat_map(|command| [&margin, command.as_str(), newline]);
            self.insert(self.line_start(at), &String::from_iter(lines));
        } else {
            let words = commands.iter().flat_map(|command| [command, " "]);
            self.insert(at, &String::from_iter(words));
        }
    }

    fn starts_line(&self, at: usize) -> bool {
        self.line_start(at) + self.margin(at).len() == at
    }

    /// Puts the sequence at `span` under each of `coercions`.
    pub fn wrap(&mut self, span: Span, coercions: &[String]) {
        let closings = Vec::from_iter(coercions.iter().map(|coercion| format!("{coercion})")));
        self.coerce(span, &closings);
        self.insert(span.range().start, &"(".repeat(coercions.len()));
    }

    /// Past the `;` that follows `at`, if one does.
    pub fn past_semicolon(&self, at: usize) -> usize {
        let mut rest = self.text[at..].trim_start();
        while rest.starts_with("//") {
            rest = rest
                .split_once('\n')
                .map_or("", |(_, below)| below.trim_start());
        }
        rest.strip_prefix(';')
            .map_or(at, |rest| self.text.len() - rest.len())
    }
}
