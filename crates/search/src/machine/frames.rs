//! What remains to be done after the present goal: a list of frames in the store's heap.

use std::num::NonZeroU32;

use treize_unify::{Record, Scope, Store, Term};

use crate::clause::ClauseId;
use crate::code::Fresh;
use crate::hypotheses::Hypothesis;
use crate::observer::{Call, CallNumber};

/// A call of a tabled goal, by its position among those that have a choice. In a continuation,
/// which outlives choices, it is a producer by the position of its entry in the table.
#[derive(Copy, Clone)]
pub(super) struct TabledCallId(NonZeroU32);

impl TabledCallId {
    pub fn new(index: usize) -> TabledCallId {
        TabledCallId(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A list of [`Frame`]s.
///
/// The number that goes with the first is kept here and not in its record, so that a rule's
/// premises can share one record. With no frame, it says who waits for the answer.
#[derive(Copy, Clone)]
pub(super) struct Continuation {
    record: Record,
    number: u32,
}

/// One thing to do.
pub(super) enum Frame<'a> {
    /// Call a premise of a clause, other than its first.
    Premise {
        clause: ClauseId,
        position: usize,
        /// Those of the goal that the clause is for.
        fresh: Fresh,
        scope: Scope,
        hypotheses: Hypothesis,
        slots: &'a [Term],
    },
    /// Commit to the solution just found, keeping only so many choices.
    Cut(usize),
    /// Tell the observer that this goal is solved.
    Exit(Call),
}

/// Any other label is that of a clause.
const CUT: u32 = (1 << 28) - 1;
const EXIT: u32 = CUT - 1;

/// The number of a premise's frame is its position in these units, and below them a [`Fresh`].
const PREMISE: u32 = 1 << u8::BITS;

impl Continuation {
    /// The query is solved.
    pub const DONE: Continuation = Continuation {
        record: Record::NONE,
        number: 0,
    };

    /// The producer `call` has an answer.
    pub fn answering(call: TabledCallId) -> Continuation {
        Continuation {
            record: Record::NONE,
            number: call.0.get(),
        }
    }

    /// Once no frame is left, who has an answer, if not the query.
    pub fn producer(self) -> Option<TabledCallId> {
        debug_assert!(self.record == Record::NONE);
        NonZeroU32::new(self.number).map(TabledCallId)
    }

    /// In an observed search, the present goal. Its exit is the first frame.
    pub fn observed_goal(self) -> CallNumber {
        CallNumber(self.number)
    }

    /// For the collector to update.
    pub fn root(&mut self) -> &mut Record {
        &mut self.record
    }

    /// The premises of `clause` from the second on, and then this.
    #[inline(always)]
    pub fn after_premises(
        self,
        store: &mut Store,
        clause: ClauseId,
        (scope, hypotheses): (Scope, Hypothesis),
        fresh: Fresh,
        slots: impl ExactSizeIterator<Item = Term>,
    ) -> Continuation {
        let links = [self.record, scope.0, hypotheses.0];
        Continuation {
            record: store.record_of(clause.0, self.number, links, slots),
            number: PREMISE | u32::from(fresh.0),
        }
    }

    /// The same, but from the premise after its first frame.
    #[inline]
    pub fn next_premise(self) -> Continuation {
        Continuation {
            number: self.number + PREMISE,
            ..self
        }
    }

    /// A cut down to so many `choices`, and then this. A cut that comes next anyway cuts at least
    /// as much, so a tail call stays one.
    pub fn after_cut(self, store: &mut Store, choices: usize) -> Continuation {
        if store.label(self.record) == CUT {
            return self;
        }
        Continuation {
            record: store.record(CUT, self.number, [self.record], &[]),
            number: choices as u32,
        }
    }

    /// The exit of `call`, and then this.
    pub fn after_exit(self, store: &mut Store, call: Call) -> Continuation {
        Continuation {
            record: store.record(EXIT, self.number, [self.record, call.scope.0], &[call.atom]),
            number: call.number.0,
        }
    }

    /// The first frame, and what follows its record.
    #[inline(always)]
    pub fn split(self, store: &Store) -> Option<(Frame<'_>, Continuation)> {
        if self.record == Record::NONE {
            return None;
        }
        let (frame, record) = match store.label(self.record) {
            CUT => {
                let ([rest], _) = store.fields(self.record);
                (Frame::Cut(self.number as usize), rest)
            }
            EXIT => {
                let ([rest, scope], terms) = store.fields(self.record);
                let call = Call {
                    number: CallNumber(self.number),
                    scope: Scope(scope),
                    atom: terms[0],
                };
                (Frame::Exit(call), rest)
            }
            clause => {
                let ([rest, scope, hypotheses], slots) = store.fields(self.record);
                let premise = Frame::Premise {
                    clause: ClauseId(clause),
                    position: (self.number / PREMISE) as usize,
                    fresh: Fresh(self.number as u8),
                    scope: Scope(scope),
                    hypotheses: Hypothesis(hypotheses),
                    slots,
                };
                (premise, rest)
            }
        };
        let number = store.number(self.record);
        Some((frame, Continuation { record, number }))
    }
}
