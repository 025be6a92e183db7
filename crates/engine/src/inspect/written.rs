//! Text as its author wrote it, with its names tagged, and the passages between declarations.

use treize_print::{Sink, Tag, Tagged};
use treize_signature::Notation;
use treize_syntax::{Name, Token, TokenKind, tokens};
use treize_unify::Constant;

use super::binders::Binders;
use crate::engine::Engine;

/// Something that stands between declarations of constants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Passage {
    /// From its first `%` to the end of its line.
    LineComment(String),
    /// What is inside `%{` and `}%`.
    BlockComment(String),
    /// A directive that declares no constant.
    Directive {
        /// As in `%mode`.
        keyword: String,
        /// All of it, with its names as they were in scope there.
        text: Tagged,
    },
    /// One or more.
    EmptyLine,
}

impl Engine {
    /// A goal or a term as it is written, with its names as they are in scope now.
    pub fn tag(&self, text: &str) -> Tagged {
        let notation = &self.state.signature.notation;
        tag(text, |name| notation.lookup(name))
    }
}

/// The passages of a text that declares no constant.
#[derive(Default)]
pub(super) struct Passages {
    /// Those that end on its first line.
    pub first_line: Vec<Passage>,
    pub later: Vec<Passage>,
}

/// Reads `text`, which stands before the declaration of `limit`, or else after all.
pub(super) fn passages(text: &str, notation: &Notation, limit: Option<Constant>) -> Passages {
    let lookup = |name: &str| match limit {
        Some(limit) => notation.lookup_before(name, limit),
        None => notation.lookup(name),
    };
    let first_line_end = text.find('\n').unwrap_or(text.len());
    let mut passages = Passages::default();
    let mut tokens = tokens(text).take_while(|token| token.kind != TokenKind::Stop);
    let mut previous_end = 0;
    // What shares a line with a declaration that is left out is left out with it.
    let mut is_left_out = false;
    loop {
        let token = tokens.next();
        let start = token.map_or(text.len(), |token| token.span.start as usize);
        let line_breaks = text[previous_end..start].matches('\n').count();
        is_left_out &= line_breaks == 0;
        if line_breaks > 1 {
            passages.later.push(Passage::EmptyLine);
        }
        let Some(token) = token else {
            return passages;
        };
        previous_end = match token.kind {
            TokenKind::LineComment | TokenKind::BlockComment | TokenKind::Period => {
                token.span.end as usize
            }
            _ => phrase_end(&mut tokens).unwrap_or(text.len()),
        };
        let written = &text[start..previous_end];
        let passage = match token.kind {
            TokenKind::LineComment => Passage::LineComment(written.to_owned()),
            TokenKind::BlockComment => {
                let inside = &written["%{".len()..written.len() - "}%".len()];
                Passage::BlockComment(inside.to_owned())
            }
            TokenKind::Directive => Passage::Directive {
                keyword: text[start..token.span.end as usize].to_owned(),
                text: tag(written, lookup),
            },
            _ => {
                is_left_out = true;
                continue;
            }
        };
        if is_left_out {
            continue;
        }
        if previous_end <= first_line_end {
            passages.first_line.push(passage);
        } else {
            passages.later.push(passage);
        }
    }
}

/// Takes tokens up to a period, and tells where that ends.
fn phrase_end(tokens: &mut impl Iterator<Item = Token>) -> Option<usize> {
    let period = tokens.find(|token| token.kind == TokenKind::Period)?;
    Some(period.span.end as usize)
}

/// `text`, with a tag on each name that is bound in it, known to `lookup`, or uppercase.
fn tag(text: &str, lookup: impl Fn(&str) -> Option<Constant>) -> Tagged {
    let mut tagged = Tagged::default();
    let mut binders = Binders::default();
    for Token { kind, span } in tokens(text) {
        let (start, end) = (span.start as usize, span.end as usize);
        let name = Name {
            text: &text[start..end],
            span,
        };
        let tag = match binders.read(kind, name) {
            Some(binder) => Some(Tag::Binder(binder)),
            None if kind != TokenKind::Name => None,
            None => match lookup(name.text) {
                Some(constant) => Some(Tag::Constant(constant)),
                None => name.is_uppercase().then_some(Tag::Unknown),
            },
        };
        tagged.write(&text[tagged.as_str().len()..start], None);
        tagged.write(name.text, tag);
    }
    tagged.write(&text[tagged.as_str().len()..], None);
    tagged
}
