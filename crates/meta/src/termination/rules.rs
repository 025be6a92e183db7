//! The comparisons that a rule owes, and those that its premises provide.

use std::convert::Infallible;

use smallvec::SmallVec;
use treize_signature::Notation;
use treize_syntax::{Order, Relation};
use treize_unify::{Constant, Store, Term, Terms, deeper};

use super::cases::Verdict;
use super::context::{Context, Object};
use super::formula::Comparison;
use super::report::Duty;
use super::subterm::Prover;
use crate::checker::{Fault, require_declared};
use crate::clause::{Assumption, Atom, Clause, Premise};
use crate::holes::mentions;
use crate::rule::{Role, Rule, Source};
use crate::theory::{Group, Reduction};
use crate::{Step, Theory};

#[derive(Copy, Clone)]
pub(super) enum Property<'a> {
    /// By the orders of the directive being checked.
    Termination(&'a Group),
    Reduction,
    /// Only what is asked of hypotheses.
    Assumptions,
}

/// The conclusion of the clause that makes a call.
#[derive(Copy, Clone)]
struct Caller {
    atom: Atom,
    is_hypothesis: bool,
}

/// The check of one rule.
pub(super) struct RuleChecker<'a> {
    pub context: Context<'a>,
    pub notation: &'a Notation,
    pub theory: &'a Theory,
    pub source: Source<'a>,
    property: Property<'a>,
    /// What the premises so far say of their solutions.
    pub known: Vec<Comparison>,
    /// Those premises, for an error to say where a term comes from.
    pub earlier: SmallVec<[Atom; 8]>,
}

impl<'a> RuleChecker<'a> {
    pub fn new(
        store: &'a mut Store,
        notation: &'a Notation,
        theory: &'a Theory,
        source: Source<'a>,
        property: Property<'a>,
    ) -> Self {
        RuleChecker {
            context: Context::new(store),
            notation,
            theory,
            source,
            property,
            known: Vec::new(),
            earlier: SmallVec::new(),
        }
    }

    pub fn check(mut self, rule: &Rule) -> Result<(), Fault> {
        let context = rule.context.iter();
        let outer: Terms = context
            .map(|&(binder, role)| self.context.bind(role, binder))
            .collect();
        let is_hypothesis = matches!(rule.source, Source::Hypothesis(..));
        let conclusion = self
            .premises(&rule.clause, &outer, is_hypothesis)
            .map_err(|(position, fault)| fault.at(rule.source, Some(position)))?;
        match (
            self.property,
            self.theory.facts(conclusion.family).reductions.last(),
        ) {
            (Property::Reduction, Some(reduction)) => self
                .satisfies(conclusion, reduction, Duty::Conclusion(conclusion))
                .map_err(|fault| fault.at(rule.source, None)),
            _ => Ok(()),
        }
    }

    /// Opens a clause, checks and assumes its premises, and returns its conclusion. `outer` has
    /// the values of its loose indices.
    fn premises(
        &mut self,
        clause: &Clause,
        outer: &[Term],
        is_hypothesis: bool,
    ) -> Result<Atom, (usize, Fault)> {
        let mut values = Terms::from_slice(outer);
        let variables = clause.variables.iter();
        values.extend(variables.map(|&binder| self.context.bind(Role::Unknown, binder)));
        let atom = self.close(clause.conclusion, &values);
        let mut premises: Vec<&Premise> = clause.premises.iter().collect();
        if let Property::Reduction | Property::Assumptions = self.property {
            // Time plays no part here, so a hypothesis may rely on any premise that has none.
            premises.sort_by_key(|premise| !premise.assumptions.is_empty());
        }
        for premise in premises {
            let visible = &values[..outer.len() + premise.visible];
            self.premise(
                premise,
                visible,
                Caller {
                    atom,
                    is_hypothesis,
                },
            )
            .map_err(|fault| (premise.position, fault))?;
        }
        Ok(atom)
    }

    fn close(&mut self, atom: Atom, values: &[Term]) -> Atom {
        let term = self.context.store.instantiate(atom.term, values);
        Atom { term, ..atom }
    }

    /// Checks a premise, and then assumes its reductions, unless they stand under a quantifier.
    fn premise(&mut self, premise: &Premise, outer: &[Term], caller: Caller) -> Result<(), Fault> {
        let (depth, mut values) = (self.context.depth(), Terms::from_slice(outer));
        for (position, &assumption) in premise.assumptions.iter().enumerate() {
            match assumption {
                Assumption::Parameter(binder) => {
                    values.push(self.context.bind(Role::Parameter, binder))
                }
                Assumption::Hypothesis(ty) => deeper(|| self.hypothesis(ty, &values))
                    .map_err(|fault| fault.behind(Step::Domain(position)))?,
            }
        }
        let callee = self.close(premise.call, &values);
        if let Property::Termination(claimed) = self.property {
            self.call(caller, callee, claimed)?;
        }
        self.context.truncate(depth);
        if values.len() == outer.len() {
            self.earlier.push(callee);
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
    fn hypothesis(&mut self, ty: Term, outer: &[Term]) -> Result<(), Fault> {
        let (depth, known, earlier) = (self.context.depth(), self.known.len(), self.earlier.len());
        let clause = Clause::of(self.context.store, ty);
        let conclusion = self
            .premises(&clause, outer, true)
            .map_err(|(position, fault)| fault.behind(Step::Domain(position)))?;
        for reduction in &self.theory.facts(conclusion.family).reductions {
            self.satisfies(conclusion, reduction, Duty::Hypothesis(conclusion))?;
        }
        self.context.truncate(depth);
        self.known.truncate(known);
        self.earlier.truncate(earlier);
        Ok(())
    }

    /// Within a group, the measure of `callee` must be below that of `caller`. No call that
    /// leaves a group may lie on a cycle: it goes to an older group, or to one that cannot return.
    fn call(&mut self, caller: Caller, callee: Atom, claimed: &'a Group) -> Result<(), Fault> {
        require_declared(self.context.store, self.notation, callee.family)?;
        let callees = self.group(callee.family)?;
        let group = if caller.is_hypothesis {
            self.group(caller.atom.family)?
        } else {
            claimed
        };
        let (is_hypothesis, caller) = (caller.is_hypothesis, caller.atom);
        let Some(to) = group.members.get(&callee.family) else {
            if callees.age > group.age && self.theory.is_subordinate(caller.family, callee.family) {
                return Err(self.unrelated(caller, callee));
            }
            return Ok(());
        };
        let from = &group.members[&caller.family];
        let relation = if to.place < from.place {
            Relation::LessOrEqual
        } else {
            Relation::Less
        };
        let goal = self.compare((callee, &to.order), relation, (caller, &from.order));
        let mut fault = match self.require(&goal, Duty::Call { caller, callee }) {
            Ok(()) => return Ok(()),
            Err(fault) => fault.behind(self.measured(callee, &to.order)),
        };
        if !is_hypothesis && let Some(step) = self.measured(caller, &from.order) {
            fault = fault.also(self.source, None, vec![step], "compared with this");
        }
        Err(self.advise_on_call(fault, caller, callee, &to.order))
    }

    fn group(&self, family: Constant) -> Result<&'a Group, Fault> {
        let group = self.theory.facts(family).termination.as_deref();
        group.ok_or_else(|| self.unordered(family))
    }

    fn satisfies(&mut self, head: Atom, reduction: &Reduction, duty: Duty) -> Result<(), Fault> {
        let goal = self.compare(
            (head, &reduction.left),
            reduction.relation,
            (head, &reduction.right),
        );
        self.require(&goal, duty)
    }

    pub fn compare(
        &mut self,
        left: (Atom, &Order<usize>),
        relation: Relation,
        right: (Atom, &Order<usize>),
    ) -> Comparison {
        Comparison {
            left: self.measure(left),
            relation,
            right: self.measure(right),
        }
    }

    fn measure(&mut self, (call, order): (Atom, &Order<usize>)) -> Order<Object> {
        let (_, arguments) = self
            .context
            .spine(call.term)
            .expect("a call is headed by a constant");
        let Ok(measure) = order.try_map(&mut |&index| Ok::<_, Infallible>(arguments[index]));
        measure
    }

    /// Whether `goal` may yet come to hold, by how a hole is filled.
    fn depends_on_hole(&mut self, goal: &Comparison) -> bool {
        let Context { store, holes, .. } = &mut self.context;
        (self.known.iter().chain([goal]))
            .flat_map(|comparison| [&comparison.left, &comparison.right])
            .flat_map(Order::arguments)
            .any(|object| mentions(store, object.term, holes))
    }

    fn require(&mut self, goal: &Comparison, duty: Duty) -> Result<(), Fault> {
        match Prover::new(&mut self.context, self.theory).prove(&self.known, goal) {
            Verdict::Proved => Ok(()),
            _ if self.depends_on_hole(goal) => Ok(()),
            Verdict::Unproved => Err(self.unproved(goal, duty)),
            Verdict::Undecided => Err(self.undecided(goal, duty)),
        }
    }
}
