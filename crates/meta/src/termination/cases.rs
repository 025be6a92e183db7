//! Reasoning from known comparisons: what is below `c M N` is at most `M` or at most `N`.

use std::rc::Rc;

use treize_syntax::Relation;
use treize_unify::{Head, Hint, deeper};

use super::context::Object;
use super::formula::{Comparison, Formula};
use super::subterm::{Fact, Prover};
use crate::rule::Role;

/// Formulas of which one holds.
type Choice = Rc<[Formula]>;

pub(super) enum Verdict {
    Proved,
    Unproved,
    /// The search was cut short.
    Undecided,
}

impl Prover<'_, '_> {
    /// `known ⊢ goal`.
    pub fn prove(mut self, known: &[Comparison], goal: &Comparison) -> Verdict {
        let goal = self.meaning(&goal.left, goal.relation, &goal.right);
        let proved = self.holds(&goal)
            || !known.is_empty() && {
                let known = known
                    .iter()
                    .map(|fact| self.meaning(&fact.left, fact.relation, &fact.right))
                    .collect();
                self.follows(Formula::All(known), Vec::new(), &goal)
            };
        if self.is_exhausted() {
            Verdict::Undecided
        } else if proved {
            Verdict::Proved
        } else {
            Verdict::Unproved
        }
    }

    /// `facts, assumption, choices ⊢ goal`. Cases are told apart only while the goal needs it.
    fn follows(&mut self, assumption: Formula, mut choices: Vec<Choice>, goal: &Formula) -> bool {
        let (depth, facts) = (self.context.depth(), self.facts.len());
        let mark = self.context.store.mark();
        let mut pending = vec![assumption];
        while let Some(formula) = pending.pop()
            && self.spend()
        {
            match formula {
                Formula::All(parts) => pending.extend(parts),
                Formula::Any(cases) => choices.push(cases.into()),
                Formula::Atom(left, Relation::Equal, right) => {
                    pending.extend(self.assume_equal(left, right))
                }
                Formula::Atom(left, relation, right) => {
                    pending.extend(self.assume_below(left, relation, right))
                }
            }
        }
        let narrowest = (0..choices.len()).min_by_key(|&index| choices[index].len());
        let proved = !self.is_exhausted()
            && (self.holds(goal)
                || narrowest.is_some_and(|index| {
                    let cases = choices.remove(index);
                    cases
                        .iter()
                        .all(|case| deeper(|| self.follows(case.clone(), choices.clone(), goal)))
                }));
        self.context.truncate(depth);
        self.facts.truncate(facts);
        self.context.store.undo(mark);
        self.context.store.commit(mark);
        proved
    }

    /// Records `left = right`, or returns what it comes to.
    fn assume_equal(&mut self, left: Object, right: Object) -> Option<Formula> {
        if !self.context.same_shape(left.shape, right.shape) {
            return Some(Formula::FALSE);
        }
        match (
            self.context.rigid_spine(left.term),
            self.context.rigid_spine(right.term),
        ) {
            (Some((head, left)), Some((other, right))) if head == other => {
                let pairs = left.into_iter().zip(right);
                Some(Formula::All(
                    pairs
                        .map(|(left, right)| Formula::Atom(left, Relation::Equal, right))
                        .collect(),
                ))
            }
            // Two parameters may be one, since `assume_below` does not know which it declares.
            (Some((Head::Constant(_), _)), Some(_)) | (Some(_), Some((Head::Constant(_), _))) => {
                Some(Formula::FALSE)
            }
            _ => {
                self.facts.push(Fact {
                    left,
                    relation: Relation::Equal,
                    right,
                    in_use: false,
                });
                None
            }
        }
    }

    /// Records `left < right` or `left ≤ right`, and returns its cases if it has any.
    fn assume_below(
        &mut self,
        left: Object,
        relation: Relation,
        mut right: Object,
    ) -> Option<Formula> {
        // What is below a function is below one of its instances.
        while let Some((from, shape)) = self.context.arrow(right.shape) {
            let role = if self.can_occur(shape, from) {
                Role::Parameter
            } else {
                Role::Unknown
            };
            let witness = self.context.declare(role, Hint::default(), from);
            right = Object {
                term: self.context.store.apply(right.term, &[witness]),
                shape,
            };
        }
        self.facts.push(Fact {
            left,
            relation,
            right,
            in_use: false,
        });
        if relation == Relation::LessOrEqual {
            let cases = [Relation::Less, Relation::Equal]
                .map(|relation| Formula::Atom(left, relation, right));
            return self
                .context
                .arrow(left.shape)
                .is_none()
                .then(|| Formula::Any(cases.into()));
        }
        let (_, arguments) = self.context.rigid_spine(right.term)?;
        let possible = arguments
            .into_iter()
            .filter(|argument| self.can_occur(left.shape, argument.shape));
        Some(Formula::Any(
            possible
                .map(|argument| Formula::Atom(left, Relation::LessOrEqual, argument))
                .collect(),
        ))
    }
}
