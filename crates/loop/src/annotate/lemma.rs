//! The procedures that a proof may call: those that take only numbers, and give one result.

use std::rc::Rc;

use crate::arithmetic::{Rule, Term};
use crate::syntax::{Constant, ExpressionKind, Individual, Type};

/// A constant of the program. Its `forall`s are the unknowns 0, 1 and so on.
pub(super) struct Lemma {
    pub name: Rc<str>,
    pub is_included: bool,
    /// How many `forall`s it has.
    pub arity: usize,
    /// The numbers that it takes.
    pub inputs: Vec<Term>,
    pub conclusion: Conclusion,
}

/// What a call gives. It mentions each of the lemma's unknowns.
pub(super) enum Conclusion {
    Equation(Rule),
    Number(Term),
}

/// The lemmas among `constants`, but for those that a later constant hides.
pub(super) fn lemmas(constants: &[Constant]) -> Vec<Lemma> {
    let mut lemmas: Vec<Lemma> = Vec::new();
    for constant in constants {
        lemmas.retain(|lemma| lemma.name != constant.name.text);
        lemmas.extend(Lemma::of(constant));
    }
    lemmas
}

impl Lemma {
    fn of(constant: &Constant) -> Option<Lemma> {
        let ExpressionKind::Procedure(procedure) = &constant.value.kind else {
            return None;
        };
        let ([], [output]) = (&procedure.outputs.binders[..], &procedure.outputs.items[..]) else {
            return None;
        };
        let unknown = |variable: &Term| {
            let mut binders = procedure.binders.iter();
            let position =
                binders.rposition(|binder| Term::Variable(binder.text.clone()) == *variable);
            position.map(Term::unknown)
        };
        let term = |individual: &Individual| Term::from(individual).substitute(&unknown);
        let number = |ty: &Type| match ty {
            Type::Nat(individual) => individual.as_ref().map(term),
            _ => None,
        };
        let (conclusion, mentioned) = match &output.type_ {
            Type::Equal(left, right) => {
                let sides = [left, right].map(term);
                let [from, to] = sides.clone();
                (
                    Conclusion::Equation(Rule { from, to }),
                    Term::variables_of(&sides),
                )
            }
            other => {
                let result = number(other)?;
                let mentioned = result.variables();
                (Conclusion::Number(result), mentioned)
            }
        };
        let inputs = procedure.inputs.iter().map(|input| number(&input.type_));
        let lemma = Lemma {
            name: constant.name.text.clone(),
            is_included: constant.is_included(),
            arity: procedure.binders.len(),
            inputs: inputs.collect::<Option<_>>()?,
            conclusion,
        };
        (mentioned.len() == lemma.arity).then_some(lemma)
    }
}
