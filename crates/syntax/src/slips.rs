//! Slips of typing and pasting. Each is legal Twelf, so it is named only once it causes an error.

use crate::lexer::is_space;
use crate::{Problem, Span};

/// What to call `character`, if it looks like a space or like nothing and yet is part of a name.
pub fn invisible(character: char) -> Option<String> {
    let name = match character {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => "a non-breaking space",
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}' => "an invisible character",
        '\u{FEFF}' => "a byte-order mark",
        _ if character.is_whitespace() && !character.is_ascii() => "a typographic space",
        _ => return None,
    };
    Some(format!("{name} (U+{:04X})", u32::from(character)))
}

fn lookalike(character: char) -> Option<String> {
    match character {
        '‘' | '’' => Some(format!("`{character}` is a curly quote; a prime is `'`")),
        '“' | '”' | '„' => Some(format!("`{character}` is a curly quote")),
        '–' | '—' | '−' => Some(format!("`{character}` is a dash, not the hyphen `-`")),
        _ => invisible(character)
            .map(|name| format!("there is {name} here; delete it, or type an ordinary space")),
    }
}

/// The name that `line` would declare, were it the start of a declaration.
fn declared(line: &str) -> Option<&str> {
    let end = line.find(|it: char| it.is_ascii_whitespace() || ":.()[]{}%".contains(it))?;
    let (name, rest) = (&line[..end], line[end..].trim_start());
    (!name.is_empty() && (rest.starts_with(':') || rest.starts_with("= "))).then_some(name)
}

impl Problem {
    /// Names a character that is easily taken for another, if the problem is at one word of
    /// `text` that has one.
    #[must_use]
    pub fn noting_lookalike(mut self, text: &str) -> Problem {
        let (start, mut end) = (self.span.start as usize, self.span.end as usize);
        // What these two mean depends on whether a space follows.
        if text
            .get(start..end)
            .is_some_and(|it| it.ends_with(['%', '.']))
        {
            end = text.ceil_char_boundary(end + 1);
        }
        let word = text.get(start..end).unwrap_or_default().trim_ascii_end();
        if !word.bytes().any(is_space) {
            self.notes.extend(word.chars().find_map(lookalike));
        }
        self
    }

    /// Suggests a period, if an unindented line within `declaration` looks like the next one.
    #[must_use]
    pub fn noting_missing_period(self, text: &str, declaration: Span) -> Problem {
        let range = declaration.start as usize..declaration.end as usize;
        let lines = text.get(range).unwrap_or_default().lines();
        // A line inside a comment may look like anything.
        let code = lines.take_while(|it| !it.contains("%{"));
        match code.skip(1).find_map(declared) {
            Some(name) => self.note(format!(
                "is a period missing before the line that declares `{name}`?"
            )),
            None => self,
        }
    }
}
