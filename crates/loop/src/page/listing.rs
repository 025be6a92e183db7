//! A program's source, highlighted. Each token is one element, so a step can name its place by
//! counting tokens.

use std::ops::Range;
use std::rc::Rc;

use hashbrown::HashSet;
use treize_render::html::{escape, file_name};
use treize_syntax::{Problem, Span};

use crate::lexer::{KEYWORDS, Kind, TYPES, Token, tokens};
use crate::sources::File;
use crate::syntax::{Function, Program};

/// In an excerpt, brackets that hold more tokens than this hold dots instead.
const LONGEST_GROUP: usize = 24;

/// Whether a listing shows its comments until the reader says otherwise.
#[derive(Copy, Clone, PartialEq, Eq)]
pub enum Comments {
    /// They are shown.
    Shown,
    /// They are about the transcription of the program, and would bury it.
    Hidden,
}

pub struct Listing<'a> {
    /// The main file, and then those that it includes.
    files: &'a [Rc<File>],
    /// Those of all the files, by ascending offset.
    tokens: Vec<Token<'a>>,
    /// No word is reserved, so these are not keywords here.
    identifiers: HashSet<&'a str>,
}

impl<'a> Listing<'a> {
    pub fn new(files: &'a [Rc<File>], program: &'a Program) -> Result<Self, Problem> {
        let mut all = Vec::new();
        for file in files {
            let (earlier, own) = (all.len(), tokens(file.source.text(), file.start)?);
            let own = own.into_iter().filter(|token| token.kind != Kind::End);
            all.extend(own.map(|token| Token {
                after: earlier + token.after,
                ..token
            }));
        }
        let constants = program.constants.iter();
        let names = constants.flat_map(|constant| constant.mentions.iter().chain([&constant.name]));
        Ok(Listing {
            files,
            tokens: all,
            identifiers: names.map(|name| &*name.text).collect(),
        })
    }

    /// The positions of the tokens in `span`.
    pub fn tokens_of(&self, span: Span) -> Range<usize> {
        let position = |offset| {
            self.tokens
                .partition_point(|token| token.span.start < offset)
        };
        position(span.start)..position(span.end)
    }

    /// The text of `span` on one line, without its comments, its blocks and its long annotations.
    pub fn excerpt(&self, span: Span) -> String {
        let Range { start, end } = self.tokens_of(span);
        let (mut excerpt, mut position) = (String::new(), start);
        while position < end {
            let token = &self.tokens[position];
            if position > start && self.tokens[position - 1].span.end < token.span.start {
                excerpt.push(' ');
            }
            excerpt += token.written;
            let group = &self.tokens[position..token.after];
            let is_long = group.len() > LONGEST_GROUP;
            let is_cut = match token.text {
                "{" => is_long || group.iter().any(|inner| inner.text == ";"),
                // A witness is all in brackets.
                "[" => is_long && token.after - position < end - start,
                _ => false,
            };
            if is_cut {
                excerpt.extend(["…", self.tokens[token.after - 1].written]);
            }
            position = if is_cut { token.after } else { position + 1 };
        }
        excerpt
    }

    /// The main file, and below it each included one, folded.
    pub fn markup(&self, comments: Comments) -> String {
        let checked = if comments == Comments::Shown {
            " checked"
        } else {
            ""
        };
        let mut markup = format!("<label><input type=\"checkbox\"{checked}> comments</label>\n");
        for (position, file) in self.files.iter().enumerate() {
            let (mut lines, mut offset) = (String::new(), file.start);
            for line in file.source.text().split_inclusive(['\n', '\r']) {
                // This is the second half of a line's end.
                let is_crlf =
                    line == "\n" && file.source.text()[..offset - file.start].ends_with('\r');
                if !is_crlf {
                    lines += &self.line(line.trim_end(), offset);
                }
                offset += line.len();
            }
            if position == 0 {
                markup += &lines;
            } else {
                let name = escape(file_name(file.source.name()));
                markup +=
                    &format!("<details><summary>included: {name}</summary>\n{lines}</details>\n");
            }
        }
        markup
    }

    /// The line that has this text and starts at `offset`.
    fn line(&self, text: &str, offset: usize) -> String {
        let tokens = &self.tokens[self.tokens_of(Span::between(offset, offset + text.len()))];
        let indentation = &text[..text.len() - text.trim_start().len()];
        let (mut content, mut rest) = (String::new(), text.trim_start());
        for (position, token) in tokens.iter().enumerate() {
            // A token takes the space after it, so that a marked piece has no gaps.
            let end = tokens
                .get(position + 1)
                .map_or(token.span.end, |next| next.span.start);
            let (written, after) = rest.split_at((end - token.span.start) as usize);
            let tag = self.tag(token);
            rest = after;
            content += &format!("<{tag}>{}</{tag}>", escape(written));
        }
        // All that the lexer passes over is blank or a comment.
        if !rest.is_empty() {
            let gap = if tokens.is_empty() { "" } else { "  " };
            content += &format!(
                "<span class=\"comment\">{gap}{}</span>",
                escape(rest.trim_start())
            );
        }
        let class = if tokens.is_empty() && !rest.is_empty() {
            "line remark"
        } else {
            "line"
        };
        let indent = indentation.chars().count();
        format!("<div class=\"{class}\" style=\"--indent:{indent}\">{indentation}{content}</div>\n")
    }

    fn tag(&self, token: &Token) -> &'static str {
        match token.text {
            _ if matches!(token.kind, Kind::Numeral | Kind::Path) => "data",
            word if self.identifiers.contains(word) => "i",
            word if KEYWORDS.contains(&word) => "b",
            word if Function::named(word).is_some() || TYPES.contains(&word) => "var",
            _ => "i",
        }
    }
}
