//! Inequalities between sizes, for termination and for bounds.
//!
//! The size of a term under θ is a sum of unknown natural numbers. An inequality holds if, once the
//! facts that are cited for it are taken away, what is left has no negative part.

use crate::budget::{Refusal, Result, descend, require};
use crate::case::Case;
use crate::statement::MeasureId;
use crate::term::{Head, Node, Term, Variable};
use crate::typing::under;

/// A closed object, with a type of the right shape. Its indices are never looked at.
#[derive(Clone)]
pub struct Object {
    term: Term,
    shape: Term,
}

impl Object {
    /// `Γ ⊢ term : shape`. To bind Γ changes no size.
    pub fn new(context: &[Term], term: &Term, shape: &Term) -> Result<Object> {
        Ok(Object {
            term: term.clone().under_lambdas(context.len())?,
            shape: shape.clone().under_pis(context)?,
        })
    }
}

/// `|small| < |large|` or `|small| ≤ |large|`.
#[derive(Clone)]
#[allow(missing_docs)]
pub struct Fact {
    pub measure: MeasureId,
    pub small: Object,
    pub large: Object,
    pub is_strict: bool,
}

/// A natural number, which only θ may know.
#[derive(Clone)]
pub enum Part {
    /// 1.
    One,
    /// The size of a variable.
    Variable(Variable),
    /// That of a variable with arguments that add to it.
    Application(Term),
}

/// Parts with their coefficients. A fact says that its sum is not negative.
pub type Sum = Vec<(Part, i64)>;

impl Case<'_> {
    /// The facts so far.
    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    /// `facts ⊢ goal`.
    pub(crate) fn check_inequality(&self, goal: &Fact, facts: &[usize]) -> Result<()> {
        let mut sum = self.slack(goal)?;
        for &fact in facts {
            let fact = self
                .facts
                .get(fact)
                .filter(|fact| fact.measure == goal.measure);
            for (part, times) in self.slack(fact.ok_or(Refusal("there is no such fact"))?)? {
                self.add(&mut sum, part, -times)?;
            }
        }
        let holds = sum.iter().all(|&(_, times)| times >= 0);
        require(holds, "an object is not known to be smaller")
    }

    /// `|large| - |small|`, less one if the fact is strict.
    pub fn slack(&self, fact: &Fact) -> Result<Sum> {
        let mut sum = vec![(Part::One, -i64::from(fact.is_strict))];
        for (Object { term, shape }, sign) in [(&fact.large, 1), (&fact.small, -1)] {
            self.measure(fact.measure, &mut Vec::new(), (term, shape), sign, &mut sum)?;
        }
        Ok(sum)
    }

    /// Adds `times · part` to `sum`. A bound variable means nothing outside its term, so an
    /// application that has one is never taken for another.
    pub fn add(&self, sum: &mut Sum, part: Part, times: i64) -> Result<()> {
        for (known, coefficient) in sum.iter_mut() {
            let is_same = match (&*known, &part) {
                (Part::One, Part::One) => true,
                (Part::Variable(one), Part::Variable(other)) => one == other,
                (Part::Application(one), Part::Application(other)) => {
                    one.is_closed_under(0) && other.is_closed_under(0) && self.equal(one, other)?
                }
                _ => false,
            };
            if is_same {
                *coefficient += times;
                return Ok(());
            }
        }
        sum.push((part, times));
        Ok(())
    }

    /// Adds `sign · |term|` to `sum`.
    fn measure(
        &self,
        measure: MeasureId,
        context: &mut Vec<Term>,
        (term, shape): (&Term, &Term),
        sign: i64,
        sum: &mut Sum,
    ) -> Result<()> {
        let _level = descend()?;
        if !self.checker.theory.counts(measure, shape.target()?.0)? {
            return Ok(());
        }
        let term = self.resolve(term)?;
        let (head, arguments) = match (term.node(), shape.node()) {
            (Node::Lambda(body), Node::Pi(domain, rest)) => {
                return under(context, domain, |context| {
                    self.measure(measure, context, (body, rest), sign, sum)
                });
            }
            (Node::Apply(head, arguments), _) => (*head, arguments),
            _ => return Err(Refusal("an object is expected")),
        };
        let shapes = self.classifier(context, head)?.binders().0;
        let mut arguments = arguments.iter().zip(&shapes);
        let Head::Variable(variable) = head else {
            self.add(sum, Part::One, sign)?;
            return arguments
                .try_for_each(|argument| self.measure(measure, context, argument, sign, sum));
        };
        // No size changes when a variable is replaced by a rigid head, or by what does not count.
        for (argument, shape) in arguments {
            if self.checker.theory.counts(measure, shape.target()?.0)?
                && matches!(self.contract(argument)?, None | Some(Head::Variable(_)))
            {
                return self.add(sum, Part::Application(term.clone()), sign);
            }
        }
        self.add(sum, Part::Variable(variable), sign)
    }
}
