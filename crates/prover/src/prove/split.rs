//! Splitting a variable of a case, as coverage does.

use treize_meta::Alternative;
use treize_unify::{Head, Term};

use super::case::{Case, Fact};
use super::copy::{Copier, as_variable, make_rigid};
use super::prover::Prover;

/// A variable with one form may be split so many times more than one with several.
const FURTHER_INVERSIONS: u32 = 2;

/// A variable that can be split.
#[derive(Clone)]
pub(super) struct Split<'a> {
    /// Among the facts of its case.
    pub position: usize,
    pub alternatives: Vec<Alternative<'a>>,
    /// Whether a clause can make it by a pattern. That of an output must match whatever is
    /// returned, so it can neither be one of several nor tell anything of another variable.
    pub is_pattern: bool,
}

pub(super) struct Subcase {
    pub case: Case,
    /// Whether another variable has been instantiated, or two have become one.
    pub is_refined: bool,
}

impl<'a> Prover<'a> {
    /// The splits that are worth trying, best first. An index follows the derivation that it is an
    /// index of, so it is left alone, unless that is only an output.
    pub fn splits(&mut self, case: &Case) -> Vec<Split<'a>> {
        let variables = case.variables(self.store());
        let all = Vec::from_iter(variables.iter().map(|&(_, variable)| variable));
        let inputs = self.unknowns(&case.inputs());
        let outermost = [self.outermost(&inputs), self.outermost(&all)].concat();
        let mut splits = Vec::new();
        for (position, variable) in variables {
            if outermost.contains(&variable)
                && let Some(split) = self.split_at(case, position)
            {
                let allowed = match split.alternatives.len() {
                    0 => u32::MAX,
                    1 => self.effort.splits.saturating_add(FURTHER_INVERSIONS),
                    _ => self.effort.splits,
                };
                if case.facts[position].splits < allowed {
                    splits.push(split);
                }
            }
        }
        splits.sort_by_key(|split| {
            let is_object = !self.is_judgment(case.facts[split.position].ty);
            let count = split.alternatives.len();
            (count > 0, is_object, count)
        });
        splits
    }

    /// `None` if the fact is no variable, or its forms cannot be listed.
    pub fn split_at(&mut self, case: &Case, position: usize) -> Option<Split<'a>> {
        let variable = as_variable(self.store(), case.facts[position].term)?;
        let alternatives = self.tentatively(|prover| {
            let thawed = Copier::thawing(Vec::new()).copy(prover.store(), variable);
            let meta = prover.store().as_meta(thawed)?;
            prover.splitter().cases(meta)
        })?;
        self.spend(2 + 2 * alternatives.len() as u64);
        let is_pattern = self.unknowns(&case.inputs()).contains(&variable)
            || matches!(alternatives[..], [only] if self.tentatively(|prover| {
                let subcase = prover.subcase(case, position, only);
                subcase.is_some_and(|subcase| !subcase.is_refined)
            }));
        Some(Split {
            position,
            alternatives,
            is_pattern,
        })
    }

    /// `case`, with the variable at `position` in one of its forms.
    pub fn subcase(&mut self, case: &Case, position: usize, form: Alternative) -> Option<Subcase> {
        let variables = case.variables(self.store());
        let mut case = case.thawed(self.store());
        let split = case.facts[position];
        let meta = as_variable(self.store(), split.term)?;
        let meta = self.store().as_meta(meta)?;
        if !self.splitter().instantiate(meta, form) || !self.store().postponed().is_empty() {
            return None;
        }
        // Of two facts that have become one variable, the older stays.
        let mut kept: Vec<Term> = Vec::new();
        case.facts
            .retain(|fact| match as_variable(self.store(), fact.term) {
                Some(variable) if kept.contains(&variable) => false,
                Some(variable) => {
                    kept.push(variable);
                    true
                }
                None => true,
            });
        let is_refined = kept.len() + 1 != variables.len();

        let terms = Vec::from_iter(case.facts.iter().map(|fact| fact.term));
        for unknown in self.unknowns(&terms) {
            if let Some(variable) = make_rigid(self.store(), unknown)
                && !kept.contains(&unknown)
            {
                let fact = self.given(variable, split.splits + 1);
                case.facts.push(fact);
                case.facts.extend(self.parameters_of(&fact));
            }
        }
        Some(Subcase { case, is_refined })
    }

    /// What an instance of a block declares.
    fn parameters_of(&mut self, fact: &Fact) -> Vec<Fact> {
        let Some(instance) = self.as_instance(fact) else {
            return Vec::new();
        };
        let picking = [&instance.some[..], &[instance.variable]].concat();
        let declarations = instance.block.declarations.iter();
        let parameters = declarations.map(|declaration| {
            let store = self.store();
            let term = store.application(Head::Constant(declaration.projection), &picking);
            let ty = declaration.ty(store, &picking);
            self.fact(term, ty, fact.splits)
        });
        parameters.collect()
    }
}
