//! A failure as data, for a front end that has its own words for it.

use std::rc::Rc;

use treize_search::{FailureChain, Used};
use treize_unify::Term;

use super::outputs::with_true_outputs;
use crate::state::State;
use crate::tree::{Copier, Tree};

/// A goal on the way to a failure.
#[derive(Clone, Debug)]
pub struct Subgoal {
    /// The goal, as it was called.
    pub goal: Rc<Tree>,
    /// The rule whose premise is the next subgoal. A hypothesis and the last subgoal have none.
    pub rule: Option<String>,
    /// The same goal with the outputs that it does have, if it fails only for those it was given.
    pub found: Option<Rc<Tree>>,
}

/// From `goal` down to the most telling of the goals that fail.
pub(crate) fn failed_subgoals(state: &mut State, goal: Term) -> Vec<Subgoal> {
    let Some(mut chain) = FailureChain::new(&mut state.program, &mut state.signature.store, goal)
    else {
        return Vec::new();
    };
    let (mut subgoals, mut copier) = (Vec::new(), Copier::default());
    while let Some(failed) = chain.innermost(&state.program, &mut state.signature.store) {
        let scope = failed.call.scope;
        let goal = copier.copy(&mut state.signature, scope, failed.call.atom);
        let rule = match failed.clause {
            Some(Used::Rule(rule)) => Some(state.signature.notation.name(rule).to_owned()),
            _ => None,
        };
        // It is made after the mark, but may look old to its own search.
        let found = with_true_outputs(state, &mut chain)
            .map(|atom| Copier::default().copy(&mut state.signature, scope, atom));
        subgoals.push(Subgoal { goal, rule, found });
        chain.pop();
    }
    subgoals.reverse();
    subgoals
}
