//! Inputs at random.

use super::Refuter;
use super::guide::{Policy, Taste};
use super::statement::Statement;

/// A try has about 1, 2, 4, … of fuel.
const SCALES: usize = 5;

/// What the tries so far have taught.
pub(super) struct Sampler {
    /// The order of the hypotheses that last gave an input.
    lucky_order: Vec<usize>,
    /// About how many tries have given none, of late.
    misses: u64,
    /// The work that has gone to each scale. Each gets as much, so small inputs are the more numerous.
    spent: [u64; SCALES],
}

impl Sampler {
    pub fn new(statement: &Statement) -> Sampler {
        Sampler {
            lucky_order: statement.hypotheses.clone(),
            misses: 0,
            spent: [0; SCALES],
        }
    }
}

impl Refuter<'_> {
    pub(super) fn sample(&mut self, allowance: u64) {
        let end = self.work() + allowance;
        while self.work() < end && !self.is_over() {
            self.try_at_random();
        }
    }

    fn try_at_random(&mut self) {
        let (sampler, random) = (&self.sampler, &mut self.random);
        let mut order = sampler.lucky_order.clone();
        if random.bool() {
            random.shuffle(&mut order);
        }
        let scale = (0..SCALES)
            .min_by_key(|&scale| sampler.spent[scale])
            .unwrap_or_default();
        let taste = Taste::draw(random, scale, order.is_empty());
        // Most tries are given up soon, since to start again is better than to backtrack far.
        let stamina = (1 + sampler.misses / 16) << (random.u32(..).trailing_zeros() / 2).min(8);
        let work = stamina * (60 + 6 * taste.fuel.0 as u64);

        let (arguments, before) = (self.open(), self.work());
        let attempt = self.attempt(&arguments, &order, Policy::Random(taste), work, usize::MAX);
        self.best = attempt.find;
        self.sampler.spent[scale] += self.work() - before;
        if attempt.is_fruitful {
            self.sampler.lucky_order = order;
            self.sampler.misses = self.sampler.misses * 7 / 8;
        } else {
            self.sampler.misses += 1;
        }
    }
}
