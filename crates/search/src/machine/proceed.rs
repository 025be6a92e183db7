//! From a head that has matched, or a goal that is solved, to the next goal.

use treize_unify::Store;

use super::Search;
use super::frames::Frame;
use crate::clause::{Clause, ClauseId, Goal};
use crate::{Call, CallNumber, Observer, Program};

impl Search {
    /// The next goal after the head of `id` has matched, with its slots and context in place.
    #[inline(always)]
    pub(super) fn proceed<'p, O: Observer + ?Sized>(
        &mut self,
        program: &'p Program,
        store: &mut Store,
        (id, clause): (ClauseId, &'p Clause),
        observer: &mut O,
    ) -> Option<&'p Goal> {
        if clause.premises.len() > 1 {
            let context = (self.state.scope, self.hypotheses.present());
            let slots = clause.frame.iter().map(|&slot| self.registers[slot]);
            let (rest, fresh) = (self.state.continuation, self.state.fresh);
            self.state.continuation = rest.after_premises(store, id, context, fresh, slots);
        }
        match clause.premises.first() {
            Some(first) => Some(first),
            None => self.resume(program, store, observer),
        }
    }

    /// Goes on with the continuation. A last premise runs without its frame.
    #[inline(always)]
    pub(super) fn resume<'p, O: Observer + ?Sized>(
        &mut self,
        program: &'p Program,
        store: &mut Store,
        observer: &mut O,
    ) -> Option<&'p Goal> {
        loop {
            let whole = self.state.continuation;
            let (frame, rest) = whole.split(store)?;
            self.state.continuation = rest;
            match frame {
                Frame::Cut(choices) => self.cut(store, choices),
                Frame::Exit(call) => observer.exit(store, call),
                Frame::Premise {
                    clause,
                    position,
                    fresh,
                    scope,
                    hypotheses,
                    slots,
                } => {
                    let premises = &program.clauses[clause.0 as usize].premises;
                    if position + 1 < premises.len() {
                        self.state.continuation = whole.next_premise();
                    }
                    (self.state.scope, self.state.fresh) = (scope, fresh);
                    self.hypotheses.switch(program, store, hypotheses);
                    self.registers.load(slots);
                    return Some(&premises[position]);
                }
            }
        }
    }

    /// The unsolved goals of an observed search, from the outermost.
    pub fn stack(&self, store: &Store) -> Vec<Call> {
        let (mut stack, mut continuation) = (Vec::new(), self.state.continuation);
        while let Some((frame, rest)) = continuation.split(store) {
            if let Frame::Exit(call) = frame {
                stack.push(call);
            }
            continuation = rest;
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
            atom: store.application(
                store.head(family.constant),
                &self.registers.0[..family.arity],
            ),
        };
        self.calls = self.calls.wrapping_add(1);
        self.state.continuation = self.state.continuation.after_exit(store, call);
        call
    }
}
