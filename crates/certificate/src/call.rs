//! What a theorem is given, and what a call of it gives.

use crate::budget::{Result, require};
use crate::case::{Case, Pair};
use crate::size::{Fact, Object};
use crate::statement::{Bound, Claim, Polarity, Statement};
use crate::term::{Head, Node, Telescope, Term};
use crate::unify::Outcome;

/// `derivation : a arguments`.
#[derive(Clone)]
#[allow(missing_docs)]
pub struct Answer {
    pub arguments: Vec<Term>,
    pub derivation: Term,
}

impl Answer {
    /// One that is only asked for. Its outputs and its derivation are blanks.
    pub fn asked(arguments: Vec<Term>) -> Result<Answer> {
        let derivation = Term::new(Node::Type)?;
        Ok(Answer {
            arguments,
            derivation,
        })
    }
}

impl Case<'_> {
    /// Checks that `statement` makes sense: above all, that no input depends on an output.
    pub(crate) fn check_statement(&self, statement: &Statement) -> Result<()> {
        let (mode, is_total) = (&statement.mode, statement.claim == Claim::Total);
        let binders = self.checker.classifier(statement.family)?.binders().0;
        require(mode.len() == binders.len(), "a mode has the wrong length")?;
        let may_be_bounded = is_total || statement.bounds.is_empty();
        require(may_be_bounded, "a uniqueness has a bound")?;
        let is_complete = !is_total || !mode.contains(&Polarity::Ignored);
        require(is_complete, "a totality ignores an argument")?;
        for (position, ty) in binders.iter().enumerate() {
            let mut earlier = (0..).zip(mode[..position].iter().rev());
            let is_early = is_total
                && mode[position] == Polarity::Input
                && earlier
                    .any(|(index, polarity)| *polarity != Polarity::Input && ty.mentions(index));
            require(!is_early, "an input depends on an output")?;
        }
        let is_given = |position| match mode.get(position) {
            Some(polarity) => *polarity == Polarity::Input,
            None => !is_total && position == mode.len(),
        };
        let mut order = statement.order.iter();
        let is_on_inputs = order.all(|&(_, position)| is_given(position));
        require(is_on_inputs, "an order is not on the inputs")
    }

    /// The arguments of the family of `statement`, where `next` makes each input from its type. An
    /// output is a blank, which no input depends on.
    pub(crate) fn inputs(
        &mut self,
        statement: &Statement,
        mut next: impl FnMut(&mut Self, Term) -> Result<Term>,
    ) -> Result<Vec<Term>> {
        let mut kind = Telescope::new(self.checker.classifier(statement.family)?);
        for polarity in &statement.mode {
            let value = match polarity {
                Polarity::Input => next(self, kind.next_domain()?)?,
                _ => Term::new(Node::Type)?,
            };
            kind.supply(value);
        }
        Ok(kind.values)
    }

    /// Makes a variable for all that the theorem is given. For a totality that is its inputs, in an
    /// answer that is blank otherwise, and for a uniqueness two answers that share them.
    pub fn enter(&mut self) -> Result<Vec<Answer>> {
        let statement = self.statement;
        if statement.claim == Claim::Total {
            let arguments = self.inputs(statement, |case, ty| case.fresh(&[], &ty))?;
            return Ok(vec![Answer::asked(arguments)?]);
        }
        let first = self.answer(statement, &[], &[])?;
        let second = self.answer(statement, &[], &first.arguments)?;
        Ok(vec![first, second])
    }

    /// An answer in Γ that exists. It has the inputs of `given`, if that is not empty, and new
    /// variables for the rest.
    fn answer(
        &mut self,
        statement: &Statement,
        context: &[Term],
        given: &[Term],
    ) -> Result<Answer> {
        let mut kind = Telescope::new(self.checker.classifier(statement.family)?);
        for (position, polarity) in statement.mode.iter().enumerate() {
            let value = match (polarity, given.get(position)) {
                (Polarity::Input, Some(input)) => input.clone(),
                _ => self.fresh(context, &kind.next_domain()?)?,
            };
            kind.supply(value);
        }
        let family = Head::Constant(statement.family);
        let ty = Term::new(Node::Apply(family, kind.values[..].into()))?;
        Ok(Answer {
            derivation: self.fresh(context, &ty)?,
            arguments: kind.values,
        })
    }

    /// What the totality `lemma` gives in Γ for the inputs among `arguments`. Its bounds become facts.
    pub fn call_total(
        &mut self,
        lemma: &Statement,
        context: &[Term],
        arguments: &[Term],
    ) -> Result<Answer> {
        let answer = self.answer(lemma, context, arguments)?;
        for &bound in &lemma.bounds {
            self.facts.push(self.bound(lemma, context, &answer, bound)?);
        }
        Ok(answer)
    }

    /// What the uniqueness `lemma` gives, for the arguments of two derivations.
    pub fn call_unique(
        &mut self,
        lemma: &Statement,
        one: &[Term],
        other: &[Term],
    ) -> Result<Outcome> {
        let pairs = pairs(lemma, Polarity::Output, one, other);
        let equations = pairs.map(|(one, other)| (one.clone(), other.clone()));
        self.unify(equations.collect())
    }

    /// Whether two lists of arguments are the same at the positions that have `polarity`.
    pub fn agree(
        &self,
        statement: &Statement,
        polarity: Polarity,
        one: &[Term],
        other: &[Term],
    ) -> Result<bool> {
        self.all_equal(pairs(statement, polarity, one, other))
    }

    /// What `bound` says of `answer`.
    pub fn bound(
        &self,
        statement: &Statement,
        context: &[Term],
        answer: &Answer,
        bound: Bound,
    ) -> Result<Fact> {
        Ok(Fact {
            measure: bound.measure,
            small: self.object(statement, context, answer, bound.small)?,
            large: self.object(statement, context, answer, bound.large)?,
            is_strict: bound.is_strict,
        })
    }

    /// An argument of `answer`, or after the last its derivation.
    pub fn object(
        &self,
        statement: &Statement,
        context: &[Term],
        answer: &Answer,
        position: usize,
    ) -> Result<Object> {
        let shapes = self.checker.classifier(statement.family)?.binders().0;
        match answer.arguments.get(position).zip(shapes.get(position)) {
            Some((argument, shape)) => Object::new(context, argument, shape),
            None => {
                let shape = Term::new(Node::Apply(Head::Constant(statement.family), [].into()))?;
                Object::new(context, &answer.derivation, &shape)
            }
        }
    }
}

fn pairs<'t>(
    statement: &'t Statement,
    wanted: Polarity,
    one: &'t [Term],
    other: &'t [Term],
) -> impl Iterator<Item = Pair<'t>> {
    let all = statement.mode.iter().zip(one.iter().zip(other));
    all.filter_map(move |(polarity, pair)| (*polarity == wanted).then_some(pair))
}
