//! The current token, and complaints about it.

use crate::directive;
use crate::lexer::Lexer;
use crate::token::{Kind, Token};
use crate::{Name, Problem, Span};

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    /// The first token not yet consumed.
    pub token: Token,
    /// The last token consumed.
    pub previous: Span,
    /// Stands just after `token`.
    lexer: Lexer<'a>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, offset: u32) -> Cursor<'a> {
        let mut lexer = Lexer::new(text, offset);
        Cursor {
            text,
            token: lexer.next_token(),
            previous: Span::default(),
            lexer,
        }
    }

    /// Consumes the current token, and tells where it stood.
    pub fn advance(&mut self) -> Span {
        self.previous = self.token.span;
        self.token = self.lexer.next_token();
        self.previous
    }

    /// The kind of the token after the current one.
    pub fn peek(&self) -> Kind {
        let mut lexer = self.lexer;
        lexer.next_token().kind
    }

    pub fn at_end(&self) -> bool {
        matches!(self.token.kind, Kind::End | Kind::Stop)
    }

    #[inline]
    pub fn spelling(&self) -> &'a str {
        self.token.span.of(self.text)
    }

    /// The current token, if it is a name.
    pub fn name(&self) -> Option<Name<'a>> {
        (self.token.kind == Kind::Name).then(|| Name {
            text: self.spelling(),
            span: self.token.span,
        })
    }

    /// Consumes the current token if it is of this kind.
    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    /// Consumes the current token if it is spelt so.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.spelling() == word && self.eat(self.token.kind)
    }

    pub fn eat_name(&mut self) -> Option<Name<'a>> {
        let name = self.name()?;
        self.advance();
        Some(name)
    }

    pub fn expect(&mut self, kind: Kind, wanted: &str) -> Result<(), Problem> {
        if self.eat(kind) {
            Ok(())
        } else {
            Err(self.expected(wanted))
        }
    }

    pub fn expect_name(&mut self, wanted: &str) -> Result<Name<'a>, Problem> {
        self.eat_name().ok_or_else(|| self.expected(wanted))
    }

    /// Consumes a name, or `_`, which gives `None`.
    pub fn expect_name_or_blank(&mut self, wanted: &str) -> Result<Option<Name<'a>>, Problem> {
        if self.eat(Kind::Underscore) {
            Ok(None)
        } else {
            self.expect_name(wanted).map(Some)
        }
    }

    /// What is wrong with the current token wherever it may stand, if anything.
    pub fn fault(&self) -> Option<Problem> {
        match self.token.kind {
            Kind::Fault(fault) => Some(fault.problem(self.token.span, self.text)),
            Kind::Directive => directive::unknown(self.spelling(), self.token.span),
            _ => None,
        }
    }

    /// The current token, for a message.
    pub fn found(&self) -> String {
        match self.token.kind {
            Kind::End => "the end of the input".to_owned(),
            Kind::Stop => "`%.`, which stops the input even inside a comment".to_owned(),
            _ => format!("`{}`", self.spelling()),
        }
    }

    /// The complaint that the current token is not what is `wanted`.
    #[cold]
    pub fn expected(&self, wanted: &str) -> Problem {
        self.fault().unwrap_or_else(|| {
            // The end may be many comments away, and has nothing to underline.
            let span = if self.token.kind == Kind::End {
                self.previous
            } else {
                self.token.span
            };
            Problem::new(span, format!("expected {wanted}, found {}", self.found()))
        })
    }
}
