//! What remains to be done after the present goal.

use treize_unify::{Record, Scope, Store};

use super::Search;
use crate::clause::{ClauseId, Goal};
use crate::hypotheses::Hypothesis;
use crate::{Call, CallNumber, Observer, Program};

/// What to do once the present goal is solved.
///
/// A frame is a record labelled with its clause. It links to the frame to go on with after it,
/// whose `next` is its number, and to its scope and hypotheses. Its terms are its slots.
#[derive(Copy, Clone)]
pub(super) struct Continuation {
    pub frame: Record,
    /// The premise to run, or for a cut the number of choices to keep, or for an exit the goal.
    pub next: u32,
}

/// The label of a frame that commits to the solution just found.
const CUT: u32 = (1 << 28) - 1;

/// The label of a frame that tells an observer that its goal is solved. It links to the next frame
/// and to the goal's scope, and its term is the goal.
const EXIT: u32 = CUT - 1;

impl Continuation {
    /// The query is solved.
    pub const DONE: Continuation = Continuation {
        frame: Record::NONE,
        next: 0,
    };
}

impl Search {
    /// The next goal after the head of `id` has matched, with its slots and context in place.
    #[inline]
    pub(super) fn proceed<'p, O: Observer + ?Sized>(
        &mut self,
        program: &'p Program,
        store: &mut Store,
        id: ClauseId,
        observer: &mut O,
    ) -> Option<&'p Goal> {
        let clause = &program.clauses[id.0 as usize];
        let premises = &clause.premises;
        if premises.len() > 1 {
            let Continuation { frame, next } = self.state.continuation;
            let links = [frame, self.state.scope.0, self.hypotheses.present().0];
            let frame = store.record(id.0, next, links, &self.matcher.slots[..clause.slots()]);
            self.state.continuation = Continuation { frame, next: 1 };
        }
        premises
            .first()
            .or_else(|| self.resume(program, store, observer))
    }

    /// Goes on with the continuation. A last premise runs without its frame.
    #[inline]
    pub(super) fn resume<'p, O: Observer + ?Sized>(
        &mut self,
        program: &'p Program,
        store: &mut Store,
        observer: &mut O,
    ) -> Option<&'p Goal> {
        loop {
            let Continuation { frame, next } = self.state.continuation;
            if frame == Record::NONE {
                return None;
            }
            self.state.continuation = Continuation {
                frame: store.link(frame, 0),
                next: store.number(frame),
            };
            if store.label(frame) == CUT {
                self.cut(store, next as usize);
                continue;
            }
            if observer.is_active() && store.label(frame) == EXIT {
                observer.exit(store, exiting(store, frame, next));
                continue;
            }
            let premises = &program.clauses[store.label(frame) as usize].premises;
            if next as usize + 1 < premises.len() {
                self.state.continuation = Continuation {
                    frame,
                    next: next + 1,
                };
            }
            self.state.scope = Scope(store.link(frame, 1));
            self.hypotheses
                .switch(program, store, Hypothesis(store.link(frame, 2)));
            let slots = store.terms(frame, 3);
            self.matcher.slots[..slots.len()].copy_from_slice(slots);
            return Some(&premises[next as usize]);
        }
    }

    /// A cut that comes next anyway cuts at least as much, so a tail call stays one.
    pub(super) fn cut_afterwards(&mut self, store: &mut Store) {
        let Continuation { frame, next } = self.state.continuation;
        if store.label(frame) != CUT {
            self.state.continuation = Continuation {
                frame: store.record(CUT, next, [frame], &[]),
                next: self.choices.len() as u32,
            };
        }
    }

    /// The unsolved goals of an observed search, from the outermost.
    pub fn stack(&self, store: &Store) -> Vec<Call> {
        let (
            mut stack,
            Continuation {
                mut frame,
                mut next,
            },
        ) = (Vec::new(), self.state.continuation);
        while frame != Record::NONE {
            stack.extend((store.label(frame) == EXIT).then(|| exiting(store, frame, next)));
            (frame, next) = (store.link(frame, 0), store.number(frame));
        }
        stack.reverse();
        stack
    }

    /// Numbers the present goal, and has its solutions reported.
    pub(super) fn announce(&mut self, program: &Program, store: &mut Store) -> Call {
        let family = &program.families[self.state.family.0 as usize];
        let call = Call {
            number: CallNumber(self.calls),
            scope: self.state.scope,
            atom: store.application(store.head(family.constant), &self.arguments[..family.arity]),
        };
        self.calls = self.calls.wrapping_add(1);
        let Continuation { frame, next } = self.state.continuation;
        let frame = store.record(EXIT, next, [frame, call.scope.0], &[call.atom]);
        self.state.continuation = Continuation {
            frame,
            next: call.number.0,
        };
        call
    }
}

fn exiting(store: &Store, frame: Record, number: u32) -> Call {
    Call {
        number: CallNumber(number),
        scope: Scope(store.link(frame, 1)),
        atom: store.terms(frame, 2)[0],
    }
}
