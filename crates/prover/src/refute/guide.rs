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

impl Policy {
    /// The positions of the `candidates` that are allowed, the one to try first at the end.
    pub fn order(
        self,
        candidates: &[Candidate],
        (extent, fuel): (Extent, Fuel),
        random: &mut Rng,
    ) -> Vec<usize> {
        match self {
            Policy::UpTo(most) => {
                let least = extent.size + extent.owed + 1;
                let fits = |&position: &usize| least + candidates[position].premises as u32 <= most;
                (0..candidates.len()).rev().filter(fits).collect()
            }
            Policy::Random(taste) if fuel < taste.least_fuel => Vec::new(),
            Policy::Random(_) if candidates.len() == 1 => vec![0],
            Policy::Random(taste) => taste.rank(candidates, fuel, random),
        }
    }
}

impl Taste {
    /// One with about `2^scale` of fuel. With no hypothesis, all of that is for filling.
    pub fn draw(random: &mut Rng, scale: usize, is_all_data: bool) -> Taste {
        let fuel = (1 << scale) as f32 * (1.0 + random.f32());
        let filling = if is_all_data || random.u8(..4) == 0 {
            fuel
        } else {
            8.0_f32.powf(random.f32())
        };
        Taste {
            weights: random.u64(..),
            fuel: Fuel(fuel),
            filling: Fuel(filling - 1.0),
            least_fuel: Fuel(-2.0 * 16.0_f32.powf(random.f32())),
        }
    }

    fn rank(self, candidates: &[Candidate], fuel: Fuel, random: &mut Rng) -> Vec<usize> {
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
            // A rule that guesses, as most eliminations do, leads to a larger goal than it was given.
            premises if fuel < 1.0 => {
                let length = premises.min(8) + 2 * usize::from(candidate.guesses && premises > 0);
                liking * 0.02_f32.powi(length as i32)
            }
            0 => liking / fuel,
            _ => liking,
        }
    }
}

/// How large the derivations are so far.
#[derive(Copy, Clone)]
pub(super) struct Extent {
    /// How many rules they have used.
    pub size: u32,
    /// How many of their goals have yet to be called. Each will take a rule at least.
    pub owed: u32,
}

/// A goal of the derivation so far.
struct Visit {
    number: CallNumber,
    /// The position of the goal that it is a premise of.
    parent: Option<usize>,
    /// As it was when it was called.
    extent: Extent,
    fuel: Fuel,
    /// How many premises its present clause has.
    premises: usize,
    /// Whether it has several candidates. Only a choice takes fuel.
    is_choice: bool,
    /// The candidates that it has yet to try, from the last, once they are ranked.
    untried: Option<Vec<usize>>,
}

/// Offers each goal the clauses that its policy allows. It pauses the search once its calls are spent.
pub(super) struct Guide {
    policy: Policy,
    random: Rng,
    /// In the order they were called.
    visits: Vec<Visit>,
    /// The goal whose premises are being called.
    present: Option<usize>,
    pub extent: Extent,
    /// How many more goals it may call.
    pub calls_left: u64,
    /// Whether it has withheld a clause.
    pub has_pruned: bool,
}

impl Guide {
    pub fn new(policy: Policy, random: Rng, extent: Extent) -> Guide {
        Guide {
            policy,
            random,
            visits: Vec::new(),
            present: None,
            extent,
            calls_left: 0,
            has_pruned: false,
        }
    }

    /// Forgets the goals after `goal`, which have been given up, and gives its position.
    fn return_to(&mut self, goal: CallNumber) -> usize {
        while self.visits.pop_if(|visit| visit.number != goal).is_some() {}
        self.visits.len() - 1
    }

    fn fuel_of_next_goal(&mut self) -> Fuel {
        match self.present.map(|parent| &self.visits[parent]) {
            Some(parent) if parent.is_choice => {
                parent.fuel.share(parent.premises, &mut self.random)
            }
            Some(parent) => parent.fuel,
            None => match self.policy {
                Policy::UpTo(_) => Fuel(0.0),
                Policy::Random(taste) => taste.fuel,
            },
        }
    }
}

impl Observer for Guide {
    fn call(&mut self, _: &mut Store, call: Call) -> ControlFlow<()> {
        self.calls_left = self.calls_left.saturating_sub(1);
        if self.calls_left == 0 {
            return ControlFlow::Break(());
        }
        self.extent.owed -= 1;
        let fuel = self.fuel_of_next_goal();
        self.visits.push(Visit {
            number: call.number,
            parent: self.present,
            extent: self.extent,
            fuel,
            premises: 0,
            is_choice: false,
            untried: None,
        });
        ControlFlow::Continue(())
    }

    fn orders_clauses(&self) -> bool {
        true
    }

    fn choose(&mut self, goal: CallNumber, candidates: &[Candidate]) -> Option<usize> {
        let position = self.return_to(goal);
        let visit = &mut self.visits[position];
        let untried = visit.untried.get_or_insert_with(|| {
            let order = self
                .policy
                .order(candidates, (visit.extent, visit.fuel), &mut self.random);
            self.has_pruned |= order.len() < candidates.len();
            order
        });
        let chosen = untried.pop()?;
        (visit.premises, visit.is_choice) = (candidates[chosen].premises, candidates.len() > 1);
        Some(chosen)
    }

    fn attempt(&mut self, _: &mut Store, goal: CallNumber, clause: Used, _: bool) {
        let position = self.return_to(goal);
        let Visit {
            extent, premises, ..
        } = self.visits[position];
        let premises = if clause == Used::Solver { 0 } else { premises };
        self.present = Some(position);
        self.extent = Extent {
            size: extent.size + 1,
            owed: extent.owed + premises as u32,
        };
    }

    fn exit(&mut self, _: &mut Store, call: Call) {
        let position = (self.visits).partition_point(|visit| visit.number < call.number);
        self.present = self.visits[position].parent;
    }
}
