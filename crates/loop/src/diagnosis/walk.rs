//! Following a chain of goals down the program that they are about.

use std::rc::Rc;

use treize_engine::{Subgoal, Tree};

use super::Site;
use crate::answer::{items, same, view};
use crate::syntax::{Expression, ExpressionKind, Name, Procedure, Sequence, StatementKind};

/// The part of the program that a goal is about.
#[derive(Copy, Clone)]
pub(super) enum Node<'p> {
    Expression(&'p Expression),
    /// The first so many arguments of a call.
    Arguments(&'p [Expression]),
    /// A procedure without its first so many binders.
    Header(&'p Procedure, usize),
    /// A sequence from this statement on.
    Sequence(&'p Sequence, usize),
}

#[derive(Copy, Clone, PartialEq)]
enum Sort {
    Expression,
    Arguments,
    Header,
    Sequence,
}

/// A goal that is about a part of the program.
pub(super) struct Stop<'p> {
    /// Its position in the chain.
    pub step: usize,
    pub node: Node<'p>,
    /// How many individuals are in scope.
    pub depth: usize,
    /// Whether it only updates Ω on behalf of the statement before its sequence.
    pub is_update: bool,
}

impl<'p> Stop<'p> {
    pub fn site(&self) -> Option<Site<'p>> {
        match self.node {
            Node::Expression(expression) => Some(Site::Expression(expression)),
            Node::Sequence(sequence, index) if !self.is_update => Some(
                sequence
                    .statements
                    .get(index)
                    .map_or(Site::End(sequence), Site::Statement),
            ),
            _ => None,
        }
    }
}

/// The goals of `steps` that are about a part of `root`, and the individuals bound on the way.
pub(super) fn walk<'p>(root: &'p Expression, steps: &[Subgoal]) -> (Vec<Stop<'p>>, Vec<Name>) {
    let mut stops = vec![Stop {
        step: 0,
        node: Node::Expression(root),
        depth: 0,
        is_update: false,
    }];
    let mut scope = Vec::new();
    for (position, step) in steps.iter().enumerate().skip(1) {
        let last = &stops[stops.len() - 1];
        let Some((sort, tree)) = subject(&step.goal) else {
            continue;
        };
        let (family, arguments) = view(&step.goal);
        let is_update = sort == Sort::Sequence && !family.ends_with("-seq");
        let parent = subject(&steps[last.step].goal).map(|(_, tree)| tree);
        let descent = Descent {
            sort,
            tree,
            parent,
            variables: arguments.get(1),
            is_update,
        };
        let Some(node) = descent.child(last, &mut scope) else {
            break;
        };
        stops.push(Stop {
            step: position,
            node,
            depth: scope.len(),
            is_update,
        });
    }
    (stops, scope)
}

/// The constructor of the command or expression that `goal` is about.
pub(super) fn constructor(goal: &Tree) -> Option<&str> {
    match view(subject(goal)?.1) {
        (";", [command, _]) => Some(view(command).0),
        (head, _) => Some(head),
    }
}

fn subject(goal: &Tree) -> Option<(Sort, &Rc<Tree>)> {
    view(goal).1.iter().find_map(|argument| {
        let sort = match view(argument).0 {
            "^" | "star" | "num" | "===" | "procedure" | "inst" | "cont-inst" | "coerce" => {
                Sort::Expression
            }
            "nile" | ",e" => Sort::Arguments,
            "params" | "forall" => Sort::Header,
            "end" | ";" | "?" | "witness" | "subst" => Sort::Sequence,
            _ => return None,
        };
        Some((sort, argument))
    })
}

/// One step down, from the subject `parent` to the subject `tree`.
struct Descent<'a> {
    sort: Sort,
    tree: &'a Rc<Tree>,
    parent: Option<&'a Rc<Tree>>,
    /// Ω, in the new goal.
    variables: Option<&'a Rc<Tree>>,
    is_update: bool,
}

impl Descent<'_> {
    fn child<'p>(&self, last: &Stop<'p>, scope: &mut Vec<Name>) -> Option<Node<'p>> {
        Some(match (last.node, self.sort) {
            (Node::Expression(expression), _) => self.in_expression(expression)?,
            (Node::Arguments(all), Sort::Arguments) => {
                Node::Arguments(all.get(..items(self.tree).len())?)
            }
            (Node::Arguments(all), Sort::Expression) => Node::Expression(all.last()?),
            (Node::Header(procedure, bound), Sort::Header) => {
                scope.push(procedure.binders.get(bound)?.clone());
                Node::Header(procedure, bound + 1)
            }
            (Node::Header(procedure, _), Sort::Sequence) => Node::Sequence(&procedure.body, 0),
            (Node::Sequence(sequence, index), Sort::Sequence) if last.is_update => {
                match sequence
                    .statements
                    .get(index)
                    .map(|statement| &statement.kind)
                {
                    Some(StatementKind::Unpack(binder)) if !same(self.parent?, self.tree) => {
                        scope.push(binder.clone());
                        Node::Sequence(sequence, index + 1)
                    }
                    _ => last.node,
                }
            }
            (Node::Sequence(sequence, index), _) => self.in_sequence(sequence, index, scope)?,
            _ => return None,
        })
    }

    fn is_argument(&self, position: usize) -> bool {
        let argument = self.parent.and_then(|parent| view(parent).1.get(position));
        argument.is_some_and(|argument| same(argument, self.tree))
    }

    fn in_expression<'p>(&self, expression: &'p Expression) -> Option<Node<'p>> {
        Some(match (&expression.kind, self.sort) {
            (ExpressionKind::Procedure(procedure), Sort::Header) => Node::Header(procedure, 0),
            (ExpressionKind::Procedure(procedure), Sort::Sequence) => {
                Node::Sequence(&procedure.body, 0)
            }
            (ExpressionKind::Coerce(coercion), _) if self.is_argument(2) => {
                Node::Expression(&coercion.proof)
            }
            (ExpressionKind::Coerce(coercion), _) => Node::Expression(&coercion.subject),
            (
                ExpressionKind::Instance(subject, _) | ExpressionKind::Continuation(subject, ..),
                _,
            ) => Node::Expression(subject),
            _ => return None,
        })
    }

    fn in_sequence<'p>(
        &self,
        sequence: &'p Sequence,
        index: usize,
        scope: &mut Vec<Name>,
    ) -> Option<Node<'p>> {
        use StatementKind::*;
        let Some(statement) = sequence.statements.get(index) else {
            let coercion = sequence.coercion.as_ref()?;
            return Some(match self.sort {
                Sort::Sequence => Node::Sequence(&coercion.subject, 0),
                _ => Node::Expression(&coercion.proof),
            });
        };
        Some(match (&statement.kind, self.sort) {
            (Block(_, body, _), Sort::Sequence) if self.is_body() => Node::Sequence(body, 0),
            (For(it), Sort::Sequence) if self.is_body() => {
                scope.extend(it.index.clone());
                Node::Sequence(&it.body, 0)
            }
            (_, Sort::Sequence) => Node::Sequence(sequence, index + 1),
            (Call(_, arguments, _) | Jump(_, arguments, _), Sort::Arguments) => {
                Node::Arguments(arguments)
            }
            (
                Constant(_, it) | Variable(_, it) | Assign(_, it) | Call(it, ..) | Jump(it, ..),
                _,
            ) => Node::Expression(it),
            (For(it), _) => Node::Expression(&it.bound),
            _ => return None,
        })
    }

    /// Whether the new subject is the body of a command, rather than what follows the command.
    fn is_body(&self) -> bool {
        let Some((_, [command, _])) = self.parent.map(|parent| view(parent)) else {
            return false;
        };
        if self.is_update || !self.is_argument(1) {
            return !self.is_update;
        }
        // The two may read alike. ID reaches the rest by an update; IS runs a body in its annotation.
        match (&**command, view(command).1) {
            (Tree::Apply(treize_engine::Head::Constant(name), _), [.., body, annotation])
                if name.ends_with('\'') =>
            {
                same(body, self.tree)
                    && self
                        .variables
                        .is_some_and(|variables| same(variables, annotation))
            }
            _ => true,
        }
    }
}
