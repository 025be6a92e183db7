//! The arguments of heads and premises, compiled. One form serves to match and to build.

use treize_unify::{Constant, Head, Key, Store, Term, View};

/// A variable of a clause, by its position among the clause's quantifiers.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub u32);

/// A term over the slots of a clause. In the `Term`s, the last slot in view is index 0.
pub(crate) enum Template {
    Slot(Slot),
    /// A constant with no arguments.
    Atom(Key, Term),
    /// A declared constant with its arguments, and the whole as a term.
    Rigid(Constant, Box<[Template]>, Term),
    /// It mentions no slot.
    Closed(Term),
    /// Left to substitution and to the unifier.
    General(Term),
}

/// Deeper parts are left uncompiled, so that templates can be walked by plain recursion.
const DEEPEST: u32 = 12;

impl Template {
    /// Compiles the arguments of `atom`, which sees `slots` slots.
    pub fn arguments(store: &mut Store, atom: Term, slots: usize) -> Box<[Template]> {
        Template::parts(store, atom, slots as u32, 0)
    }

    fn parts(store: &mut Store, term: Term, slots: u32, depth: u32) -> Box<[Template]> {
        (0..store.arity(term))
            .map(|index| Template::compile(store, store.argument(term, index), slots, depth))
            .collect()
    }

    fn compile(store: &mut Store, term: Term, slots: u32, depth: u32) -> Template {
        if let Some(Head::Bound(index)) = store.eta_head(term) {
            return Template::Slot(Slot(slots - 1 - index));
        }
        match store.inspect(term) {
            (term, View::Apply(Head::Constant(constant))) if store.arity(term) == 0 => {
                Template::Atom(Key::of(constant), term)
            }
            (term, _) if store.is_closed(term) => Template::Closed(term),
            (term, View::Apply(Head::Constant(constant))) if depth < DEEPEST => Template::Rigid(
                constant,
                Template::parts(store, term, slots, depth + 1),
                term,
            ),
            (term, _) => Template::General(term),
        }
    }

    /// What every instance has at its head, if the template alone tells.
    pub fn key(&self, store: &Store) -> Key {
        match *self {
            Template::Slot(_) => Key::ANY,
            Template::Atom(key, _) => key,
            Template::Rigid(.., term) | Template::Closed(term) | Template::General(term) => {
                store.key(term)
            }
        }
    }

    /// The instance for `slots`, all of which are filled.
    #[inline]
    pub fn build(&self, store: &mut Store, slots: &[Term]) -> Term {
        match *self {
            Template::Slot(slot) => slots[slot.0 as usize],
            Template::Atom(_, term) | Template::Closed(term) => term,
            Template::Rigid(constant, ref parts, _) => build_rigid(store, constant, parts, slots),
            Template::General(term) => store.instantiate(term, slots),
        }
    }
}

fn build_rigid(store: &mut Store, constant: Constant, parts: &[Template], slots: &[Term]) -> Term {
    store.build(Head::Constant(constant), parts.len(), |store, index| {
        parts[index].build(store, slots)
    })
}
