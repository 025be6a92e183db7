//! Types read as clauses and goals.
//!
//! ```text
//! clause ::= a M…  |  {x:A} clause  |  goal -> clause
//! goal   ::= a M…  |  {x:A} goal    |  clause -> goal
//! ```
//!
//! No type is a variable, so this structure is known before the search starts, and the clauses
//! that goals assume are compiled along with them. A defined family is not unfolded: as in Twelf,
//! it has rules of its own.

use hashbrown::HashMap;
use treize_unify::{Constant, Head, Hint, Key, Store, Term, View, deeper};

use crate::program::{FamilyId, Program};
use crate::template::{Slot, Template};

/// A clause, by its position in the program. A family's rules ascend in signature order.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ClauseId(pub u32);

pub(crate) struct Clause {
    /// The constant that proves it, or `None` if it is a hypothesis.
    pub rule: Option<Constant>,
    pub family: FamilyId,
    /// How many slots a hypothesis fills from the goal that assumes it. They come first.
    pub captured: usize,
    /// The type of each other slot, over the slots before it.
    pub variables: Box<[Term]>,
    /// Whether no such type mentions a slot, and the head is first-order.
    pub is_simply_typed: bool,
    pub head: Box<[Template]>,
    /// The slots that cannot be read off the head, with their types.
    pub unread: Box<[(Slot, Term)]>,
    /// The arguments of the head that have a key, by position.
    pub keys: Box<[(usize, Key)]>,
    /// In the order they run, which is from the innermost outwards.
    pub premises: Box<[Goal]>,
}

impl Clause {
    /// Stands for a solver. It has no head to match, and its one slot is the proof itself.
    pub fn of_solver(family: FamilyId) -> Clause {
        Clause {
            rule: None,
            family,
            captured: 1,
            variables: Box::default(),
            is_simply_typed: true,
            head: Box::default(),
            unread: Box::default(),
            keys: Box::default(),
            premises: Box::default(),
        }
    }

    #[inline]
    pub fn slots(&self) -> usize {
        self.captured + self.variables.len()
    }

    /// Whether the head might match arguments that have these keys.
    #[inline]
    pub fn admits(&self, keys: &[Key]) -> bool {
        self.keys
            .iter()
            .all(|&(position, key)| keys[position] == key || keys[position] == Key::ANY)
    }
}

pub(crate) struct Goal {
    /// How many of its clause's slots it sees. Its parameters take the slots after them.
    pub visible: usize,
    pub steps: Box<[Step]>,
    pub family: FamilyId,
    pub arguments: Box<[Template]>,
}

/// What a goal adds to the context before its call.
pub(crate) enum Step {
    Parameter(Hint, Term),
    Assume {
        /// The type of its proof, unless that is the parameter of the step before.
        ty: Option<Term>,
        clause: ClauseId,
        /// Where the captured slots of the hypothesis get their values.
        captures: Box<[Slot]>,
    },
}

/// Which of the declarations that a goal adds to the context are rules.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) enum Assuming {
    /// Those that nothing mentions.
    Arrows,
    /// Also the parameters of the families that were total by the time that this many were. The
    /// check of a total family counts on those.
    Theorems(usize),
}

impl Assuming {
    fn takes(self, total_after: Option<usize>) -> bool {
        matches!((self, total_after), (Assuming::Theorems(own), Some(other)) if other <= own)
    }
}

impl Program {
    /// Compiles the clause `ty`, which has `captured` loose indices.
    pub(crate) fn compile_clause(
        &mut self,
        store: &mut Store,
        rule: Option<Constant>,
        mut ty: Term,
        captured: usize,
        assuming: Assuming,
    ) -> ClauseId {
        let (mut variables, mut premises) = (Vec::new(), Vec::new());
        let (atom, family) = loop {
            ty = match store.inspect(ty) {
                (_, View::Pi(_, from, to)) => {
                    variables.push(from);
                    to
                }
                (_, View::Arrow(from, to)) => {
                    premises.push(self.compile_goal(
                        store,
                        from,
                        captured + variables.len(),
                        assuming,
                    ));
                    to
                }
                (atom, view) => break (atom, self.family_of(view)),
            };
        };
        premises.reverse();
        let slots = captured + variables.len();
        self.most_slots = self.most_slots.max(slots);
        let mut head = Template::arguments(store, atom, slots);
        let mut seen: Vec<bool> = (0..slots).map(|slot| slot < captured).collect();
        head.iter_mut()
            .for_each(|argument| argument.mark_firsts(&mut seen));
        let unread = (captured..slots).filter(|&slot| !seen[slot]);
        let unread = unread
            .map(|slot| (Slot(slot as u32), variables[slot - captured]))
            .collect();
        let keys = head.iter().map(|argument| argument.key(store)).enumerate();
        self.place(Clause {
            rule,
            family,
            captured,
            is_simply_typed: variables.iter().all(|&ty| store.is_closed(ty))
                && head.iter().all(Template::is_first_order),
            variables: variables.into(),
            keys: keys.filter(|&(_, key)| key != Key::ANY).collect(),
            head,
            unread,
            premises: premises.into(),
        })
    }

    /// Compiles the goal `ty`, which sees `visible` slots.
    pub(crate) fn compile_goal(
        &mut self,
        store: &mut Store,
        mut ty: Term,
        visible: usize,
        assuming: Assuming,
    ) -> Goal {
        let (mut steps, mut slots) = (Vec::new(), visible);
        let (atom, family) = loop {
            ty = match store.inspect(ty) {
                (_, View::Pi(hint, from, to)) => {
                    steps.push(Step::Parameter(hint, from));
                    if assuming.takes(self.total_after(store, from)) {
                        let (clause, captures) =
                            deeper(|| self.compile_hypothesis(store, from, slots, assuming));
                        steps.push(Step::Assume {
                            ty: None,
                            clause,
                            captures,
                        });
                    }
                    slots += 1;
                    to
                }
                (_, View::Arrow(from, to)) => {
                    let (clause, captures) =
                        deeper(|| self.compile_hypothesis(store, from, slots, assuming));
                    steps.push(Step::Assume {
                        ty: Some(from),
                        clause,
                        captures,
                    });
                    to
                }
                (atom, view) => break (atom, self.family_of(view)),
            };
        };
        self.most_slots = self.most_slots.max(slots);
        self.families[family.0 as usize].arity = store.arity(atom);
        self.most_arguments = self.most_arguments.max(store.arity(atom));
        Goal {
            visible,
            steps: steps.into(),
            family,
            arguments: Template::arguments(store, atom, slots),
        }
    }

    /// A hypothesis captures only the slots that it mentions, so assuming it takes constant time.
    fn compile_hypothesis(
        &mut self,
        store: &mut Store,
        ty: Term,
        slots: usize,
        assuming: Assuming,
    ) -> (ClauseId, Box<[Slot]>) {
        let (mut captures, mut renumbered) = (Vec::new(), HashMap::new());
        let closure = store.renumber(ty, |index| {
            *renumbered.entry(index).or_insert_with(|| {
                captures.push(Slot(slots as u32 - 1 - index));
                captures.len() as u32 - 1
            })
        });
        captures.reverse();
        let clause = self.compile_clause(store, None, closure, captures.len(), assuming);
        (clause, captures.into())
    }

    fn family_of(&self, atom: View) -> FamilyId {
        match atom {
            View::Apply(Head::Constant(family) | Head::Defined(family)) => self.family_ids[&family],
            _ => unreachable!("a type ends in a family"),
        }
    }
}
