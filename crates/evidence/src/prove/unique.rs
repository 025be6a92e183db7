//! Using a uniqueness, and proving one.

use treize_certificate::{
    Answer, Head, Node, Outcome, Polarity, Program, Telescope, Term, Variable, descend,
};

use super::prover::{Attempt, Next, Prover};
use super::refine::Dropping;

impl<'a> Prover<'a> {
    /// Identifies the outputs of two of `variables` that have the same inputs, and goes on with
    /// `next`. It is `None` if there are no such two, and it leaves the case as it was.
    pub fn contract(
        &mut self,
        variables: &[Variable],
        next: Next<'_, 'a>,
    ) -> Attempt<Option<Program>> {
        let mut derivations = Vec::new();
        for &variable in variables {
            let ty = &self.case.variable(variable)?.0;
            if let Node::Apply(Head::Constant(family), _) = ty.node()
                && self.plan.uniquenesses.contains_key(family)
            {
                derivations.push((
                    Term::new(Node::Apply(Head::Variable(variable), [].into()))?,
                    ty.clone(),
                ));
            }
        }
        for (position, one) in derivations.iter().enumerate() {
            for other in &derivations[..position] {
                if let Some(program) = self.identify(one, other, next)? {
                    return Ok(Some(program));
                }
            }
        }
        Ok(None)
    }

    /// The same for two derivations with their types, which may be hypothetical.
    fn identify(
        &mut self,
        (one, ty): &(Term, Term),
        (other, other_ty): &(Term, Term),
        next: Next<'_, 'a>,
    ) -> Attempt<Option<Program>> {
        let ((family, arguments), (other_family, others)) = (ty.target()?, other_ty.target()?);
        let Some(lemmas) = self.plan.uniquenesses.get(&family) else {
            return Ok(None);
        };
        if family != other_family {
            return Ok(None);
        }
        let (assumptions, mut derivations) = (ty.binders().0, vec![one.clone(), other.clone()]);
        for (assumption, other) in assumptions.iter().zip(&other_ty.binders().0) {
            if !self.case.equal(assumption, other)? {
                return Ok(None);
            }
        }
        for derivation in &mut derivations {
            while let Node::Lambda(body) = derivation.node() {
                *derivation = body.clone();
            }
        }
        for &theorem in lemmas {
            let lemma = &self.plan.statements()[theorem.0];
            let agree = |polarity| self.case.agree(lemma, polarity, arguments, others);
            if !agree(Polarity::Input)? || agree(Polarity::Output)? || !self.can_call(theorem)? {
                continue;
            }
            let asked = Answer {
                arguments: arguments.to_vec(),
                derivation: derivations[0].clone(),
            };
            let Ok(call) = self.call(theorem, assumptions.clone(), derivations.clone(), &asked)
            else {
                continue;
            };
            let before = self.case.mark();
            let rest = match self.case.call_unique(lemma, arguments, others)? {
                Outcome::Clash => Some(Ok(None)),
                Outcome::Solved => Some(next(self).map(|rest| Some(rest.into()))),
                Outcome::Partial => None,
            };
            self.case.undo(before);
            if let Some(rest) = rest {
                return Ok(Some(Program::Call(call, rest?)));
            }
        }
        Ok(None)
    }

    /// Splits both derivations. Where they can end in one rule, its premises are identified.
    pub fn uniqueness(&mut self) -> Attempt {
        self.split_given(0, &|prover| prover.split_given(1, &Prover::same_rule))
    }

    fn split_given(&mut self, which: usize, next: Next<'_, 'a>) -> Attempt {
        let Node::Apply(Head::Variable(variable), _) = *self.given[which].derivation.node() else {
            unreachable!("a theorem is given variables");
        };
        let program = self.split(variable, Dropping::GoOn, next)?;
        Ok(program.expect("a theorem sees its own family"))
    }

    fn same_rule(&mut self) -> Attempt {
        let _level = descend()?;
        let (own, [one, other]) = (self.case.statement, [&self.given[0], &self.given[1]]);
        if self
            .case
            .agree(own, Polarity::Output, &one.arguments, &other.arguments)?
        {
            return Ok(Program::Return(None, Vec::new()));
        }
        let (premises, others) = (
            self.premises(&one.derivation)?,
            self.premises(&other.derivation)?,
        );
        for (one, other) in premises.iter().zip(&others).rev() {
            if let Some(program) = self.identify(one, other, &Prover::same_rule)? {
                return Ok(program);
            }
        }
        Err(self.failure("two derivations may have different outputs"))
    }

    /// The arguments of the last step of `derivation`, with their types.
    fn premises(&self, derivation: &Term) -> Attempt<Vec<(Term, Term)>> {
        let (derivation, mut premises) = (self.case.resolve(derivation)?, Vec::new());
        if let Node::Apply(head, arguments) = derivation.node() {
            let mut telescope = Telescope::new(self.case.classifier(&[], *head)?);
            for argument in arguments {
                premises.extend(telescope.domain()?.map(|ty| (argument.clone(), ty)));
                telescope.supply(argument.clone());
            }
        }
        Ok(premises)
    }
}
