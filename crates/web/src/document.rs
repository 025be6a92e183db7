//! The text in the editor, and its places as the page counts them.

use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};
use treize_engine::{Diagnostic, DiagnosticKind, Files, Location, Repair};
use treize_loop::rules::Rules;
use treize_syntax::Span;

use crate::message::{self, Action, At, Range, Remark, Replacement, Token, class_name};

#[derive(Deserialize, Serialize)]
pub struct Document {
    pub name: String,
    pub text: String,
    pub rules: Preloaded,
}

/// Which of the report's rules a document stands on.
#[derive(Copy, Clone, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Preloaded {
    None,
    Report,
    Repaired,
}

impl Preloaded {
    pub fn rules(self) -> Option<Rules> {
        match self {
            Preloaded::None => None,
            Preloaded::Report => Some(Rules::Report),
            Preloaded::Repaired => Some(Rules::Repaired),
        }
    }
}

impl Document {
    pub fn is_program(&self) -> bool {
        self.name.to_ascii_lowercase().ends_with(".loop")
    }

    pub fn path(&self) -> &Path {
        Path::new(&self.name)
    }

    /// The offset in bytes that `units` of UTF-16 come to, or the end.
    pub fn byte_offset(&self, units: u32) -> u32 {
        let mut counted = 0;
        let beyond = self.text.char_indices().find(|(_, character)| {
            counted += character.len_utf16();
            counted > units as usize
        });
        beyond.map_or(self.text.len(), |(offset, _)| offset) as u32
    }

    pub fn places(&self) -> Places<'_> {
        let wide = self.text.char_indices().filter(|(_, one)| !one.is_ascii());
        let savings = wide.scan(0, |saved, (offset, character)| {
            *saved += (character.len_utf8() - character.len_utf16()) as u32;
            Some(((offset + character.len_utf8()) as u32, *saved))
        });
        Places {
            name: &self.name,
            savings: savings.collect(),
        }
    }
}

/// It is the only file that a program can see, beside the library.
impl Files for Document {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path == self.path() {
            Ok(self.text.clone().into_bytes())
        } else {
            Err(io::Error::other("the playground holds one file at a time"))
        }
    }
}

/// Turns what the engine says of a document into the page's terms.
pub struct Places<'a> {
    name: &'a str,
    /// The end of each character beyond ASCII, with how many fewer units than bytes lead up to it.
    savings: Vec<(u32, u32)>,
}

impl Places<'_> {
    fn units(&self, offset: u32) -> u32 {
        let passed = self.savings.partition_point(|&(end, _)| end <= offset);
        offset - self.savings[..passed].last().map_or(0, |&(_, saved)| saved)
    }

    fn range(&self, span: Span) -> Range {
        Range {
            from: self.units(span.start),
            to: self.units(span.end),
        }
    }

    /// `None` if it is in another file.
    fn own(&self, location: &Location) -> Option<Range> {
        (location.file == self.name).then(|| self.range(location.span))
    }

    pub fn at<T>(&self, span: Span, what: T) -> At<T> {
        let range = self.range(span);
        At { range, what }
    }

    pub fn tokens(&self, tokens: &[treize_analysis::Token]) -> Vec<At<Token>> {
        let token = |token: &treize_analysis::Token| {
            let (class, binds) = (class_name(token.class), token.is_binding);
            self.at(token.span, Token { class, binds })
        };
        tokens.iter().map(token).collect()
    }

    pub fn hover(&self, hover: treize_analysis::Hover) -> At<message::Hover> {
        let (code, prose) = (hover.code, hover.prose);
        self.at(hover.span, message::Hover { code, prose })
    }

    pub fn edit(&self, span: Span, text: &str) -> At<Replacement> {
        let text = text.to_owned();
        self.at(span, Replacement { text })
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> message::Diagnostic {
        let line = |location: &Location| format!("{}:{}", location.file, location.start.line);
        let (mut notes, mut related) = (diagnostic.notes().to_vec(), Vec::new());
        for remark in diagnostic.related() {
            let message = remark.message.clone();
            match self.own(&remark.location) {
                Some(range) => related.push(Remark { range, message }),
                None => notes.push(format!("{}: {message}", line(&remark.location))),
            }
        }
        let location = diagnostic.location();
        message::Diagnostic {
            severity: match diagnostic.kind() {
                DiagnosticKind::Hole => "hole",
                DiagnosticKind::Warning => "warning",
                _ => "error",
            },
            message: diagnostic.message().to_owned(),
            notes,
            range: location.and_then(|location| self.own(location)),
            place: location.filter(|place| place.file != self.name).map(line),
            related,
            repair: diagnostic.repair().and_then(|repair| self.repair(repair)),
        }
    }

    fn repair(&self, repair: &Repair<Location>) -> Option<Action> {
        let mut edits = Vec::new();
        for edit in &repair.edits {
            self.own(&edit.span)?;
            edits.push(self.edit(edit.span.span, &edit.text));
        }
        let title = repair.title.clone();
        Some(Action {
            title,
            edits,
            search: None,
        })
    }
}
