//! The scopes of bound variables, from tokens alone.

use hashbrown::HashMap;
use treize_syntax::{Bracket, Name, TokenKind};

/// How many open brackets a closing one looks through for its own shape.
const REACH: usize = 8;

/// Follows the scopes of `[x]` and `{x}`, which reach to the end of the enclosing bracket, or to
/// the `=` of a definition. A binder is numbered by its offset. Brackets need not match.
#[derive(Default)]
pub struct Binders<'a> {
    /// Innermost last.
    open: Vec<Open<'a>>,
    /// Innermost last.
    in_scope: Vec<&'a str>,
    /// The binders in scope of each name, innermost last.
    by_name: HashMap<&'a str, Vec<u32>>,
    expects_variable: bool,
}

struct Open<'a> {
    bracket: Bracket,
    variable: Option<Name<'a>>,
    /// How many variables were in scope before it.
    outer: usize,
}

impl<'a> Binders<'a> {
    /// Takes the next token. If it is a bound variable, tells its binder.
    pub fn read(&mut self, kind: TokenKind, token: Name<'a>) -> Option<u32> {
        let expects_variable = std::mem::take(&mut self.expects_variable);
        match kind {
            TokenKind::Name if expects_variable => {
                self.open.last_mut()?.variable = Some(token);
                return Some(token.span.start);
            }
            TokenKind::Name => return self.binder_of(token.text),
            TokenKind::Open(bracket) => {
                self.open.push(Open {
                    bracket,
                    variable: None,
                    outer: self.in_scope.len(),
                });
                self.expects_variable = bracket != Bracket::Round;
            }
            TokenKind::Close(bracket) => self.close(bracket),
            TokenKind::Equals => *self = Binders::default(),
            TokenKind::LineComment | TokenKind::BlockComment => {
                self.expects_variable = expects_variable
            }
            _ => {}
        }
        None
    }

    /// The innermost binder of `name` that is in scope.
    pub fn binder_of(&self, name: &str) -> Option<u32> {
        self.by_name.get(name)?.last().copied()
    }

    /// Ends the scopes that began since the innermost open bracket.
    pub fn end_scopes(&mut self) {
        self.keep(self.open.last().map_or(0, |open| open.outer));
    }

    /// Closes the innermost bracket of this shape with all inside it, or else just the innermost.
    fn close(&mut self, bracket: Bracket) {
        let mut nearest = self.open.iter().rev().take(REACH);
        let unclosed = nearest.position(|open| open.bracket == bracket);
        self.open.truncate(self.open.len() - unclosed.unwrap_or(0));
        let Some(closed) = self.open.pop() else {
            return;
        };
        self.keep(closed.outer);
        if let Some(Name { text, span }) = closed.variable {
            self.in_scope.push(text);
            self.by_name.entry(text).or_default().push(span.start);
        }
    }

    fn keep(&mut self, count: usize) {
        for name in self.in_scope.drain(count..) {
            self.by_name.entry(name).or_default().pop();
        }
    }
}
