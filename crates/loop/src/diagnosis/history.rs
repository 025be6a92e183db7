//! What the search passed on its way to an error, to say where a type comes from.

use treize_syntax::Span;

use super::walk::{Node, Stop};
use crate::syntax::{Name, Postcondition, Statement, StatementKind};

#[derive(Clone, Debug, Default)]
pub(super) struct History<'p> {
    /// The statements that have run in the innermost body, oldest first.
    passed: Vec<&'p Statement>,
    /// What that body must end with, as last stated.
    promised: Option<&'p Postcondition>,
    /// The individual that is replaced in that promise, and by what.
    pub instance: Option<(&'p Name, &'static str)>,
}

impl<'p> History<'p> {
    pub fn new(stops: &[Stop<'p>]) -> History<'p> {
        let mut history = History::default();
        for pair in stops.windows(2) {
            let Node::Sequence(sequence, next) = pair[1].node else {
                continue;
            };
            match pair[0].node {
                Node::Sequence(same, index) if std::ptr::eq(same, sequence) => {
                    sequence.statements[index..next]
                        .iter()
                        .for_each(|statement| history.pass(statement));
                }
                Node::Sequence(outer, index) => {
                    match outer.statements.get(index).map(|statement| &statement.kind) {
                        Some(StatementKind::Block(_, _, promised)) => history.enter(promised),
                        Some(StatementKind::For(it)) => {
                            history.enter(&it.invariant);
                            history.instance =
                                it.index.as_ref().map(|index| (index, "its successor"));
                        }
                        _ => {
                            let coercion = outer.coercion.as_ref();
                            history.promised = coercion.map(|coercion| &coercion.pattern);
                            history.instance = coercion.map(|coercion| {
                                (&coercion.binder, "the right side of the equation")
                            });
                        }
                    }
                }
                Node::Header(procedure, _) => history.enter(&procedure.outputs),
                _ => history = History::default(),
            }
        }
        history
    }

    fn enter(&mut self, promised: &'p Postcondition) {
        self.passed.clear();
        self.instance = None;
        self.promised = Some(promised);
    }

    fn pass(&mut self, statement: &'p Statement) {
        self.passed.push(statement);
        if let StatementKind::Witness(_, promised) = &statement.kind {
            self.promised = Some(promised);
            self.instance = promised
                .binders
                .first()
                .map(|binder| (binder, "the witness"));
        }
    }

    /// The declaration of the type that `name` must end with.
    pub fn promise(&self, name: &str) -> Option<Span> {
        listed(self.promised?, name).map(|(declaration, _)| declaration)
    }

    /// The last witness given.
    pub fn witness(&self) -> Option<Span> {
        let is_witness =
            |statement: &&&Statement| matches!(statement.kind, StatementKind::Witness(..));
        self.passed
            .iter()
            .rfind(is_witness)
            .map(|witness| witness.span)
    }

    /// The last statement to give `name` a type, or the annotation that it does so by.
    pub fn writer(&self, name: &str) -> Option<Span> {
        use StatementKind::*;
        self.passed
            .iter()
            .rev()
            .find_map(|statement| match &statement.kind {
                Constant(it, _)
                | Variable(it, _)
                | Assign(it, _)
                | Increment(it)
                | Decrement(it) => (*it.text == *name).then_some(statement.span),
                Call(_, _, outputs) => outputs
                    .iter()
                    .any(|other| *other.text == *name)
                    .then_some(statement.span),
                Block(_, _, results) | Jump(_, _, results) => {
                    listed(results, name).map(|(_, all)| all)
                }
                For(it) => listed(&it.invariant, name).map(|(_, all)| all),
                Unpack(_) | Witness(..) => None,
            })
    }
}

/// The declaration of `name` in `list`, and the whole list.
fn listed(list: &Postcondition, name: &str) -> Option<(Span, Span)> {
    let declaration = list.items.iter().rfind(|item| *item.name.text == *name)?;
    Some((declaration.span, list.span))
}
