//! The variables of a rule, and its parts once they are opened.

use treize_unify::{Constant, Head, Hint, Level, Scope, Store, Term, Terms, View, limits};

use crate::clause::Binder;
use crate::rule::Role;

/// A type, read only for its arrows and families. It may have loose indices.
#[derive(Copy, Clone)]
pub(super) struct Shape(Term);

/// A closed object.
#[derive(Copy, Clone)]
pub(super) struct Object {
    pub term: Term,
    pub shape: Shape,
}

struct Variable {
    role: Role,
    shape: Shape,
    /// The scope that ends with it.
    scope: Scope,
}

/// Every variable is a parameter to the store, so that unification leaves it alone.
pub(super) struct Context<'a> {
    pub store: &'a mut Store,
    variables: Vec<Variable>,
    /// The variables that stand for holes.
    pub holes: Vec<Head>,
}

impl<'a> Context<'a> {
    pub fn new(store: &'a mut Store) -> Self {
        Context {
            store,
            variables: Vec::new(),
            holes: Vec::new(),
        }
    }

    pub fn scope(&self) -> Scope {
        self.variables
            .last()
            .map_or(Scope::EMPTY, |variable| variable.scope)
    }

    pub fn depth(&self) -> Level {
        Level(self.variables.len() as u32)
    }

    pub fn truncate(&mut self, depth: Level) {
        self.variables.truncate(depth.0 as usize);
    }

    pub fn declare(&mut self, role: Role, hint: Hint, shape: Shape) -> Term {
        let (scope, variable) = self.store.extend(self.scope(), hint, Term::NONE);
        self.variables.push(Variable { role, shape, scope });
        variable
    }

    /// Declares a variable of a rule.
    pub fn bind(&mut self, role: Role, binder: Binder) -> Term {
        let variable = self.declare(role, binder.hint, Shape(binder.ty));
        if binder.is_hole() {
            self.holes.push(Head::Parameter(self.depth()));
        }
        variable
    }

    /// The domain and the range of a function type.
    pub fn arrow(&mut self, shape: Shape) -> Option<(Shape, Shape)> {
        match self.store.expose(shape.0).1 {
            View::Pi(_, from, to) | View::Arrow(from, to) => Some((Shape(from), Shape(to))),
            _ => None,
        }
    }

    pub fn family(&self, shape: Shape) -> Option<Constant> {
        self.store.family(shape.0)
    }

    pub fn same_shape(&mut self, left: Shape, right: Shape) -> bool {
        let mut pending = Vec::new();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            limits::poll();
            match (self.arrow(left), self.arrow(right)) {
                _ if left.0 == right.0 => {}
                (Some(left), Some(right)) => pending.extend([(left.0, right.0), (left.1, right.1)]),
                (None, None) if self.family(left) == self.family(right) => {}
                _ => return false,
            }
            next = pending.pop();
        }
        true
    }

    /// Applies `objects`, which have one shape, until they are no functions. Each argument is
    /// made from its shape.
    pub fn saturate<const N: usize>(
        &mut self,
        objects: [Object; N],
        mut make: impl FnMut(&mut Self, Shape) -> Term,
    ) -> [Object; N] {
        let (mut shape, mut arguments) = (objects[0].shape, Terms::new());
        while let Some((from, to)) = self.arrow(shape) {
            arguments.push(make(self, from));
            shape = to;
        }
        objects.map(|object| Object {
            term: self.store.apply(object.term, &arguments),
            shape,
        })
    }

    pub fn parameter(&mut self, shape: Shape) -> Term {
        self.declare(Role::Parameter, Hint::default(), shape)
    }

    pub fn meta(&mut self) -> Term {
        self.store.meta(self.scope(), Term::NONE)
    }

    fn variable(&self, level: Level) -> &Variable {
        &self.variables[level.0 as usize - 1]
    }

    /// Whether every instance of an application of `head` has that head.
    pub fn is_rigid(&self, head: Head) -> bool {
        match head {
            Head::Constant(_) => true,
            Head::Parameter(level) => self.variable(level).role == Role::Parameter,
            _ => false,
        }
    }

    /// The head of `term` once definitions are unfolded, and its arguments.
    pub fn spine(&mut self, term: Term) -> Option<(Head, Vec<Object>)> {
        let (term, View::Apply(head)) = self.store.expose(term) else {
            return None;
        };
        let mut rest = match head {
            Head::Constant(constant) => Shape(self.store.entry(constant).classifier),
            Head::Parameter(level) => self.variable(level).shape,
            _ => return None,
        };
        let arguments = (0..self.store.arity(term)).map(|index| {
            let shape;
            (shape, rest) = self.arrow(rest)?;
            Some(Object {
                term: self.store.argument(term, index),
                shape,
            })
        });
        Some((head, arguments.collect::<Option<_>>()?))
    }

    /// The same, if the head is [rigid](Context::is_rigid).
    pub fn rigid_spine(&mut self, term: Term) -> Option<(Head, Vec<Object>)> {
        self.spine(term).filter(|&(head, _)| self.is_rigid(head))
    }
}
