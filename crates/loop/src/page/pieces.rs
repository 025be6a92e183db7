//! The pieces of a program, each beside the LF term that encodes it.

use std::rc::Rc;

use treize_engine::{Head, Tree};
use treize_syntax::Span;

use crate::answer::{items, view};
use crate::deeper;
use crate::syntax::{Expression, ExpressionKind, Name, Procedure, Sequence, StatementKind};

/// What a judgment can be about.
#[derive(Copy, Clone)]
pub enum Piece<'p> {
    Expression(&'p Expression),
    /// The procedure that stands at this span, without its first so many binders.
    Header(&'p Procedure, Span, usize),
    /// A sequence from this statement on.
    Sequence(&'p Sequence, usize),
}

/// A piece directly inside another.
pub struct Part<'p> {
    pub piece: Piece<'p>,
    /// Its encoding, under the binder if it has one.
    pub term: Rc<Tree>,
    /// The individual that comes into scope in it.
    pub binder: Option<&'p Name>,
    /// Whether it is the rest of a sequence, after the first statement.
    pub is_rest: bool,
}

impl<'p> Piece<'p> {
    /// Where it stands. For a sequence, that is where its first statement does.
    pub fn head(self) -> Span {
        match self {
            Piece::Expression(expression) => expression.span,
            Piece::Header(_, span, _) => span,
            Piece::Sequence(sequence, index) => match sequence.statements.get(index) {
                Some(statement) => statement.span,
                None => sequence.end,
            },
        }
    }

    /// Where all of it stands.
    pub fn whole(self) -> Span {
        let head = self.head();
        let end = match self {
            Piece::Sequence(sequence, _) => sequence.end.end,
            _ => head.end,
        };
        Span { end, ..head }
    }

    /// Its parts in the order of the text, given that `term` encodes it.
    pub fn parts(self, term: &Tree) -> Vec<Part<'p>> {
        let arguments = view(term).1;
        let parts = match self {
            Piece::Expression(expression) => of_expression(expression, arguments),
            Piece::Header(procedure, span, bound) => vec![match procedure.binders.get(bound) {
                Some(binder) => {
                    let header = Piece::Header(procedure, span, bound + 1);
                    part(header, arguments.first(), Some(binder))
                }
                None => sequence(&procedure.body, arguments.last()),
            }],
            Piece::Sequence(whole, index) => of_sequence(whole, index, arguments),
        };
        parts.into_iter().flatten().collect()
    }
}

fn part<'p>(
    piece: Piece<'p>,
    term: Option<&Rc<Tree>>,
    binder: Option<&'p Name>,
) -> Option<Part<'p>> {
    let term = term?;
    let term = match &**term {
        Tree::Lambda(_, body) => body,
        _ => term,
    };
    Some(Part {
        piece,
        term: term.clone(),
        binder,
        is_rest: false,
    })
}

fn expression<'p>(expression: &'p Expression, term: Option<&Rc<Tree>>) -> Option<Part<'p>> {
    part(Piece::Expression(expression), term, None)
}

fn sequence<'p>(sequence: &'p Sequence, term: Option<&Rc<Tree>>) -> Option<Part<'p>> {
    part(Piece::Sequence(sequence, 0), term, None)
}

fn of_expression<'p>(whole: &'p Expression, arguments: &[Rc<Tree>]) -> Vec<Option<Part<'p>>> {
    match (&whole.kind, arguments) {
        (ExpressionKind::Procedure(procedure), [header]) => {
            vec![part(
                Piece::Header(procedure, whole.span, 0),
                Some(header),
                None,
            )]
        }
        // The simple system has no headers.
        (ExpressionKind::Procedure(procedure), _) => {
            vec![sequence(&procedure.body, arguments.last())]
        }
        (ExpressionKind::Instance(subject, _) | ExpressionKind::Continuation(subject, ..), _) => {
            vec![expression(subject, arguments.first())]
        }
        (ExpressionKind::Coerce(coercion), _) => vec![
            expression(&coercion.subject, arguments.first()),
            expression(&coercion.proof, arguments.last()),
        ],
        _ => Vec::new(),
    }
}

fn of_sequence<'p>(
    whole: &'p Sequence,
    index: usize,
    arguments: &[Rc<Tree>],
) -> Vec<Option<Part<'p>>> {
    use StatementKind::*;
    let Some(statement) = whole.statements.get(index) else {
        return whole.coercion.as_ref().map_or(Vec::new(), |coercion| {
            vec![
                sequence(&coercion.subject, arguments.first()),
                expression(&coercion.proof, arguments.last()),
            ]
        });
    };
    let operands = arguments.first().map_or(&[][..], |command| view(command).1);
    let mut parts = match &statement.kind {
        Constant(_, value) | Variable(_, value) | Assign(_, value) => {
            vec![expression(value, operands.last())]
        }
        Call(target, values, _) | Jump(target, values, _) => {
            let terms = operands.get(1).map_or(Vec::new(), |list| items(list));
            let values = values.iter().zip(terms);
            let mut parts = vec![expression(target, operands.first())];
            parts.extend(values.map(|(value, term)| expression(value, Some(term))));
            parts
        }
        Block(label, body, _) => vec![sequence(body, operands.get(usize::from(label.is_some())))],
        For(repeated) => vec![
            expression(&repeated.bound, operands.get(1)),
            part(
                Piece::Sequence(&repeated.body, 0),
                operands.get(2),
                repeated.index.as_ref(),
            ),
        ],
        Increment(_) | Decrement(_) | Unpack(_) | Witness(..) => Vec::new(),
    };
    let binder = match &statement.kind {
        Unpack(binder) => Some(binder),
        _ => None,
    };
    let rest = part(Piece::Sequence(whole, index + 1), arguments.last(), binder);
    parts.push(rest.map(|rest| Part {
        is_rest: true,
        ..rest
    }));
    parts
}

/// Whether two terms differ at most in their variables. A rule that goes under a binder puts a
/// parameter in its place.
pub fn alike(left: &Rc<Tree>, right: &Rc<Tree>) -> bool {
    let is_variable = |head: &Head| matches!(head, Head::Bound(_) | Head::Parameter(..));
    Rc::ptr_eq(left, right)
        || deeper(|| match (&**left, &**right) {
            (Tree::Apply(head, these), Tree::Apply(other, those)) => {
                (head == other || is_variable(head) && is_variable(other))
                    && these.len() == those.len()
                    && these
                        .iter()
                        .zip(those)
                        .all(|(this, that)| alike(this, that))
            }
            (Tree::Lambda(_, this), Tree::Lambda(_, that)) => alike(this, that),
            _ => false,
        })
}
