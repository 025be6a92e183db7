//! The order of the steps within one case.
//!
//! Appeals and inversions lose nothing, so they are never taken back. Only a split into several
//! cases is a choice.

use treize_unify::deeper;

use super::case::{Case, FactNumber};
use super::clause::Proof;
use super::prover::Prover;
use super::split::Split;

/// How many times lemmas are applied to what lemmas have given, between two splits.
const LEMMA_ROUNDS: u32 = 3;

/// A case with more facts takes no more appeals.
const MOST_FACTS: usize = 120;

impl<'a> Prover<'a> {
    /// A proof of `case` with at most so many `splits` on any path, inversions aside.
    pub fn close(&mut self, case: Case, splits: u32) -> Option<Proof> {
        self.attempt(|prover| deeper(|| prover.saturate(case, splits)))
    }

    fn saturate(&mut self, mut case: Case, splits: u32) -> Option<Proof> {
        let appeals = self.effort.appeals as usize;
        let (mut appeals_left, mut rounds_left) = (appeals, LEMMA_ROUNDS);
        let can_be_written = self.can_be_written(&case);
        if !self.effort.fills_first {
            appeals_left -= self.use_hypothesis(&mut case, appeals_left);
        }
        let options = loop {
            if !self.spend(case.facts.len() as u64) {
                return None;
            }
            if can_be_written && let Some(proof) = self.fill(&case) {
                return Some(proof);
            }
            let options = self.splits(&case);
            if let Some(absurd) = options.iter().find(|split| split.alternatives.is_empty())
                && let Some(proof) = self.by_cases(&case, absurd, splits)
            {
                return Some(proof);
            }
            let has_room = can_be_written && case.facts.len() < MOST_FACTS;
            if has_room && let made @ 1.. = self.use_hypothesis(&mut case, appeals_left) {
                appeals_left -= made;
                continue;
            }
            if let Some(inversion) = options.iter().find(|split| is_inversion(&case, split)) {
                return self.invert(case, inversion, splits);
            }
            if !has_room || rounds_left == 0 || self.use_lemmas(&mut case, appeals) == 0 {
                break options;
            }
            rounds_left -= 1;
        };
        let mut choices = options
            .iter()
            .filter(|split| !split.is_pattern || split.alternatives.len() > 1);
        let Some(fewer) = splits.checked_sub(1) else {
            self.lacked_splits |= choices.next().is_some();
            return None;
        };
        choices.find_map(|split| self.by_cases(&case, split, fewer))
    }

    /// Goes on with the only form of a variable. If the proof then makes no use of that, it reads
    /// better without.
    fn invert(&mut self, mut case: Case, split: &Split<'a>, splits: u32) -> Option<Proof> {
        let before = FactNumber(self.facts_made);
        let subcase = self.subcase(&case, split.position, split.alternatives[0])?;
        let after = FactNumber(self.facts_made);
        let mut proof = self.close(subcase.case, splits)?;
        let uses_parts = proof
            .used
            .iter()
            .any(|&fact| before < fact && fact <= after);
        let fact = &mut case.facts[split.position];
        proof.used.insert(fact.number);
        if subcase.is_refined || uses_parts {
            return Some(proof);
        }
        fact.is_left_whole = true;
        self.close(case, splits).or(Some(proof))
    }

    /// Proves `case` for each form of a variable.
    pub fn by_cases(&mut self, case: &Case, split: &Split<'a>, splits: u32) -> Option<Proof> {
        self.attempt(|prover| {
            if !split.is_pattern {
                return prover.by_auxiliary(case, split, splits);
            }
            let mut whole = Proof::default();
            whole.used.insert(case.facts[split.position].number);
            for &form in &split.alternatives {
                let subcase = prover.subcase(case, split.position, form)?;
                let part = prover.close_soonest(&subcase.case, splits)?;
                whole.clauses.extend(part.clauses);
                whole.used.extend(part.used);
            }
            Some(whole)
        })
    }

    /// Like [`Prover::close`], with as few splits as will do.
    pub fn close_soonest(&mut self, case: &Case, most: u32) -> Option<Proof> {
        let lacked_before = self.lacked_splits;
        for splits in 0..=most {
            self.lacked_splits = false;
            let proof = self.close(case.clone(), splits);
            if proof.is_some() || !self.lacked_splits {
                self.lacked_splits = lacked_before;
                return proof;
            }
        }
        None
    }
}

fn is_inversion(case: &Case, split: &Split) -> bool {
    split.is_pattern && split.alternatives.len() == 1 && !case.facts[split.position].is_left_whole
}
