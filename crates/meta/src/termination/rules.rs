//! The comparisons that a rule owes, and those that its premises provide.

use std::convert::Infallible;

use treize_print::Notation;
use treize_syntax::{Order, Relation};
use treize_unify::{Constant, Store, Term, View, deeper};

use super::cases::Verdict;
use super::context::{Call, Context, Object, Role};
use super::formula::Comparison;
use super::report::Duty;
use super::subterm::Prover;
use crate::Theory;
use crate::checker::Fault;
use crate::theory::{Reduction, Termination};

#[derive(Copy, Clone, PartialEq, Eq)]
pub(super) enum Property {
    Termination,
    Reduction,
}

/// The check of one rule.
pub(super) struct RuleChecker<'a> {
    pub context: Context<'a>,
    pub notation: &'a Notation,
    theory: &'a Theory,
    pub rule: Constant,
    property: Property,
    /// What the premises so far say of their solutions.
    pub known: Vec<Comparison>,
}

impl<'a> RuleChecker<'a> {
    pub fn new(
        store: &'a mut Store,
        notation: &'a Notation,
        theory: &'a Theory,
        rule: Constant,
        property: Property,
    ) -> Self {
        RuleChecker {
            context: Context::new(store),
            notation,
            theory,
            rule,
            property,
            known: Vec::new(),
        }
    }

    pub fn check(mut self) -> Result<(), Fault> {
        let ty = self.context.store.entry(self.rule).classifier;
        let Some(head) = self.premises(ty)? else {
            return Ok(());
        };
        match self.theory.facts(head.family).reductions.last() {
            Some(reduction) if self.property == Property::Reduction => self
                .satisfies(head, reduction, Duty::Conclusion(head))
                .map_err(|it| it.at(self.rule, None)),
            _ => Ok(()),
        }
    }

    /// Opens a rule or a hypothesis, checks and assumes its premises, and returns its head.
    fn premises(&mut self, clause: Term) -> Result<Option<Call>, Fault> {
        let Some(mut clause) = self.context.open(clause, Role::Unknown) else {
            return Ok(None);
        };
        if self.property == Property::Reduction {
            // Time plays no part here, so a hypothesis may rely on any premise that has none.
            let store = &*self.context.store;
            clause
                .antecedents
                .sort_by_key(|&(_, premise)| !matches!(store.view(premise), View::Apply(_)));
        }
        for (position, premise) in clause.antecedents {
            // The outermost position is set last.
            self.premise(premise, clause.target)
                .map_err(|it| it.at(self.rule, Some(position)))?;
        }
        Ok(Some(clause.target))
    }

    /// Checks a premise of the clause for `caller`, and then assumes its reductions, unless they
    /// stand under a quantifier.
    fn premise(&mut self, premise: Term, caller: Call) -> Result<(), Fault> {
        let depth = self.context.depth();
        let Some(premise) = self.context.open(premise, Role::Parameter) else {
            return Ok(());
        };
        let callee = premise.target;
        for &(_, hypothesis) in premise.antecedents.iter().rev() {
            deeper(|| self.hypothesis(hypothesis))?;
        }
        if self.property == Property::Termination {
            self.call(caller, callee)?;
        }
        self.context.truncate(depth);
        if !premise.quantified {
            for reduction in &self.theory.facts(callee.family).reductions {
                let comparison = self.compare(
                    (callee, &reduction.left),
                    reduction.relation,
                    (callee, &reduction.right),
                );
                self.known.push(comparison);
            }
        }
        Ok(())
    }

    /// A hypothesis is one more rule for its family while it is assumed. It must keep that
    /// family's reductions even for termination, since whatever runs meanwhile may rest on them.
    pub fn hypothesis(&mut self, hypothesis: Term) -> Result<(), Fault> {
        let (depth, known) = (self.context.depth(), self.known.len());
        if let Some(head) = self.premises(hypothesis)? {
            for reduction in &self.theory.facts(head.family).reductions {
                self.satisfies(head, reduction, Duty::Hypothesis(head))?;
            }
        }
        self.context.truncate(depth);
        self.known.truncate(known);
        Ok(())
    }

    /// Within a group, the measure of `callee` must be below that of `caller`.
    fn call(&mut self, caller: Call, callee: Call) -> Result<(), Fault> {
        let (to, from) = (self.order(callee.family)?, self.order(caller.family)?);
        let place = |family| to.group.iter().position(|&it| it == family);
        let relation = match place(caller.family) {
            None if self.may_return(caller.family, callee.family) => {
                return Err(self.unrelated(caller, callee));
            }
            None => return Ok(()),
            later if place(callee.family) < later => Relation::LessOrEqual,
            _ => Relation::Less,
        };
        let goal = self.compare((callee, &to.order), relation, (caller, &from.order));
        self.require(&goal, Duty::Call { caller, callee })
    }

    /// Whether a call that leaves its group might lead back. One that leaves the group being
    /// checked goes to a group that was checked without it, but a hypothesis can start anywhere.
    fn may_return(&self, caller: Constant, callee: Constant) -> bool {
        let store = &*self.context.store;
        let checked = store.family(store.entry(self.rule).classifier);
        let order = checked.and_then(|it| self.theory.facts(it).termination.as_ref());
        !order.is_some_and(|it| it.group.contains(&caller))
            && self.theory.is_subordinate(caller, callee)
    }

    fn order(&self, family: Constant) -> Result<&'a Termination, Fault> {
        self.theory
            .facts(family)
            .termination
            .as_deref()
            .ok_or_else(|| self.unordered(family))
    }

    fn satisfies(&mut self, head: Call, reduction: &Reduction, duty: Duty) -> Result<(), Fault> {
        let goal = self.compare(
            (head, &reduction.left),
            reduction.relation,
            (head, &reduction.right),
        );
        self.require(&goal, duty)
    }

    fn compare(
        &mut self,
        left: (Call, &Order<usize>),
        relation: Relation,
        right: (Call, &Order<usize>),
    ) -> Comparison {
        Comparison {
            left: self.measure(left),
            relation,
            right: self.measure(right),
        }
    }

    fn measure(&mut self, (call, order): (Call, &Order<usize>)) -> Order<Object> {
        let (_, arguments) = self
            .context
            .spine(call.term)
            .expect("a call is headed by a constant");
        let Ok(measure) = order.try_map(&mut |&index| Ok::<_, Infallible>(arguments[index]));
        measure
    }

    fn require(&mut self, goal: &Comparison, duty: Duty) -> Result<(), Fault> {
        match Prover::new(&mut self.context, self.theory).prove(&self.known, goal) {
            Verdict::Proved => Ok(()),
            Verdict::Unproved => Err(self.unproved(goal, duty)),
            Verdict::Undecided => Err(self.undecided(goal, duty)),
        }
    }
}
