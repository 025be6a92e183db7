//! What is known at a point of a program: variables, instances of blocks, and facts about sizes.

use treize_kernel::Constant;

use crate::budget::{Refusal, Result, descend};
use crate::canonical::Checker;
use crate::size::Fact;
use crate::statement::{BlockId, Statement};
use crate::term::{Head, Instance, Node, Telescope, Term, Variable};

/// The state of a proof of one theorem. It changes in place, and can go back to a [`Mark`].
pub struct Case<'a> {
    /// Whose terms these are.
    pub checker: &'a Checker<'a>,
    /// What is being proved.
    pub statement: &'a Statement,
    /// The type of each, and its solution if it has one. Both are closed.
    variables: Vec<(Term, Option<Term>)>,
    instances: Vec<BlockInstance>,
    pub(crate) facts: Vec<Fact>,
    /// The variables that were solved and the instances that were merged, as heads, in order.
    trail: Vec<Head>,
}

struct BlockInstance {
    block: BlockId,
    some: Vec<Term>,
    /// Those of its declarations.
    types: Vec<Term>,
    /// Another that it has turned out to be.
    merged: Option<Instance>,
}

pub(crate) type Pair<'t> = (&'t Term, &'t Term);

/// A past state of a [`Case`].
#[derive(Copy, Clone, PartialEq, Eq)]
pub struct Mark([usize; 4]);

impl<'a> Case<'a> {
    /// A case in which nothing is known.
    pub fn new(checker: &'a Checker<'a>, statement: &'a Statement) -> Case<'a> {
        Case {
            checker,
            statement,
            variables: Vec::new(),
            instances: Vec::new(),
            facts: Vec::new(),
            trail: Vec::new(),
        }
    }

    /// The present state.
    pub fn mark(&self) -> Mark {
        Mark([
            self.variables.len(),
            self.instances.len(),
            self.facts.len(),
            self.trail.len(),
        ])
    }

    /// Forgets everything since `mark`.
    pub fn undo(&mut self, Mark([variables, instances, facts, trail]): Mark) {
        for changed in self.trail.drain(trail..) {
            match changed {
                Head::Variable(variable) => self.variables[variable.0 as usize].1 = None,
                Head::Parameter(instance, _) => self.instances[instance.0 as usize].merged = None,
                Head::Constant(_) | Head::Bound(_) => {}
            }
        }
        self.variables.truncate(variables);
        self.instances.truncate(instances);
        self.facts.truncate(facts);
    }

    /// Whether the worlds account for every variable of `family` in Ψ.
    pub fn sees(&self, family: Constant) -> bool {
        (self.checker.theory).is_subordinate(family, self.statement.family)
    }

    /// Adds a variable. θ must have a ground object of the closed type `ty` to give it.
    pub(crate) fn declare(&mut self, ty: Term) -> Variable {
        self.variables.push((ty, None));
        Variable(self.variables.len() as u32 - 1)
    }

    /// Notes that θ gives `variable`, which is unsolved, the same object as `value`.
    pub(crate) fn solve(&mut self, variable: Variable, value: Term) {
        self.variables[variable.0 as usize].1 = Some(value);
        self.trail.push(Head::Variable(variable));
    }

    /// The type of `variable`, and its solution.
    pub fn variable(&self, variable: Variable) -> Result<&(Term, Option<Term>)> {
        (self.variables.get(variable.0 as usize)).ok_or(Refusal("a variable is not in scope"))
    }

    /// Adds an instance of `block`, with new variables for its `some`. θ must have one to give it.
    pub(crate) fn instantiate(&mut self, block: BlockId) -> Result<Instance> {
        let (schema, instance) = (
            self.checker.theory.block(block)?,
            Instance(self.instances.len() as u32),
        );
        let mut telescope = Telescope::new(self.checker.classifier(schema.schema)?);
        let (mut some, mut types) = (Vec::new(), Vec::new());
        while let Some(ty) = telescope.domain()? {
            if some.len() < schema.some {
                some.push(self.fresh(&[], &ty)?);
                telescope.supply(some[some.len() - 1].clone());
            } else {
                let parameter = Head::Parameter(instance, types.len() as u32);
                telescope.supply(Term::expansion(parameter, &[], &ty)?);
                types.push(ty);
            }
        }
        self.instances.push(BlockInstance {
            block,
            some,
            types,
            merged: None,
        });
        Ok(instance)
    }

    /// The block of `instance`, the values of its `some`, and the types of its declarations.
    pub fn instance(&self, instance: Instance) -> Result<(BlockId, &[Term], &[Term])> {
        let found = self.instances.get(instance.0 as usize);
        let found = found.ok_or(Refusal("an instance of a block is not in scope"))?;
        Ok((found.block, &found.some, &found.types))
    }

    /// Notes that θ gives two instances, neither of which is merged yet, the same block of Ψ.
    pub(crate) fn merge(&mut self, instance: Instance, other: Instance) {
        self.instances[instance.0 as usize].merged = Some(other);
        self.trail.push(Head::Parameter(instance, 0));
    }

    /// `term`, with no solved variable and no merged instance at its head.
    pub fn resolve(&self, term: &Term) -> Result<Term> {
        let replaced = match *term.node() {
            Node::Apply(Head::Variable(variable), ref arguments) => {
                match &self.variable(variable)?.1 {
                    Some(value) => value.apply(arguments)?,
                    None => return Ok(term.clone()),
                }
            }
            Node::Apply(Head::Parameter(instance, position), ref arguments) => {
                match self
                    .instances
                    .get(instance.0 as usize)
                    .and_then(|found| found.merged)
                {
                    Some(other) => Term::new(Node::Apply(
                        Head::Parameter(other, position),
                        arguments.clone(),
                    ))?,
                    None => return Ok(term.clone()),
                }
            }
            _ => return Ok(term.clone()),
        };
        let _level = descend()?;
        self.resolve(&replaced)
    }

    /// Whether `left` and `right` are the same term, and so are the same under θ.
    pub fn equal(&self, left: &Term, right: &Term) -> Result<bool> {
        if left.is_same(right) {
            return Ok(true);
        }
        let _level = descend()?;
        let (left, right) = (self.resolve(left)?, self.resolve(right)?);
        Ok(match (left.node(), right.node()) {
            _ if left.is_same(&right) => true,
            (Node::Type, Node::Type) => true,
            (Node::Pi(domain, rest), Node::Pi(other_domain, other_rest)) => {
                self.equal(domain, other_domain)? && self.equal(rest, other_rest)?
            }
            (Node::Lambda(body), Node::Lambda(other)) => self.equal(body, other)?,
            (Node::Apply(head, arguments), Node::Apply(other_head, others)) => {
                head == other_head && self.all_equal(arguments.iter().zip(others))?
            }
            _ => false,
        })
    }

    pub(crate) fn all_equal<'t>(&self, pairs: impl Iterator<Item = Pair<'t>>) -> Result<bool> {
        for (left, right) in pairs {
            if !self.equal(left, right)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The head that `term` is the η-expansion of, if it is one.
    pub fn contract(&self, term: &Term) -> Result<Option<Head>> {
        let _level = descend()?;
        let (mut body, mut binders) = (term, 0);
        while let Node::Lambda(inner) = body.node() {
            (body, binders) = (inner, binders + 1);
        }
        let body = self.resolve(body)?;
        let Node::Apply(head, arguments) = body.node() else {
            return Ok(None);
        };
        if arguments.len() != binders as usize {
            return Ok(None);
        }
        for (argument, index) in arguments.iter().zip((0..binders).rev()) {
            if self.contract(argument)? != Some(Head::Bound(index)) {
                return Ok(None);
            }
        }
        Ok(match *head {
            Head::Bound(index) => index.checked_sub(binders).map(Head::Bound),
            head => Some(head),
        })
    }
}
