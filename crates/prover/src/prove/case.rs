//! A case that is still to be proved.

use std::sync::Arc;

use treize_meta::Block;
use treize_syntax::Polarity;
use treize_unify::{Store, Telescope, Term};

use super::clause::Premise;
use super::copy::{Copier, as_variable, with_arrows};
use super::prover::Prover;

/// A fact keeps its number through splits.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct FactNumber(pub u32);

/// An object that is given: a free variable, or what a split has made of one.
#[derive(Copy, Clone)]
pub(super) struct Fact {
    pub number: FactNumber,
    pub term: Term,
    pub ty: Term,
    /// How many splits it has come out of.
    pub splits: u32,
    /// Whether to leave it whole, though it has only one form.
    pub is_left_whole: bool,
}

/// On what a case may use the induction hypothesis.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(super) enum Recursion {
    None,
    /// It is a case of the mutual family at this position: on what is smaller than its arguments.
    Member(usize),
    /// It is a case of an auxiliary lemma: on this fact.
    On(FactNumber),
}

#[derive(Clone)]
pub(super) struct Case {
    pub recursion: Recursion,
    /// Those of its conclusion.
    pub arguments: Vec<Term>,
    /// The free variables that stand for the outputs among them.
    pub wanted: Vec<Term>,
    /// Each variable that is given has one. Oldest first.
    pub facts: Vec<Fact>,
    /// The appeals so far.
    pub premises: Vec<Premise>,
}

/// The instance of a block that a case is about.
#[derive(Clone)]
pub(super) struct Instance {
    pub block: Arc<Block>,
    pub variable: Term,
    /// The values of the block's `some` variables.
    pub some: Vec<Term>,
}

impl Case {
    pub fn inputs(&self) -> Vec<Term> {
        let others = self
            .arguments
            .iter()
            .filter(|one| !self.wanted.contains(one));
        others.copied().collect()
    }

    /// The facts that are variables, each with its position.
    pub fn variables(&self, store: &mut Store) -> Vec<(usize, Term)> {
        let variable =
            |(position, fact): (_, &Fact)| Some((position, as_variable(store, fact.term)?));
        self.facts.iter().enumerate().filter_map(variable).collect()
    }

    /// The same case, with a metavariable for each variable that is given.
    pub fn thawed(&self, store: &mut Store) -> Case {
        let extensions = self.premises.iter().flat_map(|premise| &premise.extensions);
        let parameters = extensions.flat_map(|extension| &extension.parameters);
        let mut copier = Copier::thawing(parameters.chain(&self.wanted).copied().collect());
        let facts = self.facts.iter().map(|fact| Fact {
            term: copier.copy(store, fact.term),
            ty: copier.copy(store, fact.ty),
            ..*fact
        });
        Case {
            facts: facts.collect(),
            recursion: self.recursion,
            arguments: copier.all(store, &self.arguments),
            wanted: copier.all(store, &self.wanted),
            premises: (self.premises.iter())
                .map(|premise| premise.copied(store, &mut copier))
                .collect(),
        }
    }
}

impl Prover<'_> {
    /// The whole statement of one of the families.
    pub fn statement(&mut self, member: usize) -> Case {
        let family = self.families[member];
        let store = self.store();
        let mut kind = Telescope::new(store.entry(family).classifier);
        let arguments = kind.saturate(store, Store::free).to_vec();
        let inputs = self.of_polarity(family, &arguments, Polarity::Input);
        Case {
            recursion: Recursion::Member(member),
            wanted: self.of_polarity(family, &arguments, Polarity::Output),
            facts: (inputs.into_iter().map(|input| self.given(input, 0))).collect(),
            arguments,
            premises: Vec::new(),
        }
    }

    pub fn given(&mut self, variable: Term, splits: u32) -> Fact {
        self.fact(variable, self.type_of(variable), splits)
    }

    pub fn fact(&mut self, term: Term, ty: Term, splits: u32) -> Fact {
        self.facts_made += 1;
        Fact {
            number: FactNumber(self.facts_made),
            term,
            ty: with_arrows(self.store(), ty),
            splits,
            is_left_whole: false,
        }
    }

    /// The instance of a block that `fact` stands for, if it does.
    pub fn as_instance(&mut self, fact: &Fact) -> Option<Instance> {
        let (blocks, store) = (self.blocks, self.store());
        let family = store.family(fact.ty)?;
        let block = blocks.iter().find(|block| block.family == family)?;
        Some(Instance {
            block: block.clone(),
            variable: as_variable(store, fact.term)?,
            some: store.arguments(fact.ty).to_vec(),
        })
    }

    pub fn instances(&mut self, case: &Case) -> Vec<Instance> {
        (case.facts.iter().filter_map(|fact| self.as_instance(fact))).collect()
    }

    /// Whether `case` can be written as a rule, or as a hypothesis in a block. For that it must be
    /// about one instance at most, and about any instance.
    pub fn can_be_written(&mut self, case: &Case) -> bool {
        match &self.instances(case)[..] {
            [] => true,
            [instance] => {
                let mut seen = Vec::new();
                instance.some.iter().all(|&value| {
                    let variable = as_variable(self.store(), value);
                    let is_new = variable.is_some() && !seen.contains(&variable);
                    seen.push(variable);
                    is_new
                })
            }
            _ => false,
        }
    }
}
