//! The typing rules.
//!
//! Obligations wait on a stack, and are met in the order of a recursive checker: a term is
//! checked before anything that it is substituted into is compared. That keeps evaluation finite.

use std::fmt;

use hashbrown::HashMap;

use crate::equal::Comparison;
use crate::evaluate::{Binding, Environment, Form, Spine, Value};
use crate::{Entry, Head, Node, Oracle, Term, Terms};

/// Why a term was refused, and the part of it that is at fault.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// It mentions a constant or a variable that does not exist.
    Unbound(Term),
    /// It stands where a type must.
    NotAType(Term),
    /// It is a λ, but no function is expected.
    UnexpectedLambda(Term),
    /// Its head takes fewer arguments.
    TooManyArguments(Term),
    /// Its classifier is not the expected one.
    Mismatch(Term),
    /// The check was abandoned, and says nothing.
    Stopped,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Error::Unbound(_) => "a name is not bound",
            Error::NotAType(_) => "a term stands where a type must",
            Error::UnexpectedLambda(_) => "a function stands where none is expected",
            Error::TooManyArguments(_) => "an application has too many arguments",
            Error::Mismatch(_) => "a term does not have the expected type",
            Error::Stopped => "the check was stopped",
        })
    }
}

impl std::error::Error for Error {}

/// What a term has to be.
#[derive(Copy, Clone)]
enum Expected {
    TypeOrKind,
    Type,
    /// An inhabitant of this well-formed classifier.
    Of(Value),
}

#[derive(Clone)]
enum Obligation {
    /// The environment binds parameters only, so it is also the context.
    Check(Term, Environment, Expected),
    /// The term was found to have the first classifier, and must have the second.
    Agree(Term, Value, Value),
}

/// Memory that checks reuse. Nothing in it carries over from one to the next.
#[derive(Clone, Default)]
pub(crate) struct Scratch {
    obligations: Vec<Obligation>,
    pub(crate) bindings: Vec<Binding>,
    /// The environments made by long comparisons, so that equal closures look equal.
    pub(crate) shared: HashMap<(Environment, Value), Environment>,
    /// The type of each parameter. Those made only to compare functions need none.
    pub(crate) parameters: Vec<Option<Value>>,
    pub(crate) comparison: Comparison,
    /// Whether two uses of one definition are compared by their arguments alone.
    pub(crate) is_injective: bool,
    /// For each application, the last check and context in which its arguments were checked.
    visited: Vec<(u32, Environment)>,
    /// The number of the present check, from 1.
    round: u32,
    ticks: u16,
    /// How many pairs the present comparison remembers.
    pub(crate) remembered: usize,
    pub(crate) poll: Option<fn(usize) -> bool>,
    pub(crate) is_stopped: bool,
}

pub(crate) struct Checker<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) entries: &'a [Entry],
    pub(crate) oracle: Option<&'a dyn Oracle>,
    pub(crate) scratch: &'a mut Scratch,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(
        terms: &'a Terms,
        entries: &'a [Entry],
        oracle: Option<&'a dyn Oracle>,
        scratch: &'a mut Scratch,
    ) -> Self {
        scratch.obligations.clear();
        scratch.bindings.clear();
        scratch.bindings.push(Binding::END);
        scratch.shared.clear();
        scratch.parameters.clear();
        (scratch.remembered, scratch.is_stopped) = (0, false);
        if scratch.round == u32::MAX {
            scratch.visited.clear();
            scratch.round = 0;
        }
        scratch.round += 1;
        scratch.visited.resize(terms.count(), Default::default());
        Checker {
            terms,
            entries,
            oracle,
            scratch,
        }
    }

    /// `⊢ term : type` or `⊢ term : kind`.
    pub(crate) fn classifier(&mut self, term: Term) -> Result<(), Error> {
        self.run(term, Expected::TypeOrKind)
    }

    /// `⊢ term : classifier`, where `classifier` has been checked.
    pub(crate) fn inhabitant(&mut self, term: Term, classifier: Term) -> Result<(), Error> {
        let classifier = Value::Closure(classifier, Environment::default());
        self.run(term, Expected::Of(classifier))
    }

    #[inline]
    pub(crate) fn tick(&mut self) {
        self.scratch.ticks = self.scratch.ticks.wrapping_add(1);
        if let (0, Some(poll)) = (self.scratch.ticks, self.scratch.poll) {
            // The other work lists grow no faster than the bindings, give or take a factor.
            let lists = 4 * size_of_val(&self.scratch.bindings[..]);
            let remembered = 2 * self.scratch.remembered * size_of::<(Value, Value)>();
            let bytes = lists + remembered + size_of_val(&self.scratch.obligations[..]);
            self.scratch.is_stopped |= !poll(bytes);
        }
    }

    fn run(&mut self, term: Term, expected: Expected) -> Result<(), Error> {
        if self.terms.loose(term) > 0 {
            return Err(Error::Unbound(term));
        }
        self.require(term, Environment::default(), expected);
        while let Some(obligation) = self.scratch.obligations.pop() {
            match obligation {
                _ if self.scratch.is_stopped => return Err(Error::Stopped),
                Obligation::Check(term, context, expected) => {
                    self.check(term, context, expected)?
                }
                Obligation::Agree(_, found, expected) if self.agree(found, expected) => {}
                Obligation::Agree(term, ..) => return Err(Error::Mismatch(term)),
            }
        }
        Ok(())
    }

    fn require(&mut self, term: Term, context: Environment, expected: Expected) {
        let obligation = Obligation::Check(term, context, expected);
        self.scratch.obligations.push(obligation);
    }

    fn is_type_itself(&mut self, classifier: Value) -> bool {
        self.evaluate(classifier, &mut Spine::new()) == Form::Type
    }

    /// `context ⊢ term ⇐ expected`.
    fn check(&mut self, term: Term, context: Environment, expected: Expected) -> Result<(), Error> {
        match (self.terms.node(term), expected) {
            (Node::Apply(head, arguments), _) => {
                return self.application(term, head, arguments, context, expected);
            }
            (Node::Lambda(_, body), Expected::Of(classifier)) => {
                let function = self.function(classifier);
                let (domain, codomain) = function.ok_or(Error::UnexpectedLambda(term))?;
                let parameter = self.fresh(Some(domain));
                let inner = self.extend(context, parameter);
                let codomain = self.apply_codomain(codomain, parameter);
                self.require(body, inner, Expected::Of(codomain));
            }
            (Node::Lambda(..), _) => return Err(Error::UnexpectedLambda(term)),
            (_, Expected::Of(classifier)) if self.is_type_itself(classifier) => {
                self.require(term, context, Expected::Type);
            }
            (_, Expected::Of(_)) => return Err(Error::Mismatch(term)),
            (Node::Type, Expected::TypeOrKind) => {}
            (Node::Type, Expected::Type) => return Err(Error::NotAType(term)),
            (Node::Arrow(from, to), _) => {
                self.require(to, context, expected);
                self.require(from, context, Expected::Type);
            }
            (Node::Pi(_, from, to), _) => {
                let parameter = self.fresh(Some(self.close(from, context)));
                let inner = self.extend(context, parameter);
                self.require(to, inner, expected);
                self.require(from, context, Expected::Type);
            }
        }
        Ok(())
    }

    /// `context ⊢ head arguments ⇒ found`, and `found` is as expected.
    fn application(
        &mut self,
        term: Term,
        head: Head,
        arguments: &[Term],
        context: Environment,
        expected: Expected,
    ) -> Result<(), Error> {
        let mut found = self.head(head, context).ok_or(Error::Unbound(term))?;
        let first_visit = self.visit(term, context);
        let base = self.scratch.obligations.len();
        for &argument in arguments {
            let function = self.function(found);
            let (domain, codomain) = function.ok_or(Error::TooManyArguments(term))?;
            if first_visit {
                self.require(argument, context, Expected::Of(domain));
            }
            found = self.apply_codomain(codomain, self.close(argument, context));
        }
        match expected {
            Expected::Of(expected) => {
                let obligation = Obligation::Agree(term, found, expected);
                self.scratch.obligations.push(obligation);
            }
            _ if self.is_type_itself(found) => {}
            _ => return Err(Error::NotAType(term)),
        }
        self.scratch.obligations[base..].reverse();
        Ok(())
    }

    fn head(&self, head: Head, context: Environment) -> Option<Value> {
        let classifier = match head {
            Head::Constant(literal) if literal.literal_index().is_some() => {
                let (family, indices) = self.oracle?.type_of(literal)?;
                let find = |head, arguments: &[Term]| {
                    let node = Node::Apply(Head::Constant(head), arguments);
                    self.terms.find(node).ok()
                };
                let indices = indices.into_iter().map(|index| find(index, &[]));
                find(family, &indices.collect::<Option<Vec<_>>>()?)?
            }
            Head::Constant(constant) => self.entries.get(constant.index())?.classifier,
            Head::Variable(index) => match self.lookup(context, index) {
                Value::Parameter(bound) => return self.scratch.parameters[bound.0 as usize],
                Value::Closure(..) => return None,
            },
        };
        Some(Value::Closure(classifier, Environment::default()))
    }

    /// Whether the arguments of `term` have yet to be checked in this context. No term is a
    /// part of itself, so the obligations of an earlier visit have been met by now.
    fn visit(&mut self, term: Term, mut context: Environment) -> bool {
        if self.terms.loose(term) == 0 {
            context = Environment::default();
        }
        let stamp = (self.scratch.round, context);
        std::mem::replace(&mut self.scratch.visited[term.index()], stamp) != stamp
    }
}
