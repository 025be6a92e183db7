//! Parsing within the limits.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use treize_syntax::{Declaration, Parser, Poll, SyntaxError};
use treize_unify::{Halt, afford};

use crate::state::State;

/// A declaration that was not parsed, and the halt that is to blame if its text is not.
pub(crate) type Unparsed<'a> = (SyntaxError<'a>, Option<Halt>);

/// Stops a parser at a limit or an interrupt, and remembers which it was.
pub(crate) struct ParseGuard {
    interrupt: Arc<AtomicBool>,
    halt: Cell<Option<Halt>>,
}

impl ParseGuard {
    pub fn new(state: &State) -> ParseGuard {
        ParseGuard {
            interrupt: state.interrupt.clone(),
            halt: Cell::new(None),
        }
    }

    /// The next declaration of `parser`, which must poll this guard. The limits count afresh.
    pub fn next<'a>(
        &self,
        parser: &mut Parser<'a>,
        state: &mut State,
    ) -> Option<Result<Declaration<'a>, Unparsed<'a>>> {
        state.signature.store.clear();
        state.renew_limits();
        let parsed = parser.next_declaration(&|name| state.fixity(name));
        let halt = self.halt.take().map(|halt| state.cause(halt));
        state.lift_limits();
        Some(parsed?.map_err(|error| (error, halt)))
    }
}

impl Poll for ParseGuard {
    fn may_go_on(&self, bytes: usize) -> bool {
        let halt = if self.interrupt.load(Ordering::Relaxed) {
            Some(Halt::Interrupted)
        } else {
            afford(bytes).err()
        };
        self.halt.set(halt);
        halt.is_none()
    }
}
