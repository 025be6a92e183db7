//! The flat code that clauses are compiled to.
//!
//! A goal's arguments are the first registers. A clause's variable lives in the register that it is
//! first read into, so one that is an argument is never moved. A premise computes its own arguments
//! in further registers, and a call gathers them at the front of a second bank.

use std::ops::{Index, IndexMut};
use std::slice::Iter;

use treize_unify::{Key, Store, Term, Terms};

use crate::clause::Goal;

/// A place in a [`Bank`].
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(crate) struct Register(pub u32);

impl Register {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The registers. Those that the present clause has not filled hold stale words.
pub(crate) struct Bank(pub Box<[Term]>);

impl Bank {
    /// `term`, which is over the slots that are in the registers `slots`.
    #[inline]
    pub fn instantiate(&self, store: &mut Store, term: Term, slots: &[Register]) -> Term {
        store.instantiate_by(term, |index| self[slots[slots.len() - 1 - index as usize]])
    }

    /// Fills the first registers from those of another bank.
    #[inline(always)]
    pub fn gather(&mut self, other: &Bank, sources: &[Register]) {
        let (registers, other) = (&mut *self.0, &*other.0);
        let value = |source: Register| other[source.index()];
        match *sources {
            [first, second] => registers[..2].copy_from_slice(&[value(first), value(second)]),
            [first, second, third] => {
                registers[..3].copy_from_slice(&[value(first), value(second), value(third)])
            }
            [first, second, third, fourth] => {
                registers[..4].copy_from_slice(&[
                    value(first),
                    value(second),
                    value(third),
                    value(fourth),
                ]);
            }
            _ => {
                for (register, &source) in registers.iter_mut().zip(sources) {
                    *register = value(source);
                }
            }
        }
    }

    /// Fills the first registers. A few are quicker to copy than to call `memcpy` for.
    #[inline(always)]
    pub fn load(&mut self, terms: &[Term]) {
        let (registers, count) = (&mut self.0[..terms.len()], terms.len());
        if (4..=8).contains(&count) {
            registers[..4].copy_from_slice(&terms[..4]);
            registers[count - 4..].copy_from_slice(&terms[count - 4..]);
        } else if (2..4).contains(&count) {
            registers[..2].copy_from_slice(&terms[..2]);
            registers[count - 1] = terms[count - 1];
        } else {
            registers.copy_from_slice(terms);
        }
    }

    /// Runs the code of a premise.
    #[inline(never)]
    pub fn build(&mut self, store: &mut Store, goal: &Goal) {
        let mut code = goal.code.iter();
        while let Some(build) = self.build_first_order(store, goal.words, &mut code) {
            self[build.to] = self.build_any(store, &build.value, &goal.slots);
        }
    }

    /// Runs `code` up to a step that takes more than a [`Window`](treize_unify::Window), and gives that.
    #[inline(always)]
    fn build_first_order<'c>(
        &mut self,
        store: &mut Store,
        words: u32,
        code: &mut Iter<'c, Build>,
    ) -> Option<&'c Build> {
        let registers = &mut *self.0;
        let Some(mut heap) = store.window(words) else {
            return code.next();
        };
        for build in code {
            let node = |register: Register| heap.node(registers[register.index()]);
            registers[build.to.index()] = match build.value {
                Value::Closed(term) => term,
                Value::Unary(key, only) => {
                    let only = node(only);
                    heap.unary(key, only).term
                }
                Value::Binary(key, [left, right]) => {
                    let (left, right) = (node(left), node(right));
                    heap.binary(key, left, right).term
                }
                Value::Rigid(key, ref parts) => {
                    heap.application(key, parts.iter().map(|part| registers[part.index()]))
                }
                _ => return Some(build),
            };
        }
        None
    }

    #[inline(never)]
    fn build_any(&self, store: &mut Store, value: &Value, slots: &[Register]) -> Term {
        // A part is taken past its solved metavariables, so that the whole is seen to be ground.
        let mut construct = |key: Key, parts: &[Register]| {
            store.build(key.head(), parts.len(), |store, index| {
                store.follow(self[parts[index]]).0
            })
        };
        match *value {
            Value::Closed(term) => term,
            Value::Unary(key, only) => construct(key, &[only]),
            Value::Binary(key, parts) => construct(key, &parts),
            Value::Rigid(key, ref parts) => construct(key, parts),
            Value::Apply(function, ref parts) => match **parts {
                [only] => store.apply(self[function], &[self[only]]),
                [left, right] => store.apply(self[function], &[self[left], self[right]]),
                _ => store.apply(
                    self[function],
                    &Terms::from_iter(parts.iter().map(|&part| self[part])),
                ),
            },
            Value::General(term) => self.instantiate(store, term, slots),
        }
    }
}

impl Index<Register> for Bank {
    type Output = Term;

    #[inline(always)]
    fn index(&self, register: Register) -> &Term {
        &self.0[register.index()]
    }
}

impl IndexMut<Register> for Bank {
    #[inline(always)]
    fn index_mut(&mut self, register: Register) -> &mut Term {
        &mut self.0[register.index()]
    }
}

/// Some of a goal's last arguments, each a metavariable that nothing else in the goal or its
/// context can reach. To solve one takes no occurs check.
#[derive(Copy, Clone, Default, PartialEq, Eq)]
pub(crate) struct Fresh(pub u8);

impl Fresh {
    /// Just the argument at `position`, unless it is too far from the last.
    pub fn at(position: usize, arity: usize) -> Fresh {
        Fresh(1_u8.checked_shl((arity - 1 - position) as u32).unwrap_or(0))
    }

    #[inline(always)]
    pub fn meets(self, other: Fresh) -> bool {
        self.0 & other.0 != 0
    }
}

/// One step in unifying a head with the goal: `from` holds a part of the goal.
pub(crate) struct Read {
    pub from: Register,
    /// The argument that it is in.
    pub argument: Fresh,
    pub pattern: Pattern,
    /// How many of the next reads are of parts that hold by construction, if this one builds.
    pub settled: u32,
    /// The head's own part, over its variables, for the unifier.
    pub term: Term,
}

/// What a head has at one place, other than the first occurrence of a variable.
#[repr(u8)]
pub(crate) enum Pattern {
    /// A declared constant with no arguments.
    Atom(Key),
    /// A declared constant with its arguments, which later reads look into. Most have one or two.
    Unary(Key, Part),
    Binary(Key, [Part; 2]),
    Rigid(Key, Box<[Part]>),
    /// A variable that was first read into this register. If that argument is fresh, it still is.
    Repeat(Register, Fresh),
    /// It mentions no variable of the clause.
    Closed,
}

/// An argument of a constant in a head.
#[derive(Copy, Clone)]
pub(crate) struct Part {
    /// Where the goal's part is put.
    pub to: Register,
    /// What is made for it, where the goal has a metavariable in place of the constant.
    pub stand_in: StandIn,
    /// The type of a new metavariable, or the closed term itself.
    pub term: Term,
}

#[derive(Copy, Clone)]
pub(crate) enum StandIn {
    Metavariable,
    Repeat(Register),
    Closed,
}

impl Pattern {
    pub fn parts(&self) -> &[Part] {
        match self {
            Pattern::Unary(_, part) => std::slice::from_ref(part),
            Pattern::Binary(_, parts) => parts,
            Pattern::Rigid(_, parts) => parts,
            _ => &[],
        }
    }
}

/// One step in making the arguments of a premise.
pub(crate) struct Build {
    pub to: Register,
    pub value: Value,
}

#[repr(u8)]
pub(crate) enum Value {
    Closed(Term),
    /// A declared constant with its arguments.
    Unary(Key, Register),
    Binary(Key, [Register; 2]),
    Rigid(Key, Box<[Register]>),
    /// A variable of the clause with its arguments.
    Apply(Register, Box<[Register]>),
    /// A term over the variables that the premise sees.
    General(Term),
}

impl Value {
    /// How many arguments it gives a constant.
    pub fn arity(&self) -> usize {
        match self {
            Value::Unary(..) => 1,
            Value::Binary(..) => 2,
            Value::Rigid(_, parts) => parts.len(),
            _ => 0,
        }
    }
}
