//! What stands at an offset of a constant's text.

use treize_syntax::Span;

use crate::deeper;
use crate::syntax::{Expression, ExpressionKind, Name, Sequence, Statement, StatementKind};

/// The moment before a statement or the end of a sequence, known by the offset where that starts.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Point(pub u32);

impl Point {
    /// The first from the statement at `index` on. There is none before a `?n.`, since the results
    /// of the statement before it are not yet in Ω.
    fn before(sequence: &Sequence, index: usize) -> Point {
        let mut rest = sequence.statements.iter().skip(index);
        let next = rest.find(|statement| !matches!(statement.kind, StatementKind::Unpack(_)));
        Point(next.map_or(sequence.end, |statement| statement.span).start)
    }
}

/// What an offset is on.
#[derive(Copy, Clone, Debug)]
pub(super) enum Place<'p> {
    /// A name that is read or bound. Outside every procedure it has no point.
    Name(&'p Name, Option<Point>),
    /// A variable that a statement gives a new type.
    Target {
        name: &'p Name,
        before: Point,
        after: Point,
    },
    /// Any other part of a statement, or an empty span between two.
    Statement(Span, Point),
}

pub(super) fn covers(span: Span, offset: u32) -> bool {
    (span.start..span.end).contains(&offset)
}

fn named<'p>(names: impl IntoIterator<Item = &'p Name>, offset: u32) -> Option<&'p Name> {
    names.into_iter().find(|name| covers(name.span, offset))
}

/// The place at `offset` in an expression that is typed at `point`.
pub(super) fn in_expression(
    expression: &Expression,
    point: Option<Point>,
    offset: u32,
) -> Option<Place<'_>> {
    if !covers(expression.span, offset) {
        return None;
    }
    deeper(|| match &expression.kind {
        ExpressionKind::Variable(name) => Some(Place::Name(named([name], offset)?, point)),
        ExpressionKind::Procedure(procedure) => {
            if offset >= procedure.outputs.span.end {
                return Some(in_sequence(&procedure.body, offset));
            }
            let declarations = procedure.inputs.iter().chain(&procedure.outputs.items);
            let name = named(declarations.map(|declaration| &declaration.name), offset)?;
            Some(Place::Name(name, Some(Point::before(&procedure.body, 0))))
        }
        ExpressionKind::Instance(subject, _) | ExpressionKind::Continuation(subject, ..) => {
            in_expression(subject, point, offset)
        }
        ExpressionKind::Coerce(coercion) => in_expression(&coercion.subject, point, offset)
            .or_else(|| in_expression(&coercion.proof, point, offset)),
        ExpressionKind::Star | ExpressionKind::Numeral(_) | ExpressionKind::Axiom(..) => None,
    })
}

fn in_sequence(sequence: &Sequence, offset: u32) -> Place<'_> {
    let statements = &sequence.statements;
    let index = statements.partition_point(|statement| statement.span.end <= offset);
    let point = Point::before(sequence, index);
    let between = Span::between(offset as usize, offset as usize);
    deeper(|| match (statements.get(index), &sequence.coercion) {
        (Some(statement), _) if covers(statement.span, offset) => {
            let after = Point::before(sequence, index + 1);
            in_statement(statement, point, after, offset)
                .unwrap_or(Place::Statement(statement.span, point))
        }
        (None, Some(coercion)) if offset > sequence.end.start => {
            in_expression(&coercion.proof, Some(point), offset)
                .unwrap_or_else(|| in_sequence(&coercion.subject, offset))
        }
        _ => Place::Statement(between, point),
    })
}

fn in_statement(
    statement: &Statement,
    before: Point,
    after: Point,
    offset: u32,
) -> Option<Place<'_>> {
    use StatementKind::*;
    let operand = |expression| in_expression(expression, Some(before), offset);
    let bound = |name, point| Some(Place::Name(named([name], offset)?, Some(point)));
    let target = |name| {
        named([name], offset).map(|name| Place::Target {
            name,
            before,
            after,
        })
    };
    // A body lies between what precedes it and its annotation.
    let inside = |body, start: u32, annotation: Span| {
        let is_inside = (start..annotation.start).contains(&offset);
        is_inside.then(|| in_sequence(body, offset))
    };
    match &statement.kind {
        Constant(name, value) | Variable(name, value) => {
            bound(name, after).or_else(|| operand(value))
        }
        Assign(name, value) => target(name).or_else(|| operand(value)),
        Increment(name) | Decrement(name) => target(name),
        Call(callee, arguments, outputs) => operand(callee)
            .or_else(|| arguments.iter().find_map(operand))
            .or_else(|| outputs.iter().find_map(target)),
        Jump(label, arguments, _) => operand(label).or_else(|| arguments.iter().find_map(operand)),
        Block(label, body, annotation) => label
            .as_ref()
            .and_then(|label| bound(label, Point::before(body, 0)))
            .or_else(|| inside(body, statement.span.start + 1, annotation.span)),
        For(repeated) => {
            let (body, start) = (&repeated.body, repeated.bound.span.end);
            bound(&repeated.counter, Point::before(body, 0))
                .or_else(|| operand(&repeated.bound))
                .or_else(|| inside(body, start, repeated.invariant.span))
        }
        Unpack(_) | Witness(..) => None,
    }
}
