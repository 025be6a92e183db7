//! The evidence that a call needs: that it stays in its lemma's worlds, and that it goes down.

use treize_certificate::{Answer, Call, Fact, Facts, Lemma, Statement, Term, TheoremId};

use super::prover::{Attempt, Prover};
use super::sizes::justify;
use super::worlds::{divide, divisions};

impl Prover<'_> {
    /// Whether the contexts of this theorem are those of `theorem`.
    pub fn can_call(&self, theorem: TheoremId) -> Attempt<bool> {
        Ok(match self.positions.get(&theorem) {
            Some(position) => position.is_some(),
            None => divisions(&self.case, &self.plan.statements()[theorem.0])?.is_some(),
        })
    }

    /// A call of `theorem` on `arguments`, which make `asked`, under `assumptions`.
    pub fn call(
        &mut self,
        theorem: TheoremId,
        assumptions: Vec<Term>,
        arguments: Vec<Term>,
        asked: &Answer,
    ) -> Attempt<Call> {
        let (lemma, name) = (&self.plan.statements()[theorem.0], self.plan.name(theorem));
        let position = self.position(theorem)?;
        let outside = || self.failure(&format!("a call of `{name}` leaves its worlds"));
        let descent = self.descent(lemma, &assumptions, asked)?;
        Ok(Call {
            blocks: divide(&self.case, lemma, &assumptions, 0)?.ok_or_else(outside)?,
            descent: descent
                .ok_or_else(|| self.failure(&format!("a call of `{name}` is not smaller")))?,
            lemma: position.ok_or_else(outside)?,
            assumptions,
            arguments,
        })
    }

    fn position(&mut self, theorem: TheoremId) -> Attempt<Option<usize>> {
        if !self.positions.contains_key(&theorem) {
            let divisions = divisions(&self.case, &self.plan.statements()[theorem.0])?;
            self.positions
                .insert(theorem, divisions.is_some().then_some(self.lemmas.len()));
            self.lemmas
                .extend(divisions.map(|divisions| Lemma { theorem, divisions }));
        }
        Ok(self.positions[&theorem])
    }

    fn descent(
        &self,
        lemma: &Statement,
        context: &[Term],
        asked: &Answer,
    ) -> Attempt<Option<Vec<Facts>>> {
        let (case, own, mut descent) = (&self.case, self.case.statement, Vec::new());
        if lemma.group < own.group {
            return Ok(Some(descent));
        }
        for (&(measure, small), &(_, large)) in lemma.order.iter().zip(&own.order) {
            let mut goal = Fact {
                measure,
                small: case.object(lemma, context, asked, small)?,
                large: case.object(own, &[], &self.given[0], large)?,
                is_strict: true,
            };
            if let Some(facts) = justify(case, &goal)? {
                descent.push(facts);
                return Ok(Some(descent));
            }
            goal.is_strict = false;
            let Some(facts) = justify(case, &goal)? else {
                return Ok(None);
            };
            descent.push(facts);
        }
        Ok((lemma.rank < own.rank).then_some(descent))
    }
}
