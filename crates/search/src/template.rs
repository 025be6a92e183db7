//! The arguments of heads and premises, compiled. One form serves to match and to build.

use treize_unify::{Head, Key, Store, Term, View};

/// A variable of a clause, by its position among the clause's quantifiers.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub u32);

impl Slot {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A term over the slots of a clause. In the `Term`s, the last slot in view is index 0.
#[repr(u8)]
pub(crate) enum Template {
    Slot(Slot),
    /// The first place in a head where a slot can be read off.
    First(Slot),
    /// A declared constant with no arguments.
    Atom(Key, Term),
    Rigid(Rigid),
    /// It mentions no slot.
    Closed(Term),
    /// Left to substitution and to the unifier.
    General(Term),
}

/// A declared constant with its arguments.
pub(crate) struct Rigid {
    pub key: Key,
    pub parts: Box<[Template]>,
    /// The whole.
    pub term: Term,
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
            (term, View::Apply(Head::Constant(constant))) if depth < DEEPEST => {
                Template::Rigid(Rigid {
                    key: Key::of(constant),
                    parts: Template::parts(store, term, slots, depth + 1),
                    term,
                })
            }
            (term, _) => Template::General(term),
        }
    }

    /// Marks the first occurrence of each slot that is not yet `seen`.
    pub fn mark_firsts(&mut self, seen: &mut [bool]) {
        match self {
            &mut Template::Slot(slot) if !std::mem::replace(&mut seen[slot.index()], true) => {
                *self = Template::First(slot)
            }
            Template::Rigid(rigid) => rigid
                .parts
                .iter_mut()
                .for_each(|part| part.mark_firsts(seen)),
            _ => {}
        }
    }

    pub fn is_first_order(&self) -> bool {
        match self {
            Template::Rigid(rigid) => rigid.parts.iter().all(Template::is_first_order),
            Template::General(_) => false,
            _ => true,
        }
    }

    /// What every instance has at its head, if the template alone tells.
    pub fn key(&self, store: &Store) -> Key {
        match *self {
            Template::Slot(_) | Template::First(_) => Key::ANY,
            Template::Atom(key, _) | Template::Rigid(Rigid { key, .. }) => key,
            Template::Closed(term) | Template::General(term) => store.key(term),
        }
    }

    /// The instance for `slots`, all of which are filled.
    #[inline(always)]
    pub fn build(&self, store: &mut Store, slots: &[Term]) -> Term {
        match *self {
            Template::Slot(slot) => slots[slot.index()],
            _ => self.build_compound(store, slots),
        }
    }

    fn build_compound(&self, store: &mut Store, slots: &[Term]) -> Term {
        match *self {
            Template::Slot(slot) | Template::First(slot) => slots[slot.index()],
            Template::Atom(_, term) | Template::Closed(term) => term,
            Template::Rigid(ref rigid) => {
                rigid.construct(store, |store, part| part.build(store, slots))
            }
            Template::General(term) => store.instantiate(term, slots),
        }
    }
}

impl Rigid {
    /// The constant applied to what `make` makes of each part. Most constants take one or two.
    #[inline(always)]
    pub fn construct(
        &self,
        store: &mut Store,
        mut make: impl FnMut(&mut Store, &Template) -> Term,
    ) -> Term {
        match &*self.parts {
            [only] => {
                let arguments = [make(store, only)];
                store.construct(self.key, arguments)
            }
            [left, right] => {
                let arguments = [make(store, left), make(store, right)];
                store.construct(self.key, arguments)
            }
            parts => store.build(self.key.head(), parts.len(), |store, index| {
                make(store, &parts[index])
            }),
        }
    }
}
