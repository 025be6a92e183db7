//! Steering the machine towards derivations of some size.

use std::ops::ControlFlow;

use fastrand::Rng;
use treize_search::{Call, CallNumber, Candidate, Observer, Used};
use treize_unify::Store;

/// Which derivations are wanted.
#[derive(Copy, Clone)]
pub(super) enum Policy {
    /// All that take at most so many rules and constants, in the order of the signature.
    UpTo(u32),
    /// Any, in a random order.
    Random(Taste),
}

/// What one random try prefers.
#[derive(Copy, Clone)]
pub(super) struct Taste {
    /// It gives each rule a weight for the length of the try. A fault often needs a few rules many
    /// times over, which equal weights would seldom give.
    pub weights: u64,
    /// That of a hypothesis.
    pub fuel: Fuel,
    /// That of a term which the hypotheses leave open.
    pub filling: Fuel,
    /// A goal with less fails.
    pub least_fuel: Fuel,
}

/// About how many more choices a goal may take. With none left it takes the shortest way out, and
/// each further choice is a debt.
#[derive(Copy, Clone, PartialEq, PartialOrd)]
pub(super) struct Fuel(pub f32);

impl Fuel {
    /// What each premise of a chosen rule gets.
    pub fn share(self, premises: usize, random: &mut Rng) -> Fuel {
        let rest = self.0 - 1.0;
        if rest <= 0.0 || premises < 2 {
            Fuel(rest)
        } else {
            Fuel(rest * (2.0 * random.f32() / premises as f32).min(1.0))
        }
    }
}

impl Taste {
    /// The positions of `candidates` in a random order, the one to try first at the end.
    pub fn rank(self, candidates: &[Candidate], fuel: Fuel, random: &mut Rng) -> Vec<usize> {
        // A race of exponential delays draws by weight, without replacement.
        let mut delay = |candidate| -(1.0 - random.f32()).ln() / self.weight(candidate, fuel);
        let delays = Vec::from_iter(candidates.iter().map(&mut delay));
        let mut order = Vec::from_iter(0..candidates.len());
        order.sort_unstable_by(|&left, &right| delays[right].total_cmp(&delays[left]));
        order
    }

    fn weight(self, candidate: &Candidate, Fuel(fuel): Fuel) -> f32 {
        let liking = match candidate.clause {
            Used::Rule(rule) => {
                let seed = self.weights ^ u64::from(rule.0).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                [0.2, 1.0, 1.0, 4.0][Rng::with_seed(seed).usize(..4)]
            }
            Used::Hypothesis(_) | Used::Solver => 3.0,
        };
        match candidate.premises {
            premises if fuel < 1.0 => liking * 0.02_f32.powi(premises.min(8) as i32),
            0 => liking / fuel,
            _ => liking,
        }
    }
}

/// A goal of the derivation so far.
struct Visit {
    number: CallNumber,
    /// The position of the goal that it is a premise of.
    parent: Option<usize>,
    /// The size of the derivation when it was called.
    size: u32,
    fuel: Fuel,
    /// How many premises its present clause has, if that was one of several.
    premises: Option<usize>,
    /// The candidates that it has yet to try, once they are ranked.
    untried: Option<Vec<usize>>,
}

/// Pauses a search at each goal that its policy does not allow, and once its calls are spent.
pub(super) struct Guide {
    policy: Policy,
    random: Rng,
    /// In the order they were called.
    visits: Vec<Visit>,
    /// The goal whose premises are being called.
    present: Option<usize>,
    /// How many rules have been used, in this derivation and in those before it.
    pub size: u32,
    /// How many more goals it may call.
    pub calls_left: u64,
}

impl Guide {
    pub fn new(policy: Policy, random: Rng, size: u32) -> Guide {
        Guide {
            policy,
            random,
            visits: Vec::new(),
            present: None,
            size,
            calls_left: 0,
        }
    }

    /// Forgets the goals after `goal`, which have been given up, and gives its position.
    fn return_to(&mut self, goal: CallNumber) -> usize {
        while self.visits.pop_if(|visit| visit.number != goal).is_some() {}
        self.visits.len() - 1
    }

    fn fuel_of_next_goal(&mut self, taste: Taste) -> Fuel {
        let Some(parent) = self.present.map(|parent| &self.visits[parent]) else {
            return taste.fuel;
        };
        match parent.premises {
            Some(premises) => parent.fuel.share(premises, &mut self.random),
            None => parent.fuel,
        }
    }
}

impl Observer for Guide {
    fn call(&mut self, _: &mut Store, call: Call) -> ControlFlow<()> {
        let (fuel, is_allowed) = match self.policy {
            Policy::UpTo(most) => (Fuel(0.0), self.size < most),
            Policy::Random(taste) => {
                let fuel = self.fuel_of_next_goal(taste);
                (fuel, fuel >= taste.least_fuel)
            }
        };
        self.calls_left = self.calls_left.saturating_sub(1);
        if !is_allowed || self.calls_left == 0 {
            return ControlFlow::Break(());
        }
        self.visits.push(Visit {
            number: call.number,
            parent: self.present,
            size: self.size,
            fuel,
            premises: None,
            untried: None,
        });
        ControlFlow::Continue(())
    }

    fn orders_clauses(&self) -> bool {
        matches!(self.policy, Policy::Random(_))
    }

    fn choose(&mut self, goal: CallNumber, candidates: &[Candidate]) -> Option<usize> {
        let Policy::Random(taste) = self.policy else {
            unreachable!("only a random search orders clauses")
        };
        let position = self.return_to(goal);
        let visit = &mut self.visits[position];
        let rank = || taste.rank(candidates, visit.fuel, &mut self.random);
        let chosen = visit.untried.get_or_insert_with(rank).pop()?;
        visit.premises = Some(candidates[chosen].premises);
        Some(chosen)
    }

    fn attempt(&mut self, _: &mut Store, goal: CallNumber, _: Used, _: bool) {
        let position = self.return_to(goal);
        (self.present, self.size) = (Some(position), self.visits[position].size + 1);
    }

    fn exit(&mut self, _: &mut Store, call: Call) {
        let position = (self.visits).partition_point(|visit| visit.number < call.number);
        self.present = self.visits[position].parent;
    }
}
