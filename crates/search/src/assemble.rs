//! From the terms of heads and premises to [code](crate::code).
//!
//! A clause's variables are its *slots*, numbered from the outermost. In its terms, the last slot
//! in view is index 0.

use treize_unify::{Head, Key, Store, Term, View, deeper};

use crate::code::{Build, Fresh, Part, Pattern, Read, Register, StandIn, Value};

/// Deeper parts are left uncompiled, so that plain recursion will do.
const DEEPEST: u32 = 24;

/// Where each slot is. One that is not yet filled, or no longer wanted, is nowhere.
#[derive(Clone)]
pub(crate) struct Layout {
    pub slots: Vec<Option<Register>>,
    /// How many registers are in use.
    pub size: u32,
}

/// What a term is to the code.
enum Form {
    Slot(usize),
    Atom(Key),
    Closed,
    Rigid(Key),
    Apply(usize),
    General,
}

impl Layout {
    pub fn allocate(&mut self) -> Register {
        self.size += 1;
        Register(self.size - 1)
    }

    /// The register of a slot that has one.
    pub fn of(&self, slot: usize) -> Register {
        self.slots[slot].expect("a slot is filled before it is used")
    }

    /// Each slot's register. No term mentions one that is nowhere.
    pub fn registers(&self) -> Box<[Register]> {
        self.slots
            .iter()
            .map(|slot| slot.unwrap_or(Register(0)))
            .collect()
    }

    fn form(&self, store: &mut Store, term: Term, depth: u32) -> (Term, Form) {
        let slot = |index: u32| self.slots.len() - 1 - index as usize;
        if let Some(Head::Bound(index)) = store.eta_head(term) {
            return (term, Form::Slot(slot(index)));
        }
        let (term, view) = store.inspect(term);
        let form = match view {
            View::Apply(Head::Constant(constant)) if store.arity(term) == 0 => {
                Form::Atom(Key::of(constant))
            }
            _ if store.is_closed(term) => Form::Closed,
            _ if depth == DEEPEST => Form::General,
            View::Apply(Head::Constant(constant)) => Form::Rigid(Key::of(constant)),
            View::Apply(Head::Bound(index)) => Form::Apply(slot(index)),
            _ => Form::General,
        };
        (term, form)
    }

    /// Adds to `code` what makes `term`, and says where that will be.
    pub fn build(
        &mut self,
        store: &mut Store,
        term: Term,
        depth: u32,
        code: &mut Vec<Build>,
    ) -> Register {
        let (term, form) = self.form(store, term, depth);
        let value = match form {
            Form::Slot(slot) => return self.of(slot),
            Form::Atom(_) | Form::Closed => Value::Closed(term),
            Form::General => Value::General(term),
            Form::Apply(slot) => Value::Apply(
                self.of(slot),
                self.build_arguments(store, term, depth + 1, code),
            ),
            Form::Rigid(key) => {
                let parts = self.build_arguments(store, term, depth + 1, code);
                match *parts {
                    [only] => Value::Unary(key, only),
                    [left, right] => Value::Binary(key, [left, right]),
                    _ => Value::Rigid(key, parts),
                }
            }
        };
        let to = self.allocate();
        code.push(Build { to, value });
        to
    }

    pub fn build_arguments(
        &mut self,
        store: &mut Store,
        term: Term,
        depth: u32,
        code: &mut Vec<Build>,
    ) -> Box<[Register]> {
        let arguments = 0..store.arity(term);
        arguments
            .map(|index| self.build(store, store.argument(term, index), depth, code))
            .collect()
    }
}

/// The code of a head, as it is being made.
pub(crate) struct HeadAssembler<'a> {
    pub store: &'a mut Store,
    pub layout: Layout,
    /// The type of each slot.
    pub types: &'a [Term],
    pub arity: usize,
    /// How often the head mentions each slot.
    pub mentions: &'a [u32],
    pub reads: Vec<Read>,
    pub higher_order: Vec<(Register, Term)>,
    /// For each slot, the argument that it is first read from.
    pub origins: Vec<Fresh>,
    /// Whether each metavariable that the code makes has a closed type, and all of it is first-order.
    pub is_simply_typed: bool,
}

impl HeadAssembler<'_> {
    pub fn arguments(&mut self, atom: Term) {
        let arity = self.arity;
        let arguments = self.store.arguments(atom).to_vec();
        // Whole arguments are read first, since they cost nothing.
        let others = Vec::from_iter(arguments.into_iter().enumerate().filter(
            |&(position, term)| {
                !self.claim(term, Register(position as u32), Fresh::at(position, arity))
            },
        ));
        for (position, term) in others {
            self.read(
                term,
                Register(position as u32),
                Fresh::at(position, arity),
                0,
            );
        }
    }

    /// The argument that `slot` is, if it occurs just once more in the head.
    fn sole_origin(&self, slot: usize) -> Fresh {
        let is_whole = self.layout.of(slot).index() < self.arity;
        if is_whole && self.mentions[slot] == 2 {
            self.origins[slot]
        } else {
            Fresh::default()
        }
    }

    /// Has `register` be that of the slot `term`, if it is one that has none.
    fn claim(&mut self, term: Term, register: Register, argument: Fresh) -> bool {
        match self.layout.form(self.store, term, 0).1 {
            Form::Slot(slot) if self.layout.slots[slot].is_none() => {
                (self.layout.slots[slot], self.origins[slot]) = (Some(register), argument);
                true
            }
            _ => false,
        }
    }

    fn read(&mut self, term: Term, from: Register, argument: Fresh, depth: u32) {
        let (term, form) = self.layout.form(self.store, term, depth);
        let mut inner = Vec::new();
        let pattern = match form {
            Form::Slot(slot) => Pattern::Repeat(self.layout.of(slot), self.sole_origin(slot)),
            Form::Atom(key) => Pattern::Atom(key),
            Form::Closed => Pattern::Closed,
            Form::Apply(_) | Form::General => {
                self.is_simply_typed = false;
                return self.higher_order.push((from, term));
            }
            Form::Rigid(key) => {
                let parts = self.parts(term, key, argument, &mut inner);
                match *parts {
                    [only] => Pattern::Unary(key, only),
                    [left, right] => Pattern::Binary(key, [left, right]),
                    _ => Pattern::Rigid(key, parts),
                }
            }
        };
        let is_settled = |to: &Register| {
            let mut parts = pattern.parts().iter();
            parts.any(|part| part.to == *to && !matches!(part.stand_in, StandIn::Metavariable))
        };
        inner.sort_by_key(|(_, to)| !is_settled(to));
        self.reads.push(Read {
            from,
            argument,
            settled: inner.iter().filter(|(_, to)| is_settled(to)).count() as u32,
            pattern,
            term,
        });
        for (term, from) in inner {
            self.read(term, from, argument, depth + 1);
        }
    }

    /// The arguments of the rigid `term`. Those that need a read of their own are added to `inner`.
    fn parts(
        &mut self,
        term: Term,
        key: Key,
        argument: Fresh,
        inner: &mut Vec<(Term, Register)>,
    ) -> Box<[Part]> {
        let mut rest = self
            .store
            .type_of_head(treize_unify::Scope::EMPTY, key.head());
        let mut parts = Vec::new();
        for index in 0..self.store.arity(term) {
            let domain;
            (domain, rest) = match self.store.view(rest) {
                View::Pi(_, domain, rest) | View::Arrow(domain, rest) => (domain, rest),
                _ => (Term::NONE, rest),
            };
            let to = self.layout.allocate();
            let (part, form) = self
                .layout
                .form(self.store, self.store.argument(term, index), 0);
            let is_first = self.claim(part, to, argument);
            let (stand_in, term) = match form {
                Form::Slot(slot) if is_first => (StandIn::Metavariable, self.types[slot]),
                Form::Slot(slot) => (StandIn::Repeat(self.layout.of(slot)), self.types[slot]),
                Form::Atom(_) | Form::Closed => (StandIn::Closed, part),
                _ => {
                    self.is_simply_typed &= domain != Term::NONE && self.store.is_closed(domain);
                    (StandIn::Metavariable, domain)
                }
            };
            parts.push(Part { to, stand_in, term });
            inner.extend((!is_first).then_some((part, to)));
        }
        parts.into()
    }
}

/// Adds one to the count of a slot for each time that `term` mentions it. It stands under `local`
/// binders of its own.
pub(crate) fn count_slots(store: &mut Store, term: Term, local: u32, counts: &mut [u32]) {
    let (term, view) = store.inspect(term);
    if store.is_closed_under(term, local) {
        return;
    }
    if let View::Apply(Head::Bound(index)) = view
        && let Some(outer) = index.checked_sub(local)
    {
        let slot = counts.len() - 1 - outer as usize;
        counts[slot] = counts[slot].saturating_add(1);
    }
    for index in 0..store.arity(term) {
        let is_body = matches!((view, index), (View::Lambda(..), _) | (View::Pi(..), 1));
        let part = store.argument(term, index);
        deeper(|| count_slots(store, part, local + u32::from(is_body), counts));
    }
}
