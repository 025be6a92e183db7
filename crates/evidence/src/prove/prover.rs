//! The state of the search for one proof.

use hashbrown::HashMap;
use treize_certificate::{Answer, Case, Checker, Choice, Lemma, Program, Refusal, TheoremId};
use treize_meta::SplitOrder;

use crate::plan::Plan;

/// Why no proof was found.
#[derive(Debug)]
pub(crate) struct Failure(pub String);

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        Failure(refusal.0.to_owned())
    }
}

pub(super) type Attempt<T = Program> = Result<T, Failure>;

/// How to go on in each case of a split.
pub(super) type Next<'n, 'a> = &'n dyn Fn(&mut Prover<'a>) -> Attempt;

/// It takes the very steps that the checker will, and undoes those that lead nowhere.
pub(super) struct Prover<'a> {
    pub case: Case<'a>,
    pub plan: &'a Plan,
    /// What the theorem is given.
    pub given: Vec<Answer>,
    pub lemmas: Vec<Lemma>,
    /// Where each theorem stands among those, or `None` if its worlds are too narrow.
    pub positions: HashMap<TheoremId, Option<usize>>,
    pub unproved_bounds: Vec<usize>,
    /// The heads that the present case was split into, from the first.
    pub path: Vec<Choice>,
    /// How many cases have been looked at.
    pub cases: usize,
    pub order: SplitOrder,
}

impl<'a> Prover<'a> {
    pub fn new(
        checker: &'a Checker,
        plan: &'a Plan,
        theorem: TheoremId,
        order: SplitOrder,
    ) -> Attempt<Prover<'a>> {
        let mut case = Case::new(checker, &plan.statements()[theorem.0]);
        Ok(Prover {
            given: case.enter()?,
            case,
            plan,
            lemmas: Vec::new(),
            positions: HashMap::new(),
            unproved_bounds: Vec::new(),
            path: Vec::new(),
            cases: 0,
            order,
        })
    }

    /// `what` is wrong, in the present case.
    pub fn failure(&self, what: &str) -> Failure {
        let name = |choice: &Choice| match *choice {
            Choice::Constant(constant) => format!("`{}`", self.plan.export.name(constant)),
            Choice::Local(_) => "a bound variable".to_owned(),
            Choice::Parameter(..) => "a parameter".to_owned(),
        };
        match &self.path[self.path.len().saturating_sub(3)..] {
            [] => Failure(what.to_owned()),
            last => Failure(format!(
                "{what}, in the case of {}",
                Vec::from_iter(last.iter().map(name)).join(" and ")
            )),
        }
    }
}
