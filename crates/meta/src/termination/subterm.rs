//! Comparing two objects, by a search down from the larger one.

use treize_syntax::Relation;
use treize_unify::{Head, Key, Term, View, deeper, limits};

use super::context::{Context, Object, Shape};
use super::formula::Formula;
use crate::Theory;

/// How many steps one comparison may take.
pub(super) const STEPS: u32 = 1_000_000;

/// A known comparison. Unless it is an equation, its right side is no function.
#[derive(Copy, Clone)]
pub(super) struct Fact {
    pub left: Object,
    pub relation: Relation,
    pub right: Object,
    /// A chain of steps uses each fact once, and so it ends.
    pub in_use: bool,
}

/// The search for a proof of one comparison.
pub(super) struct Prover<'a, 'store> {
    pub context: &'a mut Context<'store>,
    theory: &'a Theory,
    pub facts: Vec<Fact>,
    /// The metavariables that may stand only for parameters.
    restricted: Vec<Term>,
    steps_left: u32,
}

impl<'a, 'store> Prover<'a, 'store> {
    pub fn new(context: &'a mut Context<'store>, theory: &'a Theory) -> Self {
        Prover {
            context,
            theory,
            facts: Vec::new(),
            restricted: Vec::new(),
            steps_left: STEPS,
        }
    }

    /// Takes a step, if one is left. After that no answer means anything.
    pub fn spend(&mut self) -> bool {
        limits::poll();
        self.steps_left = self.steps_left.saturating_sub(1);
        !self.is_exhausted()
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps_left == 0
    }

    /// Whether objects of one shape can occur in those of another.
    pub fn can_occur(&self, inner: Shape, outer: Shape) -> bool {
        let families = self.context.family(inner).zip(self.context.family(outer));
        families
            .is_none_or(|(inner, outer)| inner == outer || self.theory.is_subordinate(inner, outer))
    }

    /// `facts ⊢ goal`, with no analysis of cases.
    pub fn holds(&mut self, goal: &Formula) -> bool {
        match *goal {
            Formula::All(ref parts) => deeper(|| parts.iter().all(|part| self.holds(part))),
            Formula::Any(ref parts) => deeper(|| parts.iter().any(|part| self.holds(part))),
            Formula::Atom(left, Relation::Equal, right) => {
                self.context.same_shape(left.shape, right.shape)
                    && self.attempt(|this| this.equal(left, right))
            }
            Formula::Atom(left, _, right) if self.is_argument(left.term, right.term) => true,
            Formula::Atom(left, relation, right) => self.attempt(|this| {
                let [left] = this.context.saturate([left], Context::parameter);
                this.below(left, relation, right)
            }),
        }
    }

    /// The common case: `large` is `c … small …`. A definition with a rigid head keeps its arguments.
    fn is_argument(&mut self, small: Term, large: Term) -> bool {
        let store = &mut *self.context.store;
        let (large, View::Apply(Head::Constant(_) | Head::Defined(_))) = store.inspect(large)
        else {
            return false;
        };
        store.key(large) != Key::ANY
            && (0..store.arity(large))
                .rev()
                .any(|index| store.equal(small, store.argument(large, index)))
    }

    /// `facts ⊢ small < large` or `small ≤ large`, where `small` is no function.
    fn below(&mut self, small: Object, relation: Relation, large: Object) -> bool {
        // The reductions of an empty family may relate any families.
        if self.facts.is_empty() && !self.can_occur(small.shape, large.shape) {
            return false;
        }
        self.attempt(|this| {
            let large = this.instance(large, small.shape);
            let comparable =
                relation != Relation::Less && this.context.same_shape(small.shape, large.shape);
            comparable && this.equal(small, large)
                || this.below_argument(small, large)
                || this.through_fact(large, |this, step, next| match step {
                    Relation::Less => this.below(small, Relation::LessOrEqual, next),
                    _ => this.below(small, relation, next),
                })
        })
    }

    fn below_argument(&mut self, small: Object, large: Object) -> bool {
        let Some((_, arguments)) = self.context.rigid_spine(large.term) else {
            return false;
        };
        // Explicit arguments come last.
        arguments
            .into_iter()
            .rev()
            .any(|argument| self.below(small, Relation::LessOrEqual, argument))
    }

    /// `function ?X1 … ?Xn`, where no `?Xi` may bring in objects of the shape that is measured.
    fn instance(&mut self, function: Object, measured: Shape) -> Object {
        let mut metas = Vec::new();
        let [body] = self.context.saturate([function], |context, shape| {
            let meta = context.meta();
            metas.push((meta, shape));
            meta
        });
        metas.retain(|&(_, shape)| self.can_occur(measured, shape));
        self.restricted.extend(metas.iter().map(|&(meta, _)| meta));
        body
    }

    /// `facts ⊢ left = right`, for objects of one shape.
    fn equal(&mut self, left: Object, right: Object) -> bool {
        if self.unify(left.term, right.term) {
            return true;
        }
        self.facts
            .iter()
            .any(|fact| fact.relation == Relation::Equal)
            && self.attempt(|this| {
                let [left, right] = this.context.saturate([left, right], Context::parameter);
                this.congruent(left, right)
                    || [(left, right), (right, left)]
                        .into_iter()
                        .any(|(one, other)| {
                            this.through_fact(one, |this, step, next| {
                                step == Relation::Equal && this.equal(next, other)
                            })
                        })
            })
    }

    fn congruent(&mut self, left: Object, right: Object) -> bool {
        match (
            self.context.spine(left.term),
            self.context.spine(right.term),
        ) {
            (Some((head, left)), Some((other, right))) if head == other => self.attempt(|this| {
                left.into_iter()
                    .zip(right)
                    .all(|(left, right)| this.equal(left, right))
            }),
            _ => false,
        }
    }

    /// Whether a fact says `next step from`, for a step that `go_on` can build on.
    fn through_fact(
        &mut self,
        from: Object,
        mut go_on: impl FnMut(&mut Self, Relation, Object) -> bool,
    ) -> bool {
        (0..self.facts.len()).any(|index| {
            let Fact {
                left,
                relation,
                right,
                in_use: false,
            } = self.facts[index]
            else {
                return false;
            };
            let mut step = |this: &mut Self, sides| {
                this.attempt(|this| {
                    let [next, start] = match relation {
                        Relation::Equal => {
                            this.context.saturate(sides, |context, _| context.meta())
                        }
                        _ => sides,
                    };
                    this.context.same_shape(from.shape, start.shape)
                        && this.unify(from.term, start.term)
                        && go_on(this, relation, next)
                })
            };
            self.facts[index].in_use = true;
            let found = step(self, [left, right])
                || relation == Relation::Equal && step(self, [right, left]);
            self.facts[index].in_use = false;
            found
        })
    }

    /// Makes two terms equal, with nothing postponed and every restriction kept.
    fn unify(&mut self, left: Term, right: Term) -> bool {
        self.attempt(
            |Prover {
                 context,
                 restricted,
                 ..
             }| {
                context.store.unify(left, right).is_ok()
                    && context.store.postponed().is_empty()
                    && restricted
                        .iter()
                        .all(|&meta| match context.store.eta_head(meta) {
                            Some(head @ Head::Parameter(_)) => context.is_rigid(head),
                            head => matches!(head, Some(Head::Meta(_))),
                        })
            },
        )
    }

    /// Takes one step of the search, whose solutions are kept only if it succeeds.
    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> bool) -> bool {
        let (depth, restricted) = (self.context.depth(), self.restricted.len());
        let mark = self.context.store.mark();
        let found = self.spend() && deeper(|| step(self));
        self.context.truncate(depth);
        self.restricted.truncate(restricted);
        if !found {
            self.context.store.undo(mark);
        }
        self.context.store.commit(mark);
        found
    }
}
