//! What has been tried, so that no input is judged or counted twice.

use hashbrown::HashMap;

use super::outputs::Verdict;

/// How many inputs are remembered.
const MOST_REMEMBERED: usize = 1 << 21;

/// What has been tried. A size counts the rules of the inputs' derivations, and the constants that
/// ground what those leave open.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// How many inputs.
    pub inputs: u64,
    /// For how many of them the search for the outputs showed nothing.
    pub inconclusive: u64,
    /// The size of the largest.
    pub largest: u32,
    /// The enumeration has finished with this size.
    pub enumerated: u32,
    /// Whether it has found that there is no larger input.
    pub is_exhaustive: bool,
}

#[derive(Default)]
pub(super) struct Ledger {
    pub tally: Tally,
    /// By fingerprint. If the search for an input's outputs was cut off, after how many goals.
    judged: HashMap<u64, Option<u32>>,
}

impl Ledger {
    /// Whether a search of so many goals could show something new about this input.
    pub fn is_open(&self, fingerprint: u64, patience: u64) -> bool {
        let earlier = self.judged.get(&fingerprint);
        earlier.is_none_or(|cut_off| cut_off.is_some_and(|goals| u64::from(goals) < patience))
    }

    pub fn record(&mut self, fingerprint: u64, size: u32, verdict: Verdict, patience: u64) {
        let is_retry = self.judged.contains_key(&fingerprint);
        if is_retry || self.judged.len() < MOST_REMEMBERED {
            let cut_off = (verdict == Verdict::CutOff).then_some(patience as u32);
            self.judged.insert(fingerprint, cut_off);
        }
        let tally = &mut self.tally;
        if is_retry {
            tally.inconclusive -= 1;
        } else {
            tally.inputs += 1;
        }
        tally.inconclusive += u64::from(matches!(verdict, Verdict::Unknown | Verdict::CutOff));
        tally.largest = tally.largest.max(size);
    }
}
