//! Proving equations between individuals from the axioms of the signature.
//!
//! Nothing here is trusted: a proof is only a suggestion, for the typing rules to check.

mod axioms;
mod budget;
mod chain;
mod saturate;
mod term;
mod values;

use treize_engine::{Engine, Halt};

use self::axioms::Rule;
pub use self::budget::Budget;
pub(crate) use self::budget::with_stack;
use self::saturate::{Outcome, saturate};
pub use self::term::Term;
pub use self::values::Assignment;
use self::values::{Calculator, Stuck};

/// Each step becomes a coercion that spells out its terms, so a chain's text is quadratic.
const MOST_STEPS: usize = 1_500;

/// One use of one axiom, in either direction: `context[old]` becomes `context[new]`.
#[derive(Clone, Debug)]
pub struct Step {
    /// It has one hole.
    pub context: Term,
    /// One side of an instance of the axiom.
    pub old: Term,
    /// The other side.
    pub new: Term,
}

impl Step {
    /// The whole term after the step.
    pub fn result(&self) -> Term {
        self.context.fill(&self.new)
    }
}

/// What is known of an equation that was not proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unproved {
    /// Under this assignment, the two sides have these values.
    False(Assignment, [usize; 2]),
    /// It holds of all the numbers tried, but rewriting does not join its sides.
    NeedsInduction,
    /// No axiom gives this term a value.
    Undetermined(Term),
    /// The search ended at this limit.
    Limit(String),
}

/// The axioms of a signature. Computing and proving with them need a large stack.
pub struct Axioms {
    /// Each as it is written, or else backwards if only that is a rewrite rule.
    rules: Vec<Rule>,
}

impl Axioms {
    /// Those that `engine` has now.
    pub fn of(engine: &mut Engine) -> Axioms {
        let direct = |rule: Rule| [rule.reversed(), rule].into_iter().rfind(Rule::is_directed);
        Axioms {
            rules: axioms::read(engine)
                .into_iter()
                .filter_map(direct)
                .collect(),
        }
    }

    /// The number that the axioms compute for `term`, if they do so soon.
    pub fn value(
        &self,
        term: &Term,
        assignment: &Assignment,
        budget: &Budget,
    ) -> Result<Option<usize>, Halt> {
        match Calculator::new(&self.rules, budget).value(term, assignment) {
            Err(Stuck::Halted(halt)) => Err(halt),
            value => Ok(value.ok()),
        }
    }

    /// The steps that turn `from` into `to`, or why there are none.
    pub fn prove(
        &self,
        from: &Term,
        to: &Term,
        budget: &Budget,
    ) -> Result<Result<Vec<Step>, Unproved>, Halt> {
        let sides = &[from.clone(), to.clone()];
        let otherwise = self.try_numbers(sides, budget)?;
        if let Unproved::False(..) = otherwise {
            return Ok(Err(otherwise));
        }
        let mut outcome = saturate(&self.rules, sides, budget)?;
        // The report's axioms do not overlap, so rewriting forwards finds every proof. Added
        // ones may, and a proof may then have to go backwards first.
        if matches!(outcome, Outcome::Saturated) && self.may_overlap() {
            let backwards = self.rules.iter().map(Rule::reversed);
            let mut rules = self.rules.clone();
            rules.extend(backwards.filter(Rule::is_directed));
            outcome = saturate(&rules, sides, budget)?;
        }
        Ok(match outcome {
            Outcome::Equal(explanation) => chain::steps(from, &explanation, budget)?
                .filter(|steps| steps.len() <= MOST_STEPS)
                .ok_or_else(|| Unproved::Limit(format!("{MOST_STEPS} steps in a proof"))),
            Outcome::Stopped(limit) => Err(Unproved::Limit(limit)),
            Outcome::Saturated => Err(otherwise),
        })
    }

    /// What small numbers say of an equation, should rewriting not prove it.
    fn try_numbers(&self, sides: &[Term; 2], budget: &Budget) -> Result<Unproved, Halt> {
        let (mut calculator, mut undetermined) = (Calculator::new(&self.rules, budget), None);
        for trial in values::trials(sides) {
            match sides.each_ref().map(|side| calculator.value(side, &trial)) {
                [Ok(left), Ok(right)] if left != right => {
                    return Ok(Unproved::False(trial, [left, right]));
                }
                [Err(Stuck::Halted(halt)), _] | [_, Err(Stuck::Halted(halt))] => return Err(halt),
                [Err(Stuck::At(term)), _] | [_, Err(Stuck::At(term))] => {
                    undetermined.get_or_insert(term);
                }
                _ => {}
            }
        }
        Ok(undetermined.map_or(Unproved::NeedsInduction, Unproved::Undetermined))
    }

    fn may_overlap(&self) -> bool {
        self.rules.iter().enumerate().any(|(position, rule)| {
            let earlier = &self.rules[..position];
            !rule.is_by_cases() || earlier.iter().any(|other| meet(&other.from, &rule.from))
        })
    }
}

/// Whether two patterns have a common instance, if no variable is repeated.
fn meet(left: &Term, right: &Term) -> bool {
    match (left.split(), right.split()) {
        (Some((function, lefts)), Some((other, rights))) => {
            function == other
                && lefts
                    .iter()
                    .zip(&rights)
                    .all(|(this, that)| meet(this, that))
        }
        _ => {
            left == right
                || [left, right]
                    .iter()
                    .any(|side| matches!(side, Term::Variable(_)))
        }
    }
}
