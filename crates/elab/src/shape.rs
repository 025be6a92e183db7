//! The first pass: names, and types with their indices erased.
//!
//! A shape is a term made of arrows, bare families, `type` and metavariables, so the one unifier
//! serves here too. What passes is simply typed, and so can be normalised in the second pass.

use treize_syntax::{Binder, Expr, Node, Problem};
use treize_unify::{Clash, Constant, Head, Level, Scope, Term, View, deeper};

use crate::elaborator::{Meaning, Variable};
use crate::{Elaborator, Phrase};

#[derive(Copy, Clone)]
pub(crate) struct Shape {
    /// For a family or a kind, its own shape once it has all its arguments.
    pub denotes: Option<Term>,
    pub classifier: Term,
}

impl<'a> Elaborator<'a> {
    pub(crate) fn phrase_shape(&mut self, phrase: Phrase) -> Result<(), Problem> {
        match phrase {
            Phrase::Type(expr) => self.type_shape(expr).map(drop),
            Phrase::Classifier(expr) => self.classifier_shape(expr).map(drop),
            Phrase::Value(term, None) => self.value_shape(term).map(drop),
            Phrase::Value(term, Some(ty)) => self.ascription_shape(term, ty).map(drop),
        }
    }

    fn shape(&mut self, expr: Expr) -> Result<Shape, Problem> {
        self.applied_shape(expr, 0)
    }

    /// The shape of `expr`, which is `applied` to so many arguments. The body of a λ may be a kind
    /// only if the λ is applied, and so reduces away.
    fn applied_shape(&mut self, expr: Expr, applied: usize) -> Result<Shape, Problem> {
        match self.tree.node(expr) {
            Node::Name(name) | Node::Text(name) => self.name_shape(expr, name),
            Node::Hole => {
                let shape = Shape {
                    denotes: Some(self.unknown_shape()),
                    classifier: self.unknown_shape(),
                };
                self.meanings[expr.index()] = Some(Meaning::Omitted(shape));
                Ok(shape)
            }
            Node::Type => Ok(Shape {
                denotes: Some(Term::TYPE),
                classifier: Term::KIND,
            }),
            Node::Apply(..) => deeper(|| self.application_shape(expr, applied)),
            Node::Arrow { from, to } => deeper(|| {
                let from = self.type_shape(from)?;
                let to = self.classifier_shape(to)?;
                Ok(self.function_shape(from, to))
            }),
            Node::Pi(binder, to) => deeper(|| {
                let (from, to) = self.under_shape(binder, |this| this.classifier_shape(to))?;
                Ok(self.function_shape(from, to))
            }),
            Node::Lambda(binder, body) => deeper(|| {
                let (from, body) = self.under_shape(binder, |this| match applied {
                    0 => this.value_shape(body),
                    _ => this.applied_shape(body, applied - 1),
                })?;
                let classifier = self.store.arrow(from, body.classifier);
                Ok(Shape { classifier, ..body })
            }),
            Node::Ascribe { term, ty } => deeper(|| self.ascription_shape(term, ty)),
        }
    }

    fn unknown_shape(&mut self) -> Term {
        self.store.meta(Scope::EMPTY, Term::NONE)
    }

    fn function_shape(&mut self, from: Term, (to, sort): (Term, Term)) -> Shape {
        Shape {
            denotes: Some(self.store.arrow(from, to)),
            classifier: sort,
        }
    }

    /// The shape of an object or a family.
    fn value_shape(&mut self, expr: Expr) -> Result<Shape, Problem> {
        let shape = self.shape(expr)?;
        match self.store.resolve(shape.classifier) {
            Term::KIND => {
                Err(self.problem(expr, "expected an object or a type family, found a kind"))
            }
            _ => Ok(shape),
        }
    }

    /// The shape of a type or a kind, and the shape that says which it is.
    fn classifier_shape(&mut self, expr: Expr) -> Result<(Term, Term), Problem> {
        let shape = self.shape(expr)?;
        match (shape.denotes, self.store.inspect(shape.classifier).1) {
            (Some(denotes), View::Type | View::Kind | View::Apply(Head::Meta(_))) => {
                Ok((denotes, shape.classifier))
            }
            (None, _) if let Some(problem) = self.misplaced_hole(expr) => Err(problem),
            _ => {
                let found = self.padded(shape.classifier);
                let problem = self.not_a_type(expr, found);
                self.put_off(expr, shape.classifier, problem)?;
                Ok((self.unknown_shape(), Term::TYPE))
            }
        }
    }

    fn type_shape(&mut self, expr: Expr) -> Result<Term, Problem> {
        let (denotes, sort) = self.classifier_shape(expr)?;
        match self.store.unify(sort, Term::TYPE) {
            Ok(()) => Ok(denotes),
            Err(_) => Err(self.not_a_type(expr, sort)),
        }
    }

    fn ascription_shape(&mut self, term: Expr, ty: Expr) -> Result<Shape, Problem> {
        let shape = self.value_shape(term)?;
        let (expected, _) = self.classifier_shape(ty)?;
        self.shapes_agree(term, expected, shape.classifier)?;
        Ok(shape)
    }

    fn shapes_agree(&mut self, expr: Expr, expected: Term, found: Term) -> Result<(), Problem> {
        // A family in a shape has no arguments.
        if let (_, family @ View::Apply(Head::Constant(_))) = self.store.inspect(expected)
            && self.store.inspect(found).1 == family
        {
            return Ok(());
        }
        let Err(clash) = self.store.unify(expected, found) else {
            return Ok(());
        };
        let types = (self.padded(expected), self.padded(found));
        let problem = self.shape_mismatch(expr, types.0, types.1);
        match clash {
            Clash::Different(..) => self.put_off(expr, found, problem),
            _ => Err(problem.note("the type would have to contain itself")),
        }
    }

    fn application_shape(&mut self, expr: Expr, applied: usize) -> Result<Shape, Problem> {
        let (head, arguments) = self.spine(expr);
        let mut shape = self.applied_shape(head, arguments.len() + applied)?;
        let head_shape = shape.classifier;
        for (taken, &argument) in arguments.iter().enumerate() {
            let found = self.value_shape(argument)?.classifier;
            shape.classifier = match self.store.inspect(shape.classifier) {
                (_, View::Arrow(from, to)) => {
                    self.shapes_agree(argument, from, found)?;
                    to
                }
                (unknown, View::Apply(Head::Meta(_))) => {
                    let to = self.unknown_shape();
                    let function = self.store.arrow(found, to);
                    self.shapes_agree(head, function, unknown)?;
                    to
                }
                _ => {
                    let function = self.padded(head_shape);
                    let problem = self.too_many_arguments((head, function), taken, argument);
                    self.put_off(argument, found, problem)?;
                    for &later in &arguments[taken + 1..] {
                        self.value_shape(later)?;
                    }
                    break;
                }
            };
        }
        Ok(shape)
    }

    /// The shape of a binder's type, and the result of `body` in its scope.
    fn under_shape<T>(
        &mut self,
        binder: Binder<'a>,
        body: impl FnOnce(&mut Self) -> Result<T, Problem>,
    ) -> Result<(Term, T), Problem> {
        let from = self.type_shape(binder.ty)?;
        self.parameters.push(from);
        let meaning = Meaning::Parameter(Level(self.parameters.len() as u32));
        let hidden = binder
            .name
            .and_then(|name| self.locals.insert(name, meaning));
        let result = body(self)?;
        if let Some(name) = binder.name {
            match hidden {
                Some(hidden) => self.locals.insert(name, hidden),
                None => self.locals.remove(name),
            };
        }
        self.parameters.pop();
        Ok((from, result))
    }

    fn name_shape(&mut self, expr: Expr, name: &'a str) -> Result<Shape, Problem> {
        let local = self.locals.get(name).copied();
        let meaning = match local.or_else(|| self.notation.lookup(name).map(Meaning::Constant)) {
            Some(meaning) => meaning,
            None if let Some(literal) = self.literal(name) => literal,
            None if name.starts_with('"') => {
                return Err(self.problem(expr, "a string needs `%use equality/strings`"));
            }
            None if name.starts_with(|first: char| first.is_ascii_uppercase() || first == '_') => {
                let meaning = Meaning::Variable(self.variables.len());
                let shape = self.unknown_shape();
                self.variables.push(Variable {
                    name,
                    shape,
                    first_use: expr,
                    term: None,
                });
                self.locals.insert(name, meaning);
                meaning
            }
            None if name.starts_with('?') => Meaning::Omitted(Shape {
                denotes: None,
                classifier: self.unknown_shape(),
            }),
            None => return Err(self.undeclared(expr, name)),
        };
        self.meanings[expr.index()] = Some(meaning);
        let object = |classifier| Shape {
            denotes: None,
            classifier,
        };
        Ok(match meaning {
            Meaning::Parameter(level) => object(self.parameters[level.0 as usize - 1]),
            Meaning::Variable(index) => object(self.variables[index].shape),
            Meaning::Constant(constant) => self.constant_shape(constant),
            Meaning::Literal(_, ty) => object(self.erase(ty)),
            Meaning::Omitted(shape) => shape,
        })
    }

    fn literal(&mut self, text: &str) -> Option<Meaning> {
        let literal = self.store.solver()?.parse(text)?;
        Some(Meaning::Literal(
            literal,
            self.store.type_of_literal(literal)?,
        ))
    }

    fn constant_shape(&mut self, constant: Constant) -> Shape {
        let mut classifier = self.store.entry(constant).classifier;
        for _ in 0..self.notation.implicit(constant) {
            if let View::Pi(_, _, rest) = self.store.view(classifier) {
                classifier = rest;
            }
        }
        let is_family = self.store.family(classifier).is_none();
        Shape {
            denotes: is_family.then(|| self.erase_family(constant)),
            classifier: self.erase(classifier),
        }
    }

    /// The shape of a type or kind of the signature.
    fn erase(&mut self, classifier: Term) -> Term {
        match self.store.view(classifier) {
            View::Pi(_, from, to) | View::Arrow(from, to) => deeper(|| {
                let shapes = (self.erase(from), self.erase(to));
                self.store.arrow(shapes.0, shapes.1)
            }),
            View::Lambda(_, body) => deeper(|| self.erase(body)),
            View::Apply(Head::Constant(_)) if self.store.arity(classifier) == 0 => classifier,
            View::Apply(Head::Constant(family) | Head::Defined(family)) => {
                self.erase_family(family)
            }
            _ => classifier,
        }
    }

    fn erase_family(&mut self, family: Constant) -> Term {
        match self.store.entry(family).value {
            Some(value) => deeper(|| self.erase(value)),
            None => self.store.atom(Head::Constant(family)),
        }
    }
}
