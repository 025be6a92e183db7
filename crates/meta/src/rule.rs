//! The rules of a family: all that a derivation of it can end in.
//!
//! These are its constants, its `%clause`s, and its hypotheses in the blocks of its worlds. Every
//! checker goes through [`Checker::each_rule`], so none can miss a kind. A hypothesis that a
//! premise assumes is an instance of one in a block, which is what `%worlds` checks.

use std::sync::Arc;

use treize_signature::Notation;
use treize_unify::{Constant, Store, limits};

use crate::block::{Block, Declaration};
use crate::checker::{Checker, cite};
use crate::clause::{Assumption, Binder, Clause};
use crate::{Fault, Related, Site, Step, Theory};

/// Where a rule comes from.
#[derive(Copy, Clone)]
pub(crate) enum Source<'a> {
    /// A constant or a `%clause`.
    Declared(Constant),
    Hypothesis(&'a Block, Declaration),
}

/// What a variable stands for.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) enum Role {
    /// Any object, which may ignore or copy its arguments.
    Unknown,
    /// A parameter.
    Parameter,
}

pub(crate) struct Rule<'a> {
    pub source: Source<'a>,
    /// What the block of a hypothesis binds before it, outermost first. All of it is ground.
    pub context: Vec<(Binder, Role)>,
    pub clause: Clause,
}

impl<'a> Source<'a> {
    pub fn open(self, store: &Store) -> Rule<'a> {
        let (context, ty) = match self {
            Source::Declared(rule) => (Vec::new(), store.entry(rule).classifier),
            Source::Hypothesis(block, declaration) => {
                let (entries, _) = Assumption::all_of(store, block.schema);
                let role = |position| {
                    if position < block.some {
                        Role::Unknown
                    } else {
                        Role::Parameter
                    }
                };
                let before = entries[..declaration.position].iter().enumerate();
                let context = before
                    .filter_map(|(position, entry)| Some((entry.binder()?, role(position))))
                    .collect();
                (context, entries[declaration.position].ty())
            }
        };
        Rule {
            source: self,
            context,
            clause: Clause::of(store, ty),
        }
    }

    /// How a message cites it. A declared rule that has no name is cited as `otherwise`.
    pub fn cite(self, notation: &Notation, otherwise: &str) -> String {
        match self {
            Source::Declared(rule) => cite(notation, rule, otherwise),
            Source::Hypothesis(block, _) => format!("a hypothesis of the block `{}`", block.name),
        }
    }
}

impl Theory {
    /// The blocks that the contexts of `family` are made of. With no `%worlds` there are none.
    pub fn blocks(&self, family: Constant) -> &[Arc<Block>] {
        self.facts(family).worlds.as_deref().unwrap_or_default()
    }

    /// The rules of `family` in its own worlds.
    pub(crate) fn sources(&self, family: Constant) -> impl Iterator<Item = Source<'_>> {
        let declared = self.rules(family).iter().copied().map(Source::Declared);
        declared.chain(hypotheses(self.blocks(family), family))
    }
}

/// The rules that `blocks` give `family`.
pub(crate) fn hypotheses(
    blocks: &[Arc<Block>],
    family: Constant,
) -> impl Iterator<Item = Source<'_>> {
    blocks.iter().flat_map(move |block| {
        let declarations = block.declarations.iter();
        declarations
            .filter(move |declaration| declaration.target == family)
            .map(|&declaration| Source::Hypothesis(block, declaration))
    })
}

impl<'a> Checker<'a> {
    /// Checks the rules of `family` in turn, each on a clear scratch.
    pub(crate) fn each_rule(
        &mut self,
        family: Constant,
        mut check: impl FnMut(&mut Self, &Rule<'a>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.theory.sources(family).try_for_each(|source| {
            self.store.clear();
            limits::poll();
            let rule = source.open(self.store);
            check(self, &rule)
        })
    }
}

impl Fault {
    /// Points at a part of a rule as well. The hypothesis of a block has no place of its own.
    #[must_use]
    pub(crate) fn also(
        mut self,
        source: Source,
        premise: Option<usize>,
        path: Vec<Step>,
        label: &str,
    ) -> Fault {
        if let Source::Declared(rule) = source {
            self.details.related.push(Related {
                site: Site { rule, premise },
                path,
                label: label.to_owned(),
            });
        }
        self
    }

    /// Places the fault in a premise of a rule, or in its conclusion.
    #[must_use]
    pub(crate) fn at(mut self, source: Source, premise: Option<usize>) -> Fault {
        match source {
            Source::Declared(rule) => {
                self.site = Some(Site { rule, premise });
                self
            }
            Source::Hypothesis(block, declaration) => self.note(format!(
                "this is in declaration {} of the block `{}`, which counts as a rule",
                declaration.position - block.some + 1,
                block.name
            )),
        }
    }
}
