//! Constants that no text can name any more.

use treize_unify::{Constant, Head, View};

use crate::prove::clause::{Callee, Clause};
use crate::prove::induction::Induction;
use crate::prove::prover::Prover;

/// One that the clauses would have to show.
pub(in crate::prove) fn hidden_constant(
    prover: &mut Prover,
    induction: &Induction,
) -> Option<Constant> {
    let (mut clauses, mut terms): (Vec<&Clause>, _) = (Vec::new(), Vec::new());
    let signature = &mut *prover.bench.signature;
    let (store, notation) = (&mut signature.store, &signature.notation);
    for goal in &induction.goals {
        let implicit = notation.implicit(prover.families[goal.member]);
        for clause in goal.proof.iter().flat_map(|proof| &proof.clauses) {
            terms.extend(&clause.arguments[implicit..]);
            clauses.push(clause);
        }
    }
    while let Some(clause) = clauses.pop() {
        for premise in &clause.premises {
            match &premise.callee {
                Callee::Declared(lemma) => {
                    terms.extend(&premise.arguments[notation.implicit(*lemma)..])
                }
                Callee::Auxiliary(lemma) => {
                    let variables = lemma.inputs.iter().chain(&lemma.outputs);
                    terms.extend(variables.map(|&variable| store.type_of_unknown(variable)));
                    terms.extend(lemma.clauses.iter().flat_map(|clause| &clause.arguments));
                    clauses.extend(&lemma.clauses);
                }
            }
        }
    }
    while let Some(term) = terms.pop() {
        match store.inspect(term) {
            (_, View::Lambda(_, body)) => terms.push(body),
            (_, View::Pi(_, from, to) | View::Arrow(from, to)) => terms.extend([from, to]),
            (term, View::Apply(Head::Constant(constant) | Head::Defined(constant))) => {
                if notation.is_shadowed(constant) && !notation.is_internal(constant) {
                    return Some(constant);
                }
                terms.extend(
                    store
                        .arguments(term)
                        .iter()
                        .skip(notation.implicit(constant)),
                );
            }
            (term, View::Apply(_)) => terms.extend(store.arguments(term)),
            _ => {}
        }
    }
    None
}
