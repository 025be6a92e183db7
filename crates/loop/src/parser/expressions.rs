//! Expressions.

use super::{Parsed, Parser};
use crate::lexer::Kind;
use crate::syntax::{Coercion, Expression, ExpressionKind, Name, Procedure};

impl Parser<'_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        self.scoped(|this| this.suffixed(true))
    }

    /// After `until`, a `{` opens the body.
    pub(super) fn bound(&mut self) -> Parsed<Expression> {
        self.scoped(|this| this.suffixed(false))
    }

    fn suffixed(&mut self, takes_braces: bool) -> Parsed<Expression> {
        let start = self.peek(0).span;
        let mut kind = self.primary()?;
        loop {
            let subject = Expression {
                kind,
                span: self.since(start),
            };
            kind = match self.peek(0).text {
                "{" if takes_braces => {
                    self.dependent_only("individuals")?;
                    self.advance();
                    let individual = self.individual()?;
                    self.expect("}")?;
                    ExpressionKind::Instance(Box::new(subject), individual)
                }
                ":>" => ExpressionKind::Coerce(self.coercion(subject, Self::type_)?),
                "<:" => {
                    let (binder, mut output) = self.pattern(Self::output)?;
                    output.binders.insert(0, binder);
                    self.expect("{")?;
                    let individual = self.individual()?;
                    self.expect("}")?;
                    ExpressionKind::Continuation(Box::new(subject), output, individual)
                }
                _ => return self.refuse_operator().map(|()| subject),
            };
            self.descend()?;
        }
    }

    fn primary(&mut self) -> Parsed<ExpressionKind> {
        if self.is_at_equation() {
            return self
                .equation()
                .map(|(left, right)| ExpressionKind::Axiom(left, right));
        }
        if self.accept("*") {
            return Ok(ExpressionKind::Star);
        }
        if self.accept("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            return Ok(inner.kind);
        }
        match (self.peek(0).kind, self.peek(0).text, self.peek(1).text) {
            (_, "proc", "[" | "forall") => self.scoped(Self::procedure),
            (Kind::Numeral, ..) => self.numeral().map(ExpressionKind::Numeral),
            (Kind::Word, ..) => self.identifier().map(ExpressionKind::Variable),
            _ => Err(self.unexpected("an expression")),
        }
    }

    fn procedure(&mut self) -> Parsed<ExpressionKind> {
        self.advance();
        let binders = self.binders("forall")?;
        self.expect("[")?;
        let inputs = self.list(Self::declaration, "]")?;
        self.expect("out")?;
        let outputs = self.postcondition()?;
        let body = self.body()?;
        Ok(ExpressionKind::Procedure(Box::new(Procedure {
            binders,
            inputs,
            outputs,
            body,
        })))
    }

    /// From the `:>` on.
    pub(super) fn coercion<Subject, Pattern>(
        &mut self,
        subject: Subject,
        pattern: fn(&mut Self) -> Parsed<Pattern>,
    ) -> Parsed<Box<Coercion<Subject, Pattern>>> {
        let (binder, pattern) = self.pattern(pattern)?;
        self.expect("[")?;
        let proof = self.expression()?;
        self.expect("]")?;
        Ok(Box::new(Coercion {
            subject,
            binder,
            pattern,
            proof,
        }))
    }

    /// An operator, and then `{n/body}`.
    fn pattern<T>(&mut self, body: fn(&mut Self) -> Parsed<T>) -> Parsed<(Name, T)> {
        self.dependent_only("coercions")?;
        self.advance();
        self.scoped(|this| {
            this.expect("{")?;
            let binder = this.binder()?;
            this.expect("/")?;
            let body = body(this)?;
            this.expect("}")?;
            Ok((binder, body))
        })
    }
}
