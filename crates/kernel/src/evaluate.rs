//! Weak head normal forms, by closures. No term is ever built or copied.

use crate::check::Checker;
use crate::{Constant, Head, Node, Term};

/// A list of bindings, innermost first. The default is empty.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Environment(u32);

/// What a bound variable stands for.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// A term with the meanings of its loose variables.
    Closure(Term, Environment),
    /// An unknown of a given type, equal to nothing but itself.
    Parameter(Parameter),
}

/// An index into the parameters' types.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parameter(pub u32);

/// One link of an environment. Its jumps are Myers's (1983), so lookup is logarithmic.
#[derive(Copy, Clone)]
pub(crate) struct Binding {
    value: Value,
    length: u32,
    rest: Environment,
    jump: Environment,
}

impl Binding {
    /// What the empty environment points at. Its value is never read.
    pub(crate) const END: Binding = Binding {
        value: Value::Parameter(Parameter(u32::MAX)),
        length: 0,
        rest: Environment(0),
        jump: Environment(0),
    };
}

/// The outermost form of a value. Arguments are kept apart, in a [`Spine`].
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) enum Form {
    Type,
    Function(Value, Codomain),
    Lambda(Term, Environment),
    Constant(Constant),
    Parameter(Parameter),
}

/// The right side of a function type.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) struct Codomain {
    term: Term,
    environment: Environment,
    binds: bool,
}

/// Arguments, the first on top.
pub(crate) type Spine = Vec<Value>;

impl Checker<'_> {
    fn binding(&self, environment: Environment) -> Binding {
        self.scratch.bindings[environment.0 as usize]
    }

    pub(crate) fn extend(&mut self, rest: Environment, value: Value) -> Environment {
        let next = Environment(self.scratch.bindings.len() as u32);
        if self.scratch.remembered > 0 {
            let first = *self.scratch.shared.entry((rest, value)).or_insert(next);
            if first != next {
                return first;
            }
        }
        let parent = self.binding(rest);
        let far = self.binding(parent.jump);
        let balanced = parent.length - far.length == far.length - self.binding(far.jump).length;
        self.scratch.bindings.push(Binding {
            value,
            length: parent.length + 1,
            rest,
            jump: if balanced { far.jump } else { rest },
        });
        next
    }

    /// The variable must be bound, which holds of every variable of a closed term.
    pub(crate) fn lookup(&self, environment: Environment, index: u32) -> Value {
        let mut binding = self.binding(environment);
        let wanted = binding.length - index;
        while binding.length > wanted {
            let far = self.binding(binding.jump);
            binding = if far.length >= wanted {
                far
            } else {
                self.binding(binding.rest)
            };
        }
        binding.value
    }

    /// Pairs a term with its environment, such that equal values most often look equal.
    pub(crate) fn close(&self, term: Term, environment: Environment) -> Value {
        if self.terms.loose(term) == 0 {
            return Value::Closure(term, Environment::default());
        }
        match self.terms.node(term) {
            Node::Apply(Head::Variable(index), []) => self.lookup(environment, index),
            _ => Value::Closure(term, environment),
        }
    }

    pub(crate) fn fresh(&mut self, ty: Option<Value>) -> Value {
        self.scratch.parameters.push(ty);
        Value::Parameter(Parameter(self.scratch.parameters.len() as u32 - 1))
    }

    pub(crate) fn apply_codomain(&mut self, codomain: Codomain, argument: Value) -> Value {
        let mut environment = codomain.environment;
        if codomain.binds {
            environment = self.extend(environment, argument);
        }
        self.close(codomain.term, environment)
    }

    /// Reduces `value` applied to `spine`, leaving there the arguments of the result.
    /// Definitions stay folded. It ends if both are well typed, or if `value` is a family.
    pub(crate) fn evaluate(&mut self, mut value: Value, spine: &mut Spine) -> Form {
        loop {
            self.tick();
            let (term, environment) = match value {
                Value::Parameter(parameter) => return Form::Parameter(parameter),
                Value::Closure(term, environment) => (term, environment),
            };
            let function = |from, term, binds| {
                let codomain = Codomain {
                    term,
                    environment,
                    binds,
                };
                Form::Function(self.close(from, environment), codomain)
            };
            value = match self.terms.node(term) {
                Node::Type => return Form::Type,
                Node::Pi(_, from, to) => return function(from, to, true),
                Node::Arrow(from, to) => return function(from, to, false),
                Node::Lambda(_, body) => {
                    let Some(argument) = spine.pop() else {
                        return Form::Lambda(body, environment);
                    };
                    let environment = self.extend(environment, argument);
                    self.close(body, environment)
                }
                Node::Apply(head, arguments) => {
                    let arguments = arguments.iter().rev();
                    spine.extend(arguments.map(|&argument| self.close(argument, environment)));
                    match head {
                        Head::Constant(constant) => return Form::Constant(constant),
                        Head::Variable(index) => self.lookup(environment, index),
                    }
                }
            };
        }
    }

    /// The value of the head of `form`, if that is a definition.
    pub(crate) fn definition(&self, form: Form) -> Option<(Constant, Value)> {
        let Form::Constant(constant) = form else {
            return None;
        };
        let value = self.entries.get(constant.index())?.value?;
        Some((constant, Value::Closure(value, Environment::default())))
    }

    /// The domain and codomain of a classifier, if it is a function type once unfolded.
    pub(crate) fn function(&mut self, classifier: Value) -> Option<(Value, Codomain)> {
        let mut spine = Spine::new();
        let mut form = self.evaluate(classifier, &mut spine);
        while let Some((_, value)) = self.definition(form) {
            form = self.evaluate(value, &mut spine);
        }
        match form {
            Form::Function(domain, codomain) => Some((domain, codomain)),
            _ => None,
        }
    }
}
