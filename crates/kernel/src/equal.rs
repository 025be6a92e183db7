//! Definitional equality.

use hashbrown::HashSet;

use crate::check::Checker;
use crate::evaluate::{Form, Spine, Value};

/// A comparison this long starts to remember its pairs, lest a DAG be walked as a tree.
const WORTH_REMEMBERING: usize = 256;

/// The work lists of a comparison.
#[derive(Clone, Default)]
pub(crate) struct Comparison {
    pairs: Vec<(Value, Value)>,
    left: Spine,
    right: Spine,
}

impl Checker<'_> {
    /// Decides `left ≡ right`, given that both are well formed and of one classifier.
    ///
    /// It first takes definitions to be injective, which can only miss an equality, and then does
    /// without. There is no going back within an attempt, so a failed one is paid for once.
    pub(crate) fn agree(&mut self, left: Value, right: Value) -> bool {
        [true, false].into_iter().any(|is_injective| {
            self.scratch.is_injective = is_injective;
            self.equal(left, right)
        })
    }

    /// One attempt at `left ≡ right`.
    pub(crate) fn equal(&mut self, left: Value, right: Value) -> bool {
        if left == right {
            return true;
        }
        let mut work = std::mem::take(&mut self.scratch.comparison);
        work.pairs.clear();
        work.pairs.push((left, right));
        let (mut seen, mut steps) = (HashSet::new(), 0);
        let equal = loop {
            let Some(pair) = work.pairs.pop() else {
                break true;
            };
            steps += 1;
            let known = pair.0 == pair.1 || steps > WORTH_REMEMBERING && !seen.insert(pair);
            self.scratch.remembered = seen.len();
            if self.scratch.is_stopped || !known && !self.decompose(pair, &mut work) {
                break false;
            }
        };
        (self.scratch.comparison, self.scratch.remembered) = (work, 0);
        equal
    }

    /// Compares the outermost forms, and leaves their parts in `work`.
    fn decompose(&mut self, pair: (Value, Value), work: &mut Comparison) -> bool {
        work.left.clear();
        work.right.clear();
        let mut left = self.evaluate(pair.0, &mut work.left);
        let mut right = self.evaluate(pair.1, &mut work.right);
        loop {
            if left == right && work.left == work.right {
                return true;
            }
            let operation = [(left, &work.left), (right, &work.right)]
                .into_iter()
                .find_map(|(form, spine)| {
                    self.operator(form)
                        .map(|(operator, operands)| (operator, spine.len() == operands))
                });
            if let Some((operator, true)) = operation {
                let sides = [(left, work.left.clone()), (right, work.right.clone())];
                return self.equal_in_theory(operator, sides);
            }
            if matches!(left, Form::Lambda(..))
                || matches!(right, Form::Lambda(..))
                || operation.is_some()
            {
                let argument = self.fresh(None);
                left = self.apply(left, &mut work.left, argument);
                right = self.apply(right, &mut work.right, argument);
                continue;
            }
            // The later definition is unfolded first, since it may be defined by the earlier.
            match (self.definition(left), self.definition(right)) {
                _ if left == right && self.scratch.is_injective => break,
                (Some((constant, value)), other) if other.is_none_or(|it| it.0 <= constant) => {
                    left = self.evaluate(value, &mut work.left);
                }
                (_, Some((_, value))) => right = self.evaluate(value, &mut work.right),
                _ => break,
            }
        }
        if let (Form::Function(from, to), Form::Function(other_from, other_to)) = (left, right) {
            let argument = self.fresh(None);
            let to = self.apply_codomain(to, argument);
            let other_to = self.apply_codomain(other_to, argument);
            work.pairs.extend([(to, other_to), (from, other_from)]);
            return true;
        }
        let arguments = work.left.iter().copied().zip(work.right.iter().copied());
        work.pairs.extend(arguments);
        left == right && work.left.len() == work.right.len()
    }

    /// Gives a function one more argument.
    fn apply(&mut self, function: Form, spine: &mut Spine, argument: Value) -> Form {
        let Form::Lambda(body, environment) = function else {
            spine.insert(0, argument);
            return function;
        };
        let environment = self.extend(environment, argument);
        self.evaluate(self.close(body, environment), spine)
    }
}
