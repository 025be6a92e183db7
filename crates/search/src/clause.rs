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

use treize_unify::{Constant, Hint, Term};

use crate::code::{Build, Fresh, Read, Register};
use crate::program::FamilyId;

/// A clause, by its position in the program. A family's rules ascend in signature order.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ClauseId(pub u32);

pub(crate) struct Clause {
    /// The constant that proves it, or `None` if it is a hypothesis.
    pub rule: Option<Constant>,
    pub family: FamilyId,
    /// How many slots a hypothesis fills from the goal that assumes it. They come first, and their
    /// registers follow the arguments.
    pub captured: usize,
    /// The type of each other slot, over the slots before it.
    pub variables: Box<[Term]>,
    /// The register of each slot, once the head has matched.
    pub slots: Box<[Register]>,
    /// Whether no such type mentions a slot, and the head is first-order.
    pub is_simply_typed: bool,
    /// The conclusion, over all the slots.
    pub atom: Term,
    pub head: Box<[Read]>,
    /// The most words that those reads take.
    pub words: u32,
    /// The parts of the head that are left to the unifier, each with the register of the goal's part.
    pub higher_order: Box<[(Register, Term)]>,
    /// The slots that cannot be read off the head, with their types.
    pub unread: Box<[(Register, Term)]>,
    /// In the order they run, which is from the innermost outwards.
    pub premises: Box<[Goal]>,
    /// What the premises after the first need. For them, these are the first registers.
    pub frame: Box<[Register]>,
}

impl Clause {
    /// Stands for a solver. It has no head to match, and its one slot is the proof itself.
    pub fn of_solver(family: FamilyId) -> Clause {
        Clause {
            rule: None,
            family,
            captured: 1,
            variables: Box::default(),
            slots: Box::default(),
            is_simply_typed: true,
            atom: Term::NONE,
            head: Box::default(),
            words: 0,
            higher_order: Box::default(),
            unread: Box::default(),
            premises: Box::default(),
            frame: Box::default(),
        }
    }
}

pub(crate) struct Goal {
    /// How many of its clause's slots it sees. Its parameters take the slots after them.
    pub visible: usize,
    /// The register of each of those, and of each parameter. It is empty if nothing looks there.
    pub slots: Box<[Register]>,
    pub steps: Box<[Step]>,
    pub family: FamilyId,
    pub code: Box<[Build]>,
    /// The most words that its first-order steps take.
    pub words: u32,
    pub arguments: Box<[Register]>,
    /// The arguments that are new with this goal.
    pub fresh: Fresh,
    /// If the first of a pair was fresh for the clause's head, the second is for this goal.
    pub inherited: [(Fresh, Fresh); 2],
}

/// What a goal adds to the context before its call.
pub(crate) enum Step {
    /// It takes the next slot, and has a type over those before.
    Parameter(Hint, Term),
    Assume {
        /// The type of its proof, unless that is the parameter of the step before.
        ty: Option<Term>,
        clause: ClauseId,
        /// Where the captured slots of the hypothesis get their values.
        captures: Box<[Register]>,
    },
}
