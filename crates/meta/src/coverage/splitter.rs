//! Coverage's splitting, for those who look for proofs and counterexamples. No verdict rests on it.

use std::sync::Arc;

use treize_print::Naming;
use treize_signature::Notation;
use treize_unify::{Constant, Head, Meta, Store, Term};

use super::split::Case;
use super::{Coverage, Side};
use crate::Theory;
use crate::block::Block;
use crate::checker::Checker;

/// One head that a variable can have.
#[derive(Copy, Clone)]
pub struct Alternative<'a>(Case<'a>);

impl Alternative<'_> {
    /// A constant, a parameter of a block, or one of the variable's own arguments.
    pub fn head(self) -> Head {
        self.0.head()
    }
}

/// Splits the metavariables of the empty scope in a statement about `family`.
pub struct Splitter<'s, 'a> {
    /// It has the variables.
    pub store: &'s mut Store,
    /// That of the same signature.
    pub notation: &'s Notation,
    /// Likewise.
    pub theory: &'a Theory,
    /// Its arguments suggest names for variables.
    pub family: Constant,
    /// What the context may be made of.
    pub blocks: &'a [Arc<Block>],
}

impl<'a> Splitter<'_, 'a> {
    /// The heads that `variable` can have. `None` if they cannot be listed.
    pub fn cases(&mut self, variable: Meta) -> Option<Vec<Alternative<'a>>> {
        let heads = self.with_coverage(|coverage| {
            let cases = (coverage.is_splittable(variable)).then(|| coverage.cases_of(variable));
            Some(Vec::from_iter(cases?.ok()?.into_iter().map(Case::head)))
        })?;
        Some(
            heads
                .into_iter()
                .map(|head| self.alternative(head))
                .collect(),
        )
    }

    /// Gives `variable` that head, with a new variable for each argument, unless their types clash.
    pub fn instantiate(&mut self, variable: Meta, Alternative(case): Alternative) -> bool {
        self.with_coverage(|coverage| coverage.instantiate(variable, case))
    }

    /// Whether `ty` plainly has a closed object, whatever its indices.
    pub fn is_inhabited(&mut self, ty: Term) -> bool {
        self.checker().is_inhabited(ty)
    }

    /// What the `%mode` of the family, or else its kind, calls the argument at `position`.
    pub fn argument_name(&mut self, position: usize) -> Option<String> {
        let family = self.family;
        self.checker().argument_name(family, position)
    }

    /// The variables that the text of `terms` shows, from left to right.
    pub fn visible_variables(&mut self, terms: &[Term]) -> Vec<Meta> {
        self.checker().visible_variables(terms)
    }

    /// Names those of `variables` that have no name, as the variables of a missing case are named.
    pub fn name_variables(&mut self, naming: &mut Naming, variables: &[Meta]) {
        let family = self.family;
        self.checker().name_variables(naming, family, variables);
    }

    /// `wish`, with as many primes as keep it apart from every constant and variable.
    pub fn primed(&mut self, naming: &Naming, wish: &str) -> String {
        self.checker().primed(naming, wish)
    }

    fn alternative(&self, head: Head) -> Alternative<'a> {
        let parameter = self.blocks.iter().find_map(|block| {
            let mut declarations = block.declarations.iter();
            let picked = declarations.find(|one| head == Head::Constant(one.projection))?;
            Some(Case::Parameter(block, *picked))
        });
        Alternative(parameter.unwrap_or_else(|| match head {
            Head::Parameter(level) => Case::Argument(level),
            Head::Constant(constant) => Case::Constant(constant),
            _ => unreachable!("a case has a rigid head"),
        }))
    }

    fn checker(&mut self) -> Checker<'_> {
        Checker {
            store: self.store,
            notation: self.notation,
            theory: self.theory,
        }
    }

    fn with_coverage<T>(&mut self, work: impl FnOnce(&mut Coverage) -> T) -> T {
        let (family, blocks) = (self.family, self.blocks);
        let mut checker = self.checker();
        let mut coverage =
            Coverage::new(&mut checker, Side::Inputs, family, &[], blocks, Term::TYPE);
        work(&mut coverage)
    }
}
