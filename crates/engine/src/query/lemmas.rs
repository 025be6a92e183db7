//! Checking the answers of a tabled search, with the answers that they rest on as lemmas.

use treize_elab::{Refusal, Typed};
use treize_search::TabledSearch;
use treize_signature::Lemmas;
use treize_unify::{Term, limits};

use crate::failure::Failure;
use crate::state::State;

/// Has the kernel check the present answer to `goal`, after the lemmas that it has not yet seen.
/// Gives the proof, which cites them, and its size in full. `None` if it cannot be stated.
pub(super) fn verify(
    search: &mut TabledSearch,
    lemmas: &mut Lemmas,
    state: &mut State,
    goal: Term,
) -> Result<Option<(Typed, u64)>, Failure> {
    let store = &mut state.signature.store;
    let Some(sketch) = search.sketch(&state.program, store) else {
        return Ok(None);
    };
    let refuse =
        |error| limits::check().map_or_else(Failure::from, |()| Refusal::Kernel(error).into());
    let derivation = search
        .abridge(store, &sketch, |store, lemma| {
            lemmas.define(store, lemma.proof, lemma.ty)
        })
        .map_err(refuse)?;
    let Ok(unknowns) = store.unknowns(&[goal, derivation.term]) else {
        return Ok(None);
    };
    (lemmas.verify(store, &unknowns, derivation.term, goal)).map_err(refuse)?;
    let proof = Typed {
        term: derivation.term,
        classifier: goal,
    };
    Ok(Some((proof, derivation.size)))
}
