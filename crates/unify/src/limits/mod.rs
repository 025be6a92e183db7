//! Limits on time, steps and memory, and cancellation.
//!
//! [`Limits::enforce`] meters the work of the calling thread, since the stack is the thread's too.
//! When a limit is passed a [`Halt`] is *noted*, and stays noted whatever happens next. Loops that
//! can return learn of it from [`step`] or [`check`], and `enforce` then gives the halt in place of
//! their result. So a halt is never taken for a clash, a failed search or a false theorem.
//!
//! An operation on a single term cannot return early. It only [`poll`]s, and goes on to its end,
//! which is nearly always close. Only one that runs far past a limit is left by unwinding.

mod halt;
mod meter;
mod stack;

pub use halt::Halt;
pub use meter::{
    Cancellation, Clock, DEFAULT_MEMORY, Limits, MOST_MEMORY, TimeLimit, check, fits, has_headroom,
    hold, interrupt, poll, require, spend, step, work,
};
pub(crate) use stack::UNCHECKED_CALLS;
pub use stack::{deeper, with_stack};

pub(crate) use meter::note_stored;
