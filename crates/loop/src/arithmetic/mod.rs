//! Proving equations between individuals from the axioms of the signature.
//!
//! Nothing here is trusted: a proof is only a suggestion, for the typing rules to check.

mod axioms;
mod budget;
mod chain;
mod rule;
mod saturate;
mod term;
mod values;

use treize_engine::{Engine, Halt};

pub use self::budget::Budget;
pub(crate) use self::budget::with_stack;
pub use self::rule::Rule;
use self::saturate::{MOST_NODES, Outcome, saturate};
pub use self::term::{Substitution, Term};
pub use self::values::Assignment;
use self::values::{Calculator, Stuck};

/// Laws such as commutativity never let rewriting end, and each round costs more than the last.
const MOST_NODES_WITH_LAWS: usize = 5_000;

/// For a longer proof than this, more laws are tried in the hope of a shorter one.
const SHORT: usize = 6;

/// What a proof may use beside the axioms.
#[derive(Default)]
pub struct Facts {
    /// They have no unknowns.
    pub equations: Vec<Rule>,
    /// The author's own laws, which are tried before the others.
    pub lemmas: Vec<Rule>,
    /// They hold of all numbers.
    pub laws: Vec<Rule>,
}

/// One use of one equation, in either direction: `context[old]` becomes `context[new]`.
#[derive(Clone, Debug)]
pub struct Step {
    /// It has one hole.
    pub context: Term,
    /// One side of an instance of the equation.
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
        let otherwise = self.try_numbers(sides, &[], budget)?;
        if let Unproved::False(..) = otherwise {
            return Ok(Err(otherwise));
        }
        let mut outcome = saturate(&self.rules, sides, MOST_NODES, budget)?;
        // The report's axioms do not overlap, so rewriting forwards finds every proof. Added
        // ones may, and a proof may then have to go backwards first.
        if matches!(outcome, Outcome::Saturated) && self.may_overlap() {
            let backwards = self.rules.iter().map(Rule::reversed);
            let mut rules = self.rules.clone();
            rules.extend(backwards.filter(Rule::is_directed));
            outcome = saturate(&rules, sides, MOST_NODES, budget)?;
        }
        Ok(match outcome {
            Outcome::Equal(explanation) => chain::steps(from, &explanation, budget)?,
            Outcome::Stopped(limit) => Err(Unproved::Limit(limit)),
            Outcome::Saturated => Err(otherwise),
        })
    }

    /// As [`Axioms::prove`], with no more of `facts` than it takes.
    pub fn prove_from(
        &self,
        facts: &Facts,
        from: &Term,
        to: &Term,
        budget: &Budget,
    ) -> Result<Result<Vec<Step>, Unproved>, Halt> {
        let sides = &[from.clone(), to.clone()];
        let by_axioms = self.prove(from, to, budget)?;
        let is_settled = !matches!(
            by_axioms,
            Err(Unproved::NeedsInduction | Unproved::Undetermined(_))
        );
        if by_axioms.is_ok() || (is_settled && facts.equations.is_empty()) {
            return Ok(by_axioms);
        }
        let otherwise = self.try_numbers(sides, &facts.equations, budget)?;
        if let Unproved::False(..) = otherwise {
            return Ok(Err(otherwise));
        }
        let (mut rules, mut shortest) = (self.rules.clone(), None::<Vec<Step>>);
        for more in facts.by_cost().into_iter().filter(|more| !more.is_empty()) {
            rules.extend(more);
            let outcome = saturate(&rules, sides, MOST_NODES_WITH_LAWS, budget)?;
            if let Outcome::Equal(explanation) = outcome
                && let Ok(steps) = chain::steps(from, &explanation, budget)?
            {
                if steps.len() <= SHORT {
                    return Ok(Ok(steps));
                }
                shortest = shortest.into_iter().chain([steps]).min_by_key(Vec::len);
            }
        }
        if let Some(steps) = shortest {
            return Ok(Ok(steps));
        }
        Ok(match by_axioms {
            Err(Unproved::Limit(_)) => by_axioms,
            _ => Err(otherwise),
        })
    }

    /// Whether `left = right` is an instance of an axiom, in either direction.
    pub fn has(&self, left: &Term, right: &Term) -> bool {
        let fits = |rule: &Rule| {
            rule.instance(left, right)
                .or_else(|| rule.instance(right, left))
        };
        self.rules.iter().find_map(fits).is_some()
    }

    /// What small numbers that satisfy `given` say of an equation, should rewriting not prove it.
    fn try_numbers(
        &self,
        sides: &[Term; 2],
        given: &[Rule],
        budget: &Budget,
    ) -> Result<Unproved, Halt> {
        let (mut calculator, mut undetermined) = (Calculator::new(&self.rules, budget), None);
        let given_sides = given.iter().flat_map(|rule| [&rule.from, &rule.to]);
        for trial in values::trials(&Vec::from_iter(sides.iter().chain(given_sides).cloned())) {
            if !calculator.satisfies(given, &trial)? {
                continue;
            }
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

impl Facts {
    /// The rewrites to add, one lot after another. A later lot makes a longer search.
    fn by_cost(&self) -> [Vec<Rule>; 5] {
        let both_ways = |rule: &Rule| [rule.clone(), rule.reversed()];
        let forwards = |laws: &Vec<Rule>| laws.clone().into_iter().filter(Rule::is_directed);
        let (computing, others) = forwards(&self.laws).partition(Rule::computes);
        let backwards = self.lemmas.iter().chain(&self.laws).map(Rule::reversed);
        [
            self.equations.iter().flat_map(both_ways).collect(),
            forwards(&self.lemmas).collect(),
            computing,
            others,
            backwards.filter(Rule::is_directed).collect(),
        ]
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
