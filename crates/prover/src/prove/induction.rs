//! Choosing the induction, and sharing out the effort among its cases.

use treize_syntax::{Order, Polarity};
use treize_unify::{Constant, Head, limits};

use super::case::Case;
use super::clause::Proof;
use super::prover::Prover;
use super::strategy::{Ration, Shortage};

/// Each round of tries has so many times the steps of the last.
const GROWTH: u64 = 16;
const FIRST_STEPS: u64 = 2_000;
/// With no more steps than these, a round goes on after a case has failed, so that a draft has all
/// the easy cases.
const FEW_STEPS: u64 = 100_000;
/// One filling may take this part of a try's steps.
const FILLS_PER_TRY: u64 = 8;
/// That of a case, after the first split.
const GREATEST_RATION: Ration = Ration {
    splits: 4,
    rounds: 3,
};
/// No more orders are tried.
const MOST_ORDERS: usize = 24;

/// One way to begin a proof, and how far it has come.
pub(super) struct Induction {
    /// That of each family.
    pub orders: Vec<Order<usize>>,
    pub goals: Vec<Goal>,
}

pub(super) struct Goal {
    /// The position of its family.
    pub member: usize,
    pub case: Case,
    /// The rule that the first argument of the order ends in.
    pub rule: Option<Constant>,
    pub proof: Option<Proof>,
    /// Whether more steps would not help.
    is_hopeless: bool,
}

impl Induction {
    pub fn open_cases(&self) -> usize {
        self.goals
            .iter()
            .filter(|goal| goal.proof.is_none())
            .count()
    }

    /// The part of its cases that is open, in thousandths, and then whether it is no induction.
    fn shortfall(&self) -> (usize, bool) {
        let open = (1000 * self.open_cases()).div_ceil(self.goals.len().max(1));
        (open, self.orders[0].arguments().is_empty())
    }
}

impl Prover<'_> {
    /// The first induction to be finished, or else the one that has come furthest.
    pub fn best_induction(&mut self, order: Option<Vec<Order<usize>>>) -> Induction {
        let orders = order.map_or_else(|| self.possible_orders(), |order| vec![order]);
        let mut inductions = Vec::from_iter(orders.into_iter().map(|orders| self.begin(orders)));
        let mut steps = FIRST_STEPS.min(self.effort.steps);
        loop {
            for position in 0..inductions.len() {
                // There are many orders on two arguments, and few proofs that need one. Unless one
                // is all there is, they stay a round behind.
                let is_compound = inductions[position].orders[0].arguments().len() > 1;
                let lags = is_compound && inductions.len() > 1;
                let share = if lags { steps / GROWTH } else { steps };
                if self.advance(&mut inductions[position], share) {
                    return inductions.swap_remove(position);
                }
            }
            inductions.sort_by_key(Induction::shortfall);
            if steps == self.effort.steps {
                return inductions.swap_remove(0);
            }
            steps = steps.saturating_mul(GROWTH).min(self.effort.steps);
        }
    }

    /// No induction, then on each written input, derivations first, and then on pairs of inputs.
    fn possible_orders(&mut self) -> Vec<Vec<Order<usize>>> {
        let mut singles = vec![Vec::new()];
        for &family in self.families {
            let inputs = self.written_inputs(family);
            let extended = singles.iter().flat_map(|earlier: &Vec<usize>| {
                inputs
                    .iter()
                    .map(move |&input| [&earlier[..], &[input]].concat())
            });
            singles = extended.take(MOST_ORDERS).collect();
        }
        let mut orders = vec![vec![Order::Lexicographic(Vec::new()); self.families.len()]];
        orders
            .extend((singles.iter()).map(|all| all.iter().copied().map(Order::Argument).collect()));
        for first in &singles {
            for second in singles.iter().filter(|&second| second != first) {
                let pair = |(&first, &second)| {
                    Order::Lexicographic(vec![Order::Argument(first), Order::Argument(second)])
                };
                orders.push(first.iter().zip(second).map(pair).collect());
            }
        }
        orders.truncate(MOST_ORDERS);
        orders
    }

    /// Their positions, derivations first.
    pub fn written_inputs(&mut self, family: Constant) -> Vec<usize> {
        let (mode, implicit) = (
            self.mode(family),
            self.bench.signature.notation.implicit(family),
        );
        let mut inputs =
            Vec::from_iter((implicit..mode.len()).filter(|&at| mode[at] == Polarity::Input));
        let arguments = self.any_arguments(family);
        inputs.sort_by_key(|&input| !self.is_judgment(self.type_of(arguments[input])));
        inputs
    }

    /// Splits each statement on the first argument of its order.
    fn begin(&mut self, orders: Vec<Order<usize>>) -> Induction {
        let mut goals = Vec::new();
        for (member, order) in orders.iter().enumerate() {
            let statement = self.statement(member);
            let first = order
                .arguments()
                .first()
                .map(|&&at| statement.arguments[at]);
            let position = (statement.facts.iter()).position(|fact| Some(fact.term) == first);
            let Some(split) = position.and_then(|position| self.split_at(&statement, position))
            else {
                goals.push(Goal::new(member, statement, None));
                continue;
            };
            for &form in &split.alternatives {
                let rule = match form.head() {
                    Head::Constant(rule) => Some(rule),
                    _ => None,
                };
                let subcase = self.subcase(&statement, split.position, form);
                goals.extend(subcase.map(|subcase| Goal::new(member, subcase.case, rule)));
            }
        }
        Induction { orders, goals }
    }

    /// Tries each open case with so many `steps`, and says whether none is left.
    fn advance(&mut self, induction: &mut Induction, steps: u64) -> bool {
        self.orders.clone_from(&induction.orders);
        for goal in induction
            .goals
            .iter_mut()
            .filter(|goal| goal.proof.is_none())
        {
            if !goal.is_hopeless && limits::check().is_ok() {
                (self.steps_left, self.steps_per_fill) = (steps, steps / FILLS_PER_TRY);
                self.shortage = Shortage::default();
                goal.proof = self.close_soonest(&goal.case, GREATEST_RATION);
                goal.is_hopeless = !self.shortage.steps;
            }
            if goal.proof.is_none() && steps > FEW_STEPS {
                return false;
            }
        }
        induction.open_cases() == 0
    }
}

impl Goal {
    fn new(member: usize, case: Case, rule: Option<Constant>) -> Goal {
        Goal {
            member,
            case,
            rule,
            proof: None,
            is_hopeless: false,
        }
    }
}
