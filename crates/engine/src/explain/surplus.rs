//! Why a goal has more solutions than it should.

use treize_elab::Typed;
use treize_print::{Naming, Style};
use treize_search::{Evidence, Search, Used};
use treize_unify::{Head, Term};

use super::report::place;
use crate::inferences::inferences;
use crate::state::State;

/// Where the derivation of solution `number`, which is not the first, parts from the one before.
pub(crate) fn first_difference(
    state: &mut State,
    goal: Term,
    naming: &Naming,
    number: u64,
) -> Option<Vec<String>> {
    let mut search = Search::new(
        &mut state.program,
        &mut state.signature.store,
        goal,
        Evidence::Derivation,
    );
    let mut derive = |state: &mut State, skipped| {
        let State {
            signature, program, ..
        } = state;
        for _ in 0..=skipped {
            if search.next(program, &mut signature.store) != Ok(true) {
                return None;
            }
        }
        let term = search.derivation(program, &mut signature.store)?.term;
        Some(inferences(
            signature,
            Typed {
                term,
                classifier: goal,
            },
        ))
    };
    let earlier: Vec<Head> = derive(state, number.checked_sub(2)?)?
        .iter()
        .map(|inference| inference.rule)
        .collect();
    let (one, other) = earlier
        .into_iter()
        .zip(derive(state, 0)?)
        .find(|(one, other)| *one != other.rule)?;
    let places = [one, other.rule].map(|head| match head {
        Head::Constant(rule) | Head::Defined(rule) => place(state, Used::Rule(rule)),
        _ => " (a hypothesis)".to_owned(),
    });
    let mut printer = state.printer(
        naming.clone(),
        Style {
            nodes: 80,
            ..Style::ONE_LINE
        },
    );
    printer.enter(other.scope);
    Some(vec![
        format!(
            "solutions {} and {number} first differ at {}",
            number - 1,
            printer.term(other.conclusion)
        ),
        format!("  one uses {}{}", printer.name(one), places[0]),
        format!("  the other uses {}{}", printer.name(other.rule), places[1]),
    ])
}
