//! The canonical forms of the kernel's terms. Definitions are unfolded, so none is taken to be
//! injective.

use std::cell::OnceCell;

use treize_kernel::{self as kernel, Constant};

use crate::budget::{Refusal, Result, descend};
use crate::families::Theory;
use crate::term::{Head, Node, Term};

/// Checks proofs in a theory, on one thread.
pub struct Checker<'a> {
    /// The theory.
    pub theory: &'a Theory,
    /// By constant, made when they are first wanted.
    classifiers: Vec<OnceCell<Term>>,
    values: Vec<OnceCell<Term>>,
}

/// The binders around a term. The kernel gives no index to an arrow, and we do.
#[derive(Default)]
struct Scope {
    depth: u32,
    /// For each that has an index in the kernel, its level and a type of the right shape.
    indexed: Vec<(u32, Term)>,
}

impl<'a> Checker<'a> {
    /// A checker for `theory`.
    pub fn new(theory: &'a Theory) -> Checker<'a> {
        let unknown = vec![OnceCell::new(); theory.signature().entries().len()];
        Checker {
            theory,
            classifiers: unknown.clone(),
            values: unknown,
        }
    }

    /// Frees the type of `constant`, until it is next wanted.
    pub fn forget(&mut self, constant: Constant) {
        self.classifiers[constant.index()].take();
    }

    fn entry(&self, constant: Constant) -> Result<kernel::Entry> {
        let entry = self.theory.signature().entries().get(constant.index());
        entry.copied().ok_or(Refusal("there is no such constant"))
    }

    /// The type or the kind of `constant`.
    pub fn classifier(&self, constant: Constant) -> Result<Term> {
        let classifier = self.entry(constant)?.classifier;
        cached(&self.classifiers[constant.index()], || {
            self.convert(&mut Scope::default(), classifier, None)
        })
    }

    /// What `constant` stands for, if it is defined.
    pub fn value(&self, constant: Constant) -> Result<Option<Term>> {
        let convert = |value| {
            cached(&self.values[constant.index()], || {
                self.convert(
                    &mut Scope::default(),
                    value,
                    Some(&self.classifier(constant)?),
                )
            })
        };
        self.entry(constant)?.value.map(convert).transpose()
    }

    /// `term`, whose classifier has the shape of `shape` unless `term` is a classifier itself.
    fn convert(&self, scope: &mut Scope, term: kernel::Term, shape: Option<&Term>) -> Result<Term> {
        let _level = descend()?;
        match (
            self.theory.signature().terms().node(term),
            shape.map(Term::node),
        ) {
            (kernel::Node::Type, _) => Term::new(Node::Type),
            (kernel::Node::Pi(_, domain, rest), _) => {
                let domain = self.convert(scope, domain, None)?;
                let rest = scope.under(Some(&domain), |scope| self.convert(scope, rest, None))?;
                Term::new(Node::Pi(domain, rest))
            }
            (kernel::Node::Arrow(domain, rest), _) => {
                let domain = self.convert(scope, domain, None)?;
                let rest = scope.under(None, |scope| self.convert(scope, rest, None))?;
                Term::new(Node::Pi(domain, rest))
            }
            (kernel::Node::Lambda(_, body), Some(Node::Pi(domain, rest))) => {
                let body =
                    scope.under(Some(domain), |scope| self.convert(scope, body, Some(rest)))?;
                Term::new(Node::Lambda(body))
            }
            (kernel::Node::Lambda(..), _) => Err(Refusal("a function is not expected")),
            (kernel::Node::Apply(head, arguments), _) => self.application(scope, head, arguments),
        }
    }

    fn application(
        &self,
        scope: &mut Scope,
        head: kernel::Head,
        arguments: &[kernel::Term],
    ) -> Result<Term> {
        let (head, classifier, value) = match head {
            kernel::Head::Constant(constant) => (
                Head::Constant(constant),
                self.classifier(constant)?,
                self.value(constant)?,
            ),
            kernel::Head::Variable(index) => {
                let binder = scope.indexed.iter().nth_back(index as usize);
                let (level, ty) = binder.ok_or(Refusal("a variable is not bound"))?;
                (Head::Bound(scope.depth - 1 - level), ty.clone(), None)
            }
        };
        let (mut shape, mut converted) = (&classifier, Vec::with_capacity(arguments.len()));
        for &argument in arguments {
            let Node::Pi(domain, rest) = shape.node() else {
                return Err(Refusal("there are too many arguments"));
            };
            converted.push(self.convert(scope, argument, Some(domain))?);
            shape = rest;
        }
        match (value, shape.node()) {
            (Some(value), _) => value.apply(&converted),
            (None, Node::Pi(..)) => Term::expansion(head, &converted, shape),
            (None, _) => Term::new(Node::Apply(head, converted.into())),
        }
    }
}

impl Scope {
    fn under<T>(&mut self, indexed: Option<&Term>, work: impl FnOnce(&mut Scope) -> T) -> T {
        let outer = self.indexed.len();
        self.indexed
            .extend(indexed.map(|ty| (self.depth, ty.clone())));
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        self.indexed.truncate(outer);
        result
    }
}

fn cached(cell: &OnceCell<Term>, make: impl FnOnce() -> Result<Term>) -> Result<Term> {
    if let Some(term) = cell.get() {
        return Ok(term.clone());
    }
    let term = make()?;
    Ok(cell.get_or_init(|| term).clone())
}
