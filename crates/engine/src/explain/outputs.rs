//! Telling a goal that fails only for the outputs that it was given.

use treize_search::FailureChain;
use treize_syntax::Polarity;
use treize_unify::{Telescope, Term, Terms};

use crate::state::State;

/// The innermost goal of `chain` with the outputs that it does have, if it fails only for those
/// that it was given. That is good until the chain is next asked for a goal.
pub(super) fn with_true_outputs(state: &mut State, chain: &mut FailureChain) -> Option<Term> {
    let State {
        signature,
        program,
        theory,
        ..
    } = state;
    let store = &mut signature.store;
    let call = chain.innermost(program, store)?.call;
    let family = store.target(call.atom)?;
    let mut kind = Telescope::new(store.entry(family).classifier);
    let (mut arguments, mut opened) = (Terms::new(), false);
    for (position, &polarity) in theory.mode(family)?.iter().enumerate() {
        let mut argument = store.resolve(store.argument(call.atom, position));
        if polarity == Polarity::Output {
            opened |= store.as_meta(argument).is_none();
            let (_, ty) = kind.domain(store)?;
            argument = store.meta(call.scope, ty);
        }
        kind.supply(store, argument);
        arguments.push(argument);
    }
    if !opened {
        return None;
    }
    let atom = store.application(store.head(family), &arguments);
    chain.try_instead(program, store, atom).then_some(atom)
}
