//! Finding a variable in a term, so that an error can point at it.

use treize_signature::Notation;
use treize_unify::{Constant, Head, Store, Term, View, deeper};

use crate::Step;

pub(super) struct Occurrence {
    /// It goes through explicit arguments only, so the text has it too.
    pub path: Vec<Step>,
    /// If the path ends short of the variable, the constant there, whose implicit argument has it.
    pub hidden_in: Option<Application>,
}

pub(super) struct Application {
    pub head: Constant,
    /// With the λs around it, or else the nearest term around it that stands under none.
    pub term: Term,
}

/// The clearest occurrence of the loose `index` in the arguments at `positions` of `term`: the first
/// that is written out, if there is one.
pub(super) fn in_arguments(
    store: &mut Store,
    notation: &Notation,
    term: Term,
    positions: impl Iterator<Item = usize>,
    index: u32,
) -> Option<Occurrence> {
    let head = match store.view(term) {
        View::Apply(Head::Constant(head) | Head::Defined(head)) => Some(head),
        _ => None,
    };
    let implicit = head.map_or(0, |head| notation.implicit(head));
    let mut hidden = None;
    for position in positions {
        let argument = store.argument(term, position);
        if !store.mentions(argument, index) {
            continue;
        }
        let Some(explicit) = position.checked_sub(implicit) else {
            hidden = Some(Occurrence {
                path: Vec::new(),
                hidden_in: head.map(|head| Application { head, term }),
            });
            continue;
        };
        let Some(mut found) = deeper(|| within(store, notation, argument, index)) else {
            continue;
        };
        found.path.insert(0, Step::Argument(head, explicit));
        if found.hidden_in.is_none() {
            return Some(found);
        }
        hidden = Some(found);
    }
    hidden
}

fn within(store: &mut Store, notation: &Notation, term: Term, index: u32) -> Option<Occurrence> {
    match store.view(term) {
        View::Apply(Head::Bound(head)) if head == index => Some(Occurrence {
            path: Vec::new(),
            hidden_in: None,
        }),
        View::Apply(_) => in_arguments(store, notation, term, 0..store.arity(term), index),
        View::Lambda(_, body) => {
            let mut found = deeper(|| within(store, notation, body, index + 1))?;
            if let Some(application) = &mut found.hidden_in {
                application.term = term;
            }
            Some(found)
        }
        _ => None,
    }
}
