//! The ways in: a file, a prompt, or a lone goal or term.

use crate::cursor::Cursor;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::recovery::recover;
use crate::term::{Poll, Scratch};
use crate::token::{Fault, Kind};
use crate::{Declaration, Expr, Fixities, Form, Goal, Problem, Span, SyntaxError, Tree};

/// Reads a text one declaration at a time.
pub struct Parser<'a> {
    /// Stands at the first token of a declaration, or at the end.
    cursor: Cursor<'a>,
    scratch: Scratch<'a>,
}

impl<'a> Parser<'a> {
    /// Starts at the beginning of `text`.
    pub fn new(text: &'a str) -> Parser<'a> {
        Parser::at(text, 0)
    }

    /// Starts at `offset`, which must be just past a declaration.
    pub fn at(text: &'a str, offset: u32) -> Parser<'a> {
        let mut scratch = Scratch::default();
        scratch.tree = Tree::of(text);
        Parser {
            cursor: Cursor::new(text, offset),
            scratch,
        }
    }

    /// Has a long declaration ask `poll` now and then whether to go on, given the bytes that it
    /// takes. One that is stopped is a syntax error.
    pub fn set_poll(&mut self, poll: Poll) {
        self.scratch.poll = Some(poll);
    }

    /// The next declaration, or `None` at the end or at `%.`.
    ///
    /// After an error it resumes at the next declaration, so that one slip gives one error.
    pub fn next_declaration(
        &mut self,
        fixities: Fixities,
    ) -> Option<Result<Declaration<'a>, SyntaxError<'a>>> {
        self.next_with(fixities, |grammar| grammar.declaration())
    }

    /// Like [`Parser::next_declaration`], for a prompt, where a phrase may also be a goal.
    ///
    /// Directives, definitions, and `c : A` with `c` not uppercase are declarations. `D : A` with
    /// `D` uppercase is a [`Form::Goal`]; so are `_ : A` and a bare `A`, which name no proof.
    pub fn next_phrase(
        &mut self,
        fixities: Fixities,
    ) -> Option<Result<Declaration<'a>, SyntaxError<'a>>> {
        self.next_with(fixities, |grammar| grammar.phrase())
    }

    /// Once the declarations have run out, the warning that the text was cut short by what may be
    /// an accident. A `%.` with a line to itself is none.
    pub fn unread(&self) -> Option<Problem> {
        let Cursor { text, token, .. } = self.cursor;
        if token.kind != Kind::Stop {
            return None;
        }
        let before = &text[..token.span.start as usize];
        let after = &text[token.span.end as usize..];
        if self.cursor.spelling() != "%." {
            let message = "a Ctrl-D character (U+0004) ends the file here, and the rest is ignored";
            return (!is_blank(after)).then(|| Problem::new(token.span, message));
        }
        let line_before = before.rsplit('\n').next().unwrap_or_default();
        let line_after = after.lines().next().unwrap_or_default();
        if line_before.trim_ascii().is_empty() && is_blank(line_after) {
            return None;
        }
        let message = "`%.` ends the file here, and any text after it is ignored";
        let problem = Problem::new(token.span, message)
            .note("it does so even in a comment, where `% .` is harmless")
            .note("to end a file on purpose, put `%.` on a line of its own");
        Some(problem)
    }

    fn grammar<'g>(&'g mut self, fixities: Fixities<'g>) -> Grammar<'g, 'a> {
        Grammar {
            cursor: &mut self.cursor,
            scratch: &mut self.scratch,
            fixities,
            declares: None,
        }
    }

    fn next_with(
        &mut self,
        fixities: Fixities,
        rule: impl FnOnce(&mut Grammar<'_, 'a>) -> Result<Form<'a>, Problem>,
    ) -> Option<Result<Declaration<'a>, SyntaxError<'a>>> {
        if self.cursor.at_end() {
            return None;
        }
        let first = self.cursor.token;
        let mut grammar = self.grammar(fixities);
        let form = rule(&mut grammar);
        let declares = grammar.declares;
        let problem = match form {
            Ok(form) if self.cursor.eat(Kind::Period) => {
                let span = first.span.join(self.cursor.previous);
                return Some(Ok(Declaration {
                    form,
                    tree: self.scratch.tree.take(),
                    span,
                }));
            }
            Ok(_) => self.unfinished("a period"),
            Err(problem) => problem,
        };
        self.scratch.tree.clear();
        let error = recover(&mut self.cursor, first, problem, declares, fixities);
        if error.problem.span == self.cursor.token.span {
            // A `%.` that is blamed for an error needs no warning as well.
            self.cursor.eat(Kind::Stop);
        }
        Some(Err(error))
    }

    /// Reads the whole text by `rule`, with or without a final period.
    fn whole<T>(
        mut self,
        fixities: Fixities,
        rule: impl FnOnce(&mut Grammar<'_, 'a>) -> Result<T, Problem>,
    ) -> Result<(Tree<'a>, T), Problem> {
        let result = rule(&mut self.grammar(fixities))?;
        self.cursor.eat(Kind::Period);
        if !self.cursor.at_end() {
            return Err(self.unfinished("the end of the input"));
        }
        Ok((self.scratch.tree, result))
    }

    /// The complaint about a token after a phrase that is otherwise whole.
    #[cold]
    fn unfinished(&self, wanted: &str) -> Problem {
        let cursor = &self.cursor;
        cursor.fault().unwrap_or_else(|| match cursor.token.kind {
            Kind::Close(bracket) => Problem::new(
                cursor.token.span,
                format!(
                    "this `{}` has no `{}` to close",
                    bracket.closing(),
                    bracket.opening()
                ),
            ),
            Kind::Directive => Problem::new(
                cursor.previous,
                format!("expected {wanted} after this, found {}", cursor.found()),
            ),
            _ => cursor.expected(wanted),
        })
    }
}

/// What a stretch of text is, when it is taken for a declaration that lacks only its period.
pub(crate) struct Reading<'a> {
    /// Its first word.
    pub first: &'a str,
    pub is_whole: bool,
    pub declares: Option<&'a str>,
}

pub(crate) fn read_unended<'a>(text: &'a str, span: Span, fixities: Fixities) -> Reading<'a> {
    let mut parser = Parser::new(span.of(text));
    let first = parser.cursor.spelling();
    let mut grammar = parser.grammar(fixities);
    let is_read = grammar.declaration().is_ok();
    let declares = grammar.declares;
    Reading {
        first,
        is_whole: is_read && parser.cursor.token.kind == Kind::End,
        declares,
    }
}

/// Reads all of `text` as `D : A` or `A`. A final period is optional.
pub fn parse_goal<'a>(text: &'a str, fixities: Fixities) -> Result<(Tree<'a>, Goal<'a>), Problem> {
    Parser::new(text).whole(fixities, |grammar| grammar.goal())
}

/// Reads all of `text` as a term. A final period is optional.
pub fn parse_term<'a>(text: &'a str, fixities: Fixities) -> Result<(Tree<'a>, Expr), Problem> {
    Parser::new(text).whole(fixities, |grammar| grammar.term())
}

/// The length of the first phrase of `text` with its period, or `None` if more text could still
/// finish it. This looks at tokens alone, so the phrase may be wrong.
pub fn first_phrase(text: &str) -> Option<usize> {
    let mut lexer = Lexer::new(text, 0);
    loop {
        let token = lexer.next_token();
        match token.kind {
            Kind::End => return None,
            Kind::Period => return Some(token.span.end as usize),
            Kind::Stop | Kind::Fault(Fault::StoppedComment | Fault::TooLong) => {
                return Some(text.len());
            }
            _ => {}
        }
    }
}

/// Whether `text` holds nothing but spaces and closed comments.
pub fn is_blank(text: &str) -> bool {
    Lexer::new(text, 0).next_token().kind == Kind::End
}
