//! Canonical forms: β-normal, η-long, and with every definition unfolded.

use std::rc::Rc;

use treize_kernel::Constant;

use crate::budget::{DEEPEST, Refusal, Result, descend, require};

/// Stands for a ground object in Ψ. Variables are numbered in the order that they are made.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub u32);

/// Stands for one of the blocks of Ψ. Instances are numbered in the order that they are made.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance(pub u32);

/// What an application applies.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A declared constant.
    Constant(Constant),
    /// A de Bruijn index.
    Bound(u32),
    /// The only head that is not rigid.
    Variable(Variable),
    /// The variable of Ψ that is this declaration of this instance.
    Parameter(Instance, u32),
}

/// One level of a term.
#[derive(Debug)]
pub enum Node {
    /// `type`.
    Type,
    /// `{x:A} B`.
    Pi(Term, Term),
    /// `[x] M`.
    Lambda(Term),
    /// `h M1 … Mn`, with all the arguments that `h` takes.
    Apply(Head, Box<[Term]>),
}

/// An object, a type or a kind.
#[derive(Clone, Debug)]
pub struct Term(Rc<Stored>);

#[derive(Debug)]
struct Stored {
    node: Node,
    /// The number of enclosing binders that it reaches out to.
    loose: u32,
    height: u32,
    size: u32,
}

const LARGEST: u32 = 1 << 24;

impl Term {
    /// Builds a term. That alone claims nothing about it.
    pub fn new(node: Node) -> Result<Term> {
        let (mut loose, mut height, mut size) = (0, 0, 1_u32);
        let mut count = |part: &Term, binders| {
            loose = part.0.loose.saturating_sub(binders).max(loose);
            height = height.max(part.0.height + 1);
            size = size.saturating_add(part.0.size);
        };
        match &node {
            Node::Type => {}
            Node::Pi(domain, rest) => {
                count(domain, 0);
                count(rest, 1);
            }
            Node::Lambda(body) => count(body, 1),
            Node::Apply(_, arguments) => arguments.iter().for_each(|argument| count(argument, 0)),
        }
        if let Node::Apply(Head::Bound(index), _) = node {
            loose = loose.max(index.saturating_add(1));
        }
        let fits = height.max(loose) < DEEPEST && size < LARGEST;
        require(fits, "a term is too large")?;
        Ok(Term(Rc::new(Stored {
            node,
            loose,
            height,
            size,
        })))
    }

    /// `[x1] … [xn] self`.
    pub fn under_lambdas(self, count: usize) -> Result<Term> {
        (0..count).try_fold(self, |body, _| Term::new(Node::Lambda(body)))
    }

    /// `{x1:A1} … {xn:An} self`.
    pub fn under_pis(self, binders: &[Term]) -> Result<Term> {
        (binders.iter()).try_rfold(self, |rest, ty| Term::new(Node::Pi(ty.clone(), rest)))
    }

    /// The η-expansion of `head arguments`, whose type has the shape of `ty`.
    pub fn expansion(head: Head, arguments: &[Term], ty: &Term) -> Result<Term> {
        let _level = descend()?;
        let (binders, _) = ty.binders();
        let count = binders.len() as u32;
        let given = arguments.iter().map(|argument| argument.shifted(count));
        let indices = (0..count).rev().map(Head::Bound);
        let added = indices
            .zip(&binders)
            .map(|(index, ty)| Term::expansion(index, &[], ty));
        let head = match head {
            Head::Bound(index) => Head::Bound(index + count),
            _ => head,
        };
        Term::new(Node::Apply(
            head,
            given.chain(added).collect::<Result<_>>()?,
        ))?
        .under_lambdas(binders.len())
    }

    /// Its top level.
    pub fn node(&self) -> &Node {
        &self.0.node
    }

    /// Whether no index in it reaches past so many binders.
    pub fn is_closed_under(&self, binders: u32) -> bool {
        self.0.loose <= binders
    }

    /// Whether both are the very same node, which is a quick way to be equal.
    pub fn is_same(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// The domains of a classifier, each under those before it, and its target under all.
    pub fn binders(&self) -> (Vec<Term>, &Term) {
        let (mut binders, mut target) = (Vec::new(), self);
        while let Node::Pi(domain, rest) = target.node() {
            binders.push(domain.clone());
            target = rest;
        }
        (binders, target)
    }

    /// The family that a type ends in, and the arguments that it has there.
    pub fn target(&self) -> Result<(Constant, &[Term])> {
        let mut target = self;
        loop {
            match target.node() {
                Node::Pi(_, rest) => target = rest,
                Node::Apply(Head::Constant(family), indices) => return Ok((*family, indices)),
                _ => return Err(Refusal("a type is expected")),
            }
        }
    }

    /// Whether it has the loose index `index`.
    pub fn mentions(&self, index: u32) -> bool {
        !self.is_closed_under(index)
            && match self.node() {
                Node::Type => false,
                Node::Pi(domain, rest) => domain.mentions(index) || rest.mentions(index + 1),
                Node::Lambda(body) => body.mentions(index + 1),
                Node::Apply(head, arguments) => {
                    *head == Head::Bound(index) || arguments.iter().any(|part| part.mentions(index))
                }
            }
    }

    /// It, moved under so many more binders.
    pub fn shifted(&self, binders: u32) -> Result<Term> {
        if binders == 0 {
            return Ok(self.clone());
        }
        self.substitute(0, &[], binders)
    }

    /// `self[values]`, where the last value replaces index 0. Higher indices close the gap.
    pub fn instantiate(&self, values: &[Term]) -> Result<Term> {
        if values.is_empty() {
            return Ok(self.clone());
        }
        self.substitute(0, values, 0)
    }

    /// `self arguments`, β-reduced.
    pub fn apply(&self, arguments: &[Term]) -> Result<Term> {
        let (mut body, mut are_own_variables) = (self, self.is_closed_under(0));
        for (argument, index) in arguments.iter().zip((0..arguments.len() as u32).rev()) {
            let Node::Lambda(inner) = body.node() else {
                return Err(Refusal("a term is not η-long"));
            };
            body = inner;
            are_own_variables &= argument.0.size == 1 && argument.0.loose == index + 1;
        }
        if are_own_variables {
            return Ok(body.clone());
        }
        body.instantiate(arguments)
    }

    /// Hereditary substitution, under `local` binders. The indices beyond `values` go up by `lift`.
    pub fn substitute(&self, local: u32, values: &[Term], lift: u32) -> Result<Term> {
        if self.is_closed_under(local) {
            return Ok(self.clone());
        }
        let _level = descend()?;
        let part = |part: &Term, binders| part.substitute(local + binders, values, lift);
        let (head, arguments) = match self.node() {
            Node::Type => return Ok(self.clone()),
            Node::Pi(domain, rest) => return Term::new(Node::Pi(part(domain, 0)?, part(rest, 1)?)),
            Node::Lambda(body) => return Term::new(Node::Lambda(part(body, 1)?)),
            Node::Apply(head, arguments) => (*head, map(arguments, |argument| part(argument, 0))?),
        };
        let head = match head {
            Head::Bound(index) if index >= local => {
                if let Some(value) = values.iter().nth_back((index - local) as usize) {
                    return value.shifted(local)?.apply(&arguments);
                }
                Head::Bound(index - values.len() as u32 + lift)
            }
            _ => head,
        };
        Term::new(Node::Apply(head, arguments))
    }
}

/// Each of `terms`, changed.
pub(crate) fn map<E>(
    terms: &[Term],
    mut change: impl FnMut(&Term) -> Result<Term, E>,
) -> Result<Box<[Term]>, E> {
    let mut changed = Vec::with_capacity(terms.len());
    for term in terms {
        changed.push(change(term)?);
    }
    Ok(changed.into())
}

/// A classifier that is given its arguments one by one.
pub struct Telescope {
    rest: Term,
    /// The arguments so far.
    pub values: Vec<Term>,
}

impl Telescope {
    /// With no argument yet.
    pub fn new(classifier: Term) -> Telescope {
        Telescope {
            rest: classifier,
            values: Vec::new(),
        }
    }

    /// The type of the next argument, if it takes another.
    pub fn domain(&self) -> Result<Option<Term>> {
        match self.rest.node() {
            Node::Pi(domain, _) => domain.instantiate(&self.values).map(Some),
            _ => Ok(None),
        }
    }

    /// The same, where it must take another.
    pub fn next_domain(&self) -> Result<Term> {
        self.domain()?
            .ok_or(Refusal("there are too many arguments"))
    }

    /// Gives it the next argument, which it must take.
    pub fn supply(&mut self, value: Term) {
        if let Node::Pi(_, rest) = self.rest.node() {
            self.rest = rest.clone();
            self.values.push(value);
        }
    }

    /// The classifier of what it has been made so far.
    pub fn rest(&self) -> Result<Term> {
        self.rest.instantiate(&self.values)
    }
}
