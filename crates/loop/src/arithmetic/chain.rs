//! From egg's tree of explanations to a chain of steps. egg's own flattening takes cubic time.

use std::rc::Rc;

use egg::{SymbolLang, TreeTerm};
use hashbrown::HashMap;
use treize_engine::Halt;

use super::saturate::unbuild;
use super::{Budget, Step, Term, Unproved};

/// Each step becomes a coercion that spells out its terms, so a chain's text is quadratic.
const MOST_STEPS: usize = 1_500;

/// How many steps egg's explanation may have, detours included.
const MOST_VISITS: usize = 50_000;

type Tree = TreeTerm<SymbolLang>;

/// The steps of `explanation`, which starts at `from`.
pub(super) fn steps(
    from: &Term,
    explanation: &[Rc<Tree>],
    budget: &Budget,
) -> Result<Result<Vec<Step>, Unproved>, Halt> {
    let mut chain = Chain {
        budget,
        steps: Vec::new(),
        positions: HashMap::from([(from.clone(), 0)]),
        around: Vec::new(),
        starts: HashMap::new(),
        visits: 0,
    };
    let end = chain.follow(explanation, from.clone());
    budget.poll()?;
    if end.is_none() || chain.steps.len() > MOST_STEPS {
        return Ok(Err(Unproved::Limit(format!(
            "{MOST_STEPS} steps in a proof"
        ))));
    }
    Ok(Ok(chain.steps))
}

struct Chain<'a> {
    budget: &'a Budget,
    steps: Vec<Step>,
    /// For each term that the chain passes, how many steps lead to it.
    positions: HashMap<Term, usize>,
    /// The contexts around the present subterm, one level each, outermost first.
    around: Vec<Term>,
    /// The term that a tree starts at, and whether it rewrites nothing inside. Trees are shared.
    starts: HashMap<*const Tree, (Term, bool)>,
    visits: usize,
}

impl Chain<'_> {
    /// Takes the subterm `present` through `explanation`, and returns what it becomes.
    fn follow(&mut self, explanation: &[Rc<Tree>], mut present: Term) -> Option<Term> {
        for tree in explanation {
            let (start, is_still) = self.start(tree);
            if start != present {
                self.step(present, start.clone())?;
            }
            present = match start.split() {
                Some((function, mut arguments)) if !is_still => {
                    for (position, inner) in tree.child_proofs.iter().enumerate() {
                        let argument = std::mem::replace(&mut arguments[position], Term::Hole);
                        self.around.push(Term::apply(function, arguments.clone()));
                        arguments[position] = self.follow(inner, argument)?;
                        self.around.pop();
                    }
                    Term::apply(function, arguments)
                }
                _ => start,
            };
        }
        Some(present)
    }

    fn start(&mut self, tree: &Rc<Tree>) -> (Term, bool) {
        if let Some(known) = self.starts.get(&Rc::as_ptr(tree)) {
            return known.clone();
        }
        let (mut arguments, mut is_still) = (Vec::new(), true);
        for inner in &tree.child_proofs {
            let (argument, stays) = self.start(&inner[0]);
            arguments.push(argument);
            is_still &= stays && inner.len() == 1;
        }
        let start = (unbuild(&tree.node, arguments), is_still);
        self.starts.insert(Rc::as_ptr(tree), start.clone());
        start
    }

    /// Adds a step, unless it leads back to an earlier term: then the detour is dropped.
    fn step(&mut self, old: Term, new: Term) -> Option<()> {
        self.budget.poll().ok()?;
        self.visits += 1;
        let levels = self.around.iter().rev();
        let context = levels.fold(Term::Hole, |inner, level| level.fill(&inner));
        let step = Step { context, old, new };
        let next = self.steps.len() + 1;
        let position = *self.positions.entry(step.result()).or_insert(next);
        if position == next {
            self.steps.push(step);
        }
        for dropped in self.steps.drain(position..) {
            self.positions.remove(&dropped.result());
        }
        (self.visits <= MOST_VISITS).then_some(())
    }
}
