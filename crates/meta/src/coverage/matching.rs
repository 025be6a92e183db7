//! Whether a pattern covers the goal, and if not, which splits might make it.

use treize_unify::{Head, Hint, Meta, Scope, Store, Term, Terms, View, deeper};

use super::{Coverage, Side, Wanted};
use crate::clause::{Assumption, Premise};

/// An atom under the goal's local binders, and outside those under its own variables.
#[derive(Copy, Clone)]
pub(super) struct Pattern {
    pub variables: usize,
    pub atom: Term,
}

impl Pattern {
    /// The conclusion of a clause.
    pub fn of_clause(store: &Store, mut atom: Term) -> Pattern {
        let mut variables = 0;
        while let view @ (View::Pi(_, _, rest) | View::Arrow(_, rest)) = store.view(atom) {
            (atom, variables) = (rest, variables + usize::from(matches!(view, View::Pi(..))));
        }
        Pattern { variables, atom }
    }

    /// The call of a premise, in which only the new `variables` can be matched.
    pub fn of_premise(
        store: &mut Store,
        premise: &Premise,
        variables: &[Term],
        is_new: impl Fn(usize) -> bool,
    ) -> Pattern {
        let (locals, mut new) = (premise.assumptions.len(), 0);
        let mut values = Vec::from(variables);
        for (_, value) in values
            .iter_mut()
            .enumerate()
            .filter(|&(variable, _)| is_new(variable))
        {
            *value = store.atom(Head::Bound((locals + new) as u32));
            new += 1;
        }
        for (position, assumption) in premise.assumptions.iter().enumerate() {
            if let Assumption::Parameter(_) = assumption {
                values.push(store.atom(Head::Bound((locals - 1 - position) as u32)));
            }
        }
        Pattern {
            variables: new,
            atom: store.instantiate(premise.call.term, &values),
        }
    }
}

pub(super) enum Outcome {
    Covered,
    Open {
        wanted: Wanted<Meta>,
        /// The patterns that do not clash with the goal. No other can match an instance of it.
        patterns: Vec<Pattern>,
    },
}

/// Whether the rigid parts of `goal` and `pattern` agree. Adds to `wanted` the variables of the
/// goal that face a rigid part of the pattern. Indices from `local` on are pattern variables.
pub(super) fn agrees(
    store: &mut Store,
    goal: Term,
    pattern: Term,
    local: u32,
    wanted: &mut Vec<Meta>,
) -> bool {
    let (pattern, pattern_view) = store.inspect(pattern);
    if matches!(pattern_view, View::Apply(Head::Bound(index)) if index >= local) {
        return true;
    }
    let (goal, goal_view) = store.inspect(goal);
    // Only the solver can tell whether an operation matches.
    if store.operands(goal).is_some() || store.operands(pattern).is_some() {
        return true;
    }
    match (goal_view, pattern_view) {
        (View::Apply(one), View::Apply(other)) if one == other => {
            (0..store.arity(goal)).all(|index| {
                let (goal, pattern) = (store.argument(goal, index), store.argument(pattern, index));
                deeper(|| agrees(store, goal, pattern, local, wanted))
            })
        }
        (View::Lambda(..), _) | (_, View::Lambda(..)) => {
            let (goal, pattern) = (store.eta_body(goal), store.eta_body(pattern));
            deeper(|| agrees(store, goal, pattern, local + 1, wanted))
        }
        (View::Apply(Head::Defined(_)), _) | (_, View::Apply(Head::Defined(_))) => {
            let [goal, pattern] = [goal, pattern].map(|term| store.unfold(term).unwrap_or(term));
            deeper(|| agrees(store, goal, pattern, local, wanted))
        }
        (View::Apply(Head::Meta(variable)), _) => {
            wanted.push(variable);
            true
        }
        _ => false,
    }
}

impl Coverage<'_, '_> {
    pub(super) fn match_all(&mut self, rules: &[Pattern], variables: &[Meta]) -> Outcome {
        let (mut wanted, mut patterns) = (Wanted::default(), Vec::new());
        let mut facing = Vec::new();
        let hypotheses = self.hypotheses(variables);
        for (number, &pattern) in rules.iter().chain(&hypotheses).enumerate() {
            facing.clear();
            let store = &mut *self.checker.store;
            let agreeing = self.matched.iter().all(|&position| {
                let (goal, pattern) = (
                    store.argument(self.atom, position),
                    store.argument(pattern.atom, position),
                );
                agrees(store, goal, pattern, self.locals, &mut facing)
            });
            // No split makes two instances of a block the same.
            if !agreeing
                || number >= rules.len() && facing.iter().any(|&variable| self.is_block(variable))
            {
                continue;
            }
            if facing.is_empty() && self.matches(pattern, variables) {
                return Outcome::Covered;
            }
            wanted.add(&facing);
            patterns.extend(rules.get(number));
        }
        Outcome::Open { wanted, patterns }
    }

    /// The clauses for the family in the blocks that the goal mentions.
    fn hypotheses(&mut self, variables: &[Meta]) -> Vec<Pattern> {
        let mut patterns = Vec::new();
        if self.side != Side::Inputs {
            return patterns;
        }
        for &variable in variables {
            let family = self.family_of(variable);
            let Some(block) = self.blocks.iter().find(|block| block.family == family) else {
                continue;
            };
            let store = &mut *self.checker.store;
            let mut instance =
                Terms::from_slice(store.arguments(store.type_of_unknown(variable.into())));
            instance.push(variable.into());
            for declaration in block
                .declarations
                .iter()
                .filter(|declaration| declaration.family == self.family)
            {
                let clause = declaration.ty(store, &instance);
                patterns.push(Pattern::of_clause(store, clause));
            }
        }
        patterns
    }

    /// Whether the goal is an instance of `pattern`, with its own `variables` held rigid. These
    /// include the pattern's known ones, which are in the inputs or in a block's instance.
    fn matches(&mut self, pattern: Pattern, variables: &[Meta]) -> bool {
        let (goal, matched, locals) = (self.atom, &self.matched, self.locals);
        self.checker.store.tentatively(|store| {
            store.set_typed(false);
            for &variable in variables {
                let rigid = store.free(Term::NONE);
                store.bind(variable, rigid);
            }
            let values: Vec<Term> = (0..pattern.variables)
                .map(|_| store.meta(Scope::EMPTY, Term::NONE))
                .collect();
            let close = |store: &mut Store, atom, position| {
                (0..locals).fold(store.argument(atom, position), |body, _| {
                    store.lambda(Hint::default(), body)
                })
            };
            let unified = matched.iter().all(|&position| {
                let (goal, pattern) = (
                    close(store, goal, position),
                    close(store, pattern.atom, position),
                );
                let pattern = store.instantiate(pattern, &values);
                store.unify(goal, pattern).is_ok()
            });
            store.set_typed(true);
            unified && store.postponed().is_empty()
        })
    }
}
