//! The order of the steps within one case.
//!
//! Appeals and inversions lose nothing, so they are never taken back. Only a split into several
//! cases is a choice. Splits and rounds of lemmas are rationed, so that short proofs come first.

use treize_unify::deeper;

use super::case::{Case, FactNumber};
use super::clause::Proof;
use super::prover::Prover;
use super::split::Split;

/// A case with more facts takes no more appeals.
const MOST_FACTS: usize = 120;

/// How many more costly steps a proof may take, on any one path.
#[derive(Copy, Clone, Default)]
pub(super) struct Ration {
    /// Inversions do not count.
    pub splits: u32,
    /// In each round, lemmas are applied to all that is known.
    pub rounds: u32,
}

/// What a search could have used more of.
#[derive(Copy, Clone, Default)]
pub(super) struct Shortage {
    pub steps: bool,
    pub splits: bool,
    pub rounds: bool,
}

impl<'a> Prover<'a> {
    /// A proof of `case` within the least ration that will do.
    pub fn close_soonest(&mut self, case: &Case, mut most: Ration) -> Option<Proof> {
        let outer = self.shortage;
        if self.lemmas.is_empty() {
            most.rounds = 0;
        }
        'rations: for total in 0..=most.splits + most.rounds {
            for splits in (0..=total).rev() {
                let rounds = total - splits;
                if splits > most.splits || rounds > most.rounds {
                    continue;
                }
                (self.shortage.splits, self.shortage.rounds) = (false, false);
                if let Some(proof) = self.close(case.clone(), Ration { splits, rounds }) {
                    (self.shortage.splits, self.shortage.rounds) = (outer.splits, outer.rounds);
                    return Some(proof);
                }
                if !self.shortage.splits && !self.shortage.rounds {
                    break 'rations;
                }
            }
        }
        self.shortage.splits |= outer.splits;
        self.shortage.rounds |= outer.rounds;
        None
    }

    fn close(&mut self, case: Case, ration: Ration) -> Option<Proof> {
        self.attempt(|prover| deeper(|| prover.saturate(case, ration)))
    }

    fn saturate(&mut self, mut case: Case, mut ration: Ration) -> Option<Proof> {
        let appeals = self.effort.appeals as usize;
        let (mut appeals_left, can_be_written) = (appeals, self.can_be_written(&case));
        if !self.effort.fills_first {
            appeals_left -= self.use_hypothesis(&mut case, appeals_left);
        }
        let choices = loop {
            if !self.spend(case.facts.len() as u64) {
                return None;
            }
            if can_be_written && let Some(proof) = self.fill(&case) {
                return Some(proof);
            }
            let splits = self.splits(&case);
            if let Some(absurd) = splits.iter().find(|split| split.alternatives.is_empty())
                && let Some(proof) = self.by_cases(&case, absurd, ration)
            {
                return Some(proof);
            }
            let has_room = can_be_written && case.facts.len() < MOST_FACTS;
            if has_room && let made @ 1.. = self.use_hypothesis(&mut case, appeals_left) {
                appeals_left -= made;
                continue;
            }
            if let Some(inversion) = splits.iter().find(|split| is_inversion(&case, split)) {
                return self.invert(case, inversion, ration);
            }
            self.shortage.rounds |= ration.rounds == 0 && !self.lemmas.is_empty();
            if !has_room || ration.rounds == 0 {
                break splits;
            }
            if let Some(proof) = self.fill_with_witnesses(&case) {
                return Some(proof);
            }
            // The round may be better spent after a split.
            if let Some(proof) = self.by_some_split(&case, splits, ration) {
                return Some(proof);
            }
            if self.use_lemmas(&mut case, appeals) == 0 {
                return None;
            }
            ration.rounds -= 1;
        };
        self.by_some_split(&case, choices, ration)
    }

    fn by_some_split(
        &mut self,
        case: &Case,
        mut splits: Vec<Split<'a>>,
        ration: Ration,
    ) -> Option<Proof> {
        splits.retain(|split| !split.is_pattern || split.alternatives.len() > 1);
        let Some(fewer) = ration.splits.checked_sub(1) else {
            self.shortage.splits |= !splits.is_empty();
            return None;
        };
        let ration = Ration {
            splits: fewer,
            ..ration
        };
        splits
            .iter()
            .find_map(|split| self.by_cases(case, split, ration))
    }

    /// Goes on with the only form of a variable. If the proof then makes no use of its parts, it may
    /// do without, and reads better so.
    fn invert(&mut self, mut case: Case, split: &Split<'a>, ration: Ration) -> Option<Proof> {
        let before = FactNumber(self.facts_made);
        let subcase = self.subcase(&case, split.position, split.alternatives[0])?;
        let after = FactNumber(self.facts_made);
        let mut proof = self.close(subcase.case, ration)?;
        let uses_parts = proof
            .used
            .iter()
            .any(|&fact| before < fact && fact <= after);
        let fact = &mut case.facts[split.position];
        proof.used.insert(fact.number);
        if uses_parts {
            return Some(proof);
        }
        fact.is_left_whole = true;
        let plainer = self.within(self.steps_per_fill, |prover| prover.close(case, ration));
        plainer.or(Some(proof))
    }

    /// Proves `case` for each form of a variable.
    pub fn by_cases(&mut self, case: &Case, split: &Split<'a>, ration: Ration) -> Option<Proof> {
        self.attempt(|prover| {
            if !split.is_pattern {
                return prover.by_auxiliary(case, split, ration);
            }
            let mut whole = Proof::default();
            whole.used.insert(case.facts[split.position].number);
            for &form in &split.alternatives {
                let subcase = prover.subcase(case, split.position, form)?;
                let part = prover.close_soonest(&subcase.case, ration)?;
                whole.clauses.extend(part.clauses);
                whole.used.extend(part.used);
            }
            Some(whole)
        })
    }
}

fn is_inversion(case: &Case, split: &Split) -> bool {
    split.is_pattern && split.alternatives.len() == 1 && !case.facts[split.position].is_left_whole
}
