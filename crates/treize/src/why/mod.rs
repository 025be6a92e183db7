//! Why a search went as it did. Each answer comes from running it again, so the first run pays nothing.

mod report;
mod stack;
mod surplus;

use treize_search::{Autopsy, Failed};
use treize_syntax::Polarity;
use treize_unify::{Telescope, Term, Terms};

pub(crate) use self::report::why_not;
pub(crate) use self::stack::stack;
pub(crate) use self::surplus::first_difference;
use crate::state::State;

/// Takes the chain of failed goals from the innermost out.
pub(crate) struct Inquest {
    autopsy: Autopsy,
}

impl Inquest {
    /// `None` if `goal` has a solution, or takes too long to fail.
    pub fn open(state: &mut State, goal: Term) -> Option<Inquest> {
        let autopsy = Autopsy::new(&mut state.program, &mut state.signature.store, goal)?;
        Some(Inquest { autopsy })
    }

    /// The innermost goal that is left, as it was called.
    pub fn goal(&mut self, state: &mut State) -> Option<Failed> {
        self.autopsy
            .innermost(&state.program, &mut state.signature.store)
    }

    /// Is done with that goal.
    pub fn skip(&mut self) {
        self.autopsy.pop();
    }

    /// Is done with that goal too. If it fails only for the outputs that it was given, this is the
    /// same goal with the outputs that it does have, good until the next is asked for.
    pub fn close(&mut self, state: &mut State) -> Option<Term> {
        let found = self.with_open_outputs(state);
        self.autopsy.pop();
        found
    }

    fn with_open_outputs(&mut self, state: &mut State) -> Option<Term> {
        let call = self.goal(state)?.call;
        let State {
            signature,
            program,
            theory,
            ..
        } = state;
        let store = &mut signature.store;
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
        self.autopsy
            .try_instead(program, store, atom)
            .then_some(atom)
    }
}
