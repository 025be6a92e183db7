//! The coercions that take one type to another of the same shape.

use std::rc::Rc;

use treize_engine::{Halt, Tree};

use super::citation::{Citations, Unheld};
use super::scope::Scope;
use crate::arithmetic::{Axioms, Budget, Step, Term, Unproved};

/// Why no coercions lead from one type to another.
pub(super) enum Obstacle {
    /// They differ in more than their individuals.
    Shape,
    /// This equation is about a variable that the type itself binds.
    Bound([Term; 2]),
    /// A coercion would have to mention this individual.
    Hidden(String),
    Unproved([Term; 2], Unproved),
    /// A lemma that this equation needs would have to count up to an individual that nothing holds.
    Unheld([Term; 2], Term),
    /// The arguments of a call do not determine this `forall`.
    Undetermined(String),
    /// The budget ran out, so nothing is known.
    Halted(Halt),
}

impl Obstacle {
    /// The same, with the sides of its equation exchanged.
    pub fn reversed(mut self) -> Obstacle {
        if let Obstacle::Unproved(sides, _) | Obstacle::Unheld(sides, _) = &mut self {
            sides.reverse();
        }
        if let Obstacle::Unproved(_, Unproved::False(_, values)) = &mut self {
            values.reverse();
        }
        self
    }
}

/// What takes one type to another.
#[derive(Default)]
pub(super) struct Conversion {
    /// They come first, and prove the equations that are not at hand.
    pub commands: Vec<String>,
    /// Each `:> {hole/pattern}[proof]`, in the order they apply.
    pub coercions: Vec<String>,
}

/// Compares two types, at one point of a program.
pub(super) struct Comparison<'a> {
    pub axioms: &'a Axioms,
    pub budget: &'a Budget,
    pub scope: &'a Scope,
    pub citations: Citations<'a>,
}

impl Comparison<'_> {
    pub fn convert(mut self, found: &Rc<Tree>, expected: &Tree) -> Result<Conversion, Obstacle> {
        let slots = self.scope.slots(found, expected).ok_or(Obstacle::Shape)?;
        let mut present = Vec::from_iter(slots.iter().map(|slot| slot.found.clone()));
        let (hole, mut coercions) = (self.scope.hole(), Vec::new());
        for (position, slot) in slots.into_iter().enumerate() {
            let steps = self.steps(&slot.found, &slot.expected, &slot.binders)?;
            let sides = [slot.found, slot.expected];
            for step in steps {
                self.budget.poll().map_err(Obstacle::Halted)?;
                present[position] = step.context.clone();
                if let Some(name) = Scope::hidden(present.iter().chain([&step.old, &step.new])) {
                    return Err(Obstacle::Hidden(name));
                }
                let proof = self.citations.cite(self.axioms, &step, hole);
                let proof = proof.map_err(|Unheld(term)| Obstacle::Unheld(sides.clone(), term))?;
                let pattern = self.scope.text(found, &present);
                coercions.push(format!(":> {{{hole}/{pattern}}}[{proof}]"));
                present[position] = step.result();
            }
        }
        let commands = self.citations.commands;
        Ok(Conversion {
            commands,
            coercions,
        })
    }

    /// A coercion's equation stands outside its pattern, so only subterms without a bound
    /// variable can be rewritten.
    fn steps(&self, old: &Term, new: &Term, binders: &[Rc<str>]) -> Result<Vec<Step>, Obstacle> {
        if old == new {
            return Ok(Vec::new());
        }
        if !old.has_unknowns() && !new.has_unknowns() {
            return self.prove([old, new]);
        }
        self.steps_inside(old, new, binders).map_err(|obstacle| {
            if matches!(obstacle, Obstacle::Halted(_)) {
                return obstacle;
            }
            let name = |term: &Term| {
                binders
                    .iter()
                    .rev()
                    .nth(term.as_unknown()?)
                    .cloned()
                    .map(Term::Variable)
            };
            let sides = [old, new].map(|side| side.substitute(&name));
            match self.prove(sides.each_ref()) {
                Ok(_) => Obstacle::Bound(sides),
                Err(obstacle) => obstacle,
            }
        })
    }

    fn prove(&self, [old, new]: [&Term; 2]) -> Result<Vec<Step>, Obstacle> {
        let proof = self
            .axioms
            .prove_from(&self.citations.facts(), old, new, self.budget)
            .map_err(Obstacle::Halted)?;
        proof.map_err(|why| Obstacle::Unproved([old.clone(), new.clone()], why))
    }

    fn steps_inside(
        &self,
        old: &Term,
        new: &Term,
        binders: &[Rc<str>],
    ) -> Result<Vec<Step>, Obstacle> {
        let halves = old
            .split()
            .zip(new.split())
            .filter(|(old, new)| old.0 == new.0);
        let ((function, mut arguments), (_, targets)) = halves.ok_or(Obstacle::Shape)?;
        let mut all = Vec::new();
        for (position, target) in targets.into_iter().enumerate() {
            let argument = std::mem::replace(&mut arguments[position], Term::Hole);
            let around = Term::apply(function, arguments.clone());
            for step in self.steps(&argument, &target, binders)? {
                all.push(Step {
                    context: around.fill(&step.context),
                    ..step
                });
            }
            arguments[position] = target;
        }
        Ok(all)
    }
}
