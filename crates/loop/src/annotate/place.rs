//! Finding the statement that a part of a program is in.

use treize_syntax::Span;

use crate::syntax::{Expression, ExpressionKind, Sequence, Statement, StatementKind};

/// A statement of a sequence, or its end.
#[derive(Copy, Clone)]
pub(super) struct Place<'p> {
    pub sequence: &'p Sequence,
    pub index: usize,
}

impl<'p> Place<'p> {
    pub fn end_of(sequence: &'p Sequence) -> Self {
        Place {
            sequence,
            index: sequence.statements.len(),
        }
    }

    /// The innermost place in `expression` that holds all of `span`.
    pub fn around(span: Span, expression: &'p Expression) -> Option<Self> {
        let inside = |part| Place::around(span, part);
        match &expression.kind {
            ExpressionKind::Procedure(procedure) => Place::among(span, &procedure.body),
            ExpressionKind::Instance(it, _) | ExpressionKind::Continuation(it, ..) => inside(it),
            ExpressionKind::Coerce(it) => inside(&it.subject).or_else(|| inside(&it.proof)),
            _ => None,
        }
    }

    fn among(span: Span, sequence: &'p Sequence) -> Option<Self> {
        use StatementKind::*;
        let holds = |outer: Span| outer.start <= span.start && span.end <= outer.end;
        let inside = |part| Place::around(span, part);
        let Some(index) = sequence
            .statements
            .iter()
            .position(|statement| holds(statement.span))
        else {
            let coercion = sequence.coercion.as_ref().filter(|_| holds(sequence.end))?;
            let inner = Place::among(span, &coercion.subject).or_else(|| inside(&coercion.proof));
            return inner.or(Some(Place::end_of(sequence)));
        };
        let inner = match &sequence.statements[index].kind {
            Constant(_, it) | Variable(_, it) | Assign(_, it) => inside(it),
            Call(it, rest, _) | Jump(it, rest, _) => rest.iter().chain([it]).find_map(inside),
            Block(_, body, _) => Place::among(span, body),
            For(it) => inside(&it.bound).or_else(|| Place::among(span, &it.body)),
            Increment(_) | Decrement(_) | Unpack(_) | Witness(..) => None,
        };
        inner.or(Some(Place { sequence, index }))
    }

    pub fn statement(self) -> Option<&'p Statement> {
        self.sequence.statements.get(self.index)
    }

    /// Whether it is a call of `expression`, or a jump to it.
    pub fn calls(self, expression: &Expression) -> bool {
        use StatementKind::{Call, Jump};
        let kind = self.statement().map(|statement| &statement.kind);
        matches!(kind, Some(Call(callee, ..) | Jump(callee, ..)) if std::ptr::eq(callee, expression))
    }

    pub fn previous(self) -> Option<&'p Statement> {
        self.sequence.statements[..self.index].last()
    }

    /// Where its first token starts.
    pub fn start(self) -> usize {
        let span = self
            .statement()
            .map_or(self.sequence.end, |statement| statement.span);
        span.range().start
    }
}
