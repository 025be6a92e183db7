//! Slips of typing and pasting. Each is legal Twelf, so it is named only once it causes an error.

use crate::lexer::is_space;
use crate::{Edit, Problem, Span};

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

/// Offers to make each [`invisible`] character within `span` what it looks like.
pub(crate) fn respaced(problem: Problem, text: &str, span: Span) -> Problem {
    let characters = span.of(text).char_indices();
    let hidden = characters.filter(|&(_, character)| invisible(character).is_some());
    let edits = hidden.map(|(offset, character)| {
        let start = span.start as usize + offset;
        Edit {
            span: Span::between(start, start + character.len_utf8()),
            text: if character.is_whitespace() { " " } else { "" }.to_owned(),
        }
    });
    problem.repair("use ordinary spaces", edits.collect())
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
        if word.bytes().any(is_space) {
            return self;
        }
        if self.offered_repair().is_some() && word.chars().all(|sign| invisible(sign).is_some()) {
            // The message names it already.
            return self;
        }
        self.notes.extend(word.chars().find_map(lookalike));
        if word.chars().any(|character| invisible(character).is_some()) {
            // What was pasted with one such space has others.
            let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
            let line_end = text[start..]
                .find('\n')
                .map_or(text.len(), |rest| start + rest);
            return respaced(self, text, Span::between(line_start, line_end));
        }
        self
    }
}
