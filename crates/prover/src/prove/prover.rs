//! The state of one search, and its budget.

use std::sync::Arc;

use treize_meta::{Block, Splitter};
use treize_syntax::{Order, Polarity};
use treize_unify::{Constant, Scope, Store, Telescope, Term, Terms, View, limits};

use super::Effort;
use super::strategy::Shortage;
use super::witness::Witness;
use crate::Workbench;

pub(super) struct Prover<'a> {
    pub bench: Workbench<'a>,
    pub families: &'a [Constant],
    pub blocks: &'a [Arc<Block>],
    pub effort: Effort,
    /// The total families that can be called in these worlds and tell something, newest first.
    pub lemmas: Vec<Constant>,
    pub witnesses: Vec<Witness>,
    /// That of each family, in the induction that is being tried.
    pub orders: Vec<Order<usize>>,
    pub steps_left: u64,
    /// What one filling may take of them.
    pub steps_per_fill: u64,
    /// That of the present try.
    pub shortage: Shortage,
    /// How many facts have been numbered.
    pub facts_made: u32,
}

impl<'a> Prover<'a> {
    pub fn new(
        bench: Workbench<'a>,
        families: &'a [Constant],
        blocks: &'a [Arc<Block>],
        effort: Effort,
    ) -> Prover<'a> {
        let mut prover = Prover {
            bench,
            families,
            blocks,
            effort,
            lemmas: Vec::new(),
            witnesses: Vec::new(),
            orders: Vec::new(),
            steps_left: 0,
            steps_per_fill: 0,
            shortage: Shortage::default(),
            facts_made: 0,
        };
        let total = prover.bench.theory.total_families().rev();
        prover.lemmas = total.filter(|&family| prover.is_lemma(family)).collect();
        let lemmas = prover.lemmas.clone().into_iter();
        prover.witnesses = lemmas
            .flat_map(|lemma| prover.witnesses_of(lemma))
            .collect();
        prover
    }

    fn is_lemma(&mut self, family: Constant) -> bool {
        let (theory, signature) = (self.bench.theory, &mut *self.bench.signature);
        let is_callable = !self.families.contains(&family)
            && !signature.notation.is_shadowed(family)
            && !theory.is_unsettled(family)
            && !self.mode(family).contains(&Polarity::Any);
        let signature = &mut *self.bench.signature;
        is_callable
            && theory.admits_contexts(
                &mut signature.store,
                &signature.notation,
                self.blocks,
                family,
            )
            && self.tentatively(|prover| {
                let arguments = prover.any_arguments(family);
                let outputs = prover.of_polarity(family, &arguments, Polarity::Output);
                outputs.into_iter().any(|output| {
                    let ty = prover.type_of(output);
                    !prover.splitter().is_inhabited(ty)
                })
            })
    }

    pub fn store(&mut self) -> &mut Store {
        &mut self.bench.signature.store
    }

    pub fn splitter(&mut self) -> Splitter<'_, 'a> {
        self.bench.splitter(self.families[0], self.blocks)
    }

    pub fn mode(&self, family: Constant) -> &'a [Polarity] {
        self.bench.theory.mode(family).unwrap_or_default()
    }

    pub fn type_of(&self, unknown: Term) -> Term {
        self.bench.signature.store.type_of_unknown(unknown)
    }

    /// A new metavariable for each argument of `family`.
    pub fn any_arguments(&mut self, family: Constant) -> Terms {
        let store = self.store();
        let mut kind = Telescope::new(store.entry(family).classifier);
        kind.saturate(store, |store, ty| store.meta(Scope::EMPTY, ty))
    }

    pub fn of_polarity(&self, family: Constant, arguments: &[Term], wanted: Polarity) -> Vec<Term> {
        let moded = arguments.iter().zip(self.mode(family));
        let chosen = moded.filter(|&(_, &polarity)| polarity == wanted);
        chosen.map(|(&argument, _)| argument).collect()
    }

    /// The variables of `terms`, each after those of its type.
    pub fn unknowns(&mut self, terms: &[Term]) -> Vec<Term> {
        self.store().unknowns(terms).unwrap_or_default()
    }

    /// Those of `variables` that the type of none of the others mentions.
    pub fn outermost(&mut self, variables: &[Term]) -> Vec<Term> {
        let types = Vec::from_iter(variables.iter().map(|&variable| self.type_of(variable)));
        let indices = self.unknowns(&types);
        let others = variables.iter().filter(|one| !indices.contains(one));
        others.copied().collect()
    }

    /// Whether `ty` ends in a family with indices, so that its objects are derivations of something.
    pub fn is_judgment(&self, ty: Term) -> bool {
        let store = &self.bench.signature.store;
        let family = store.family(ty);
        family.is_some_and(|family| store.view(store.entry(family).classifier) != View::Type)
    }

    pub fn is_subordinate(&self, lower: Term, upper: Term) -> bool {
        let store = &self.bench.signature.store;
        let families = store.family(lower).zip(store.family(upper));
        families.is_some_and(|(lower, upper)| self.bench.theory.is_subordinate(lower, upper))
    }

    /// Takes so many steps, if they are left.
    pub fn spend(&mut self, steps: u64) -> bool {
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.shortage.steps |= self.steps_left == 0;
        self.steps_left > 0 && limits::step().is_ok()
    }

    /// Runs `work` on a share of the steps that are left.
    pub fn within<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.steps_left.saturating_sub(steps);
        self.steps_left -= kept;
        let result = work(self);
        self.steps_left += kept;
        result
    }

    /// Keeps what `work` does to the store only if it finds something.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mark = self.store().mark();
        let found = work(self);
        if found.is_none() {
            self.store().undo(mark);
        }
        self.store().commit(mark);
        found
    }

    /// Undoes `work`, whose result must hold no term that it made.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.store().mark();
        let result = work(self);
        self.store().undo(mark);
        self.store().commit(mark);
        result
    }
}
