//! All inputs, by size.

use treize_unify::limits;

use super::Refuter;
use super::guide::Policy;

impl Refuter<'_> {
    /// Takes one size after another, up to `largest`. One that needs more than `allowance` waits for a later round.
    pub(super) fn enumerate(&mut self, allowance: u64, largest: u32) {
        let end = self.work() + allowance;
        while self.ledger.tally.enumerated < largest && self.work() < end && !self.is_over() {
            let (policy, order) = (
                Policy::UpTo(self.ledger.tally.enumerated + 1),
                self.order.clone(),
            );
            let (arguments, before) = (self.open(), self.generated);
            let attempt = self.attempt(&arguments, &order, policy, allowance, usize::MAX);
            let cost = self.generated - before;
            self.best = attempt.find;
            if attempt.is_finished && limits::check().is_ok() {
                // With no larger input to try, the time goes to the searches that were cut off.
                if attempt.has_pruned || !self.judge.insist() {
                    self.ledger.tally.enumerated += 1;
                    self.ledger.tally.is_exhaustive = !attempt.has_pruned;
                }
            }
            if order.len() > 1 && !self.is_over() {
                self.try_other_order(policy, cost);
            }
        }
    }

    /// Every order of the hypotheses gives the same inputs, but one that begins with the most
    /// selective takes far less work. Another takes over if it needs less than half of `cost`.
    fn try_other_order(&mut self, policy: Policy, cost: u64) {
        let (arguments, mut order) = (self.open(), self.order.clone());
        let later = self.random.usize(1..order.len());
        order[..=later].rotate_right(1);
        let attempt = self.attempt(&arguments, &order, policy, cost / 2, usize::MAX);
        self.best = attempt.find;
        if attempt.is_finished {
            self.order = order;
        }
    }
}
