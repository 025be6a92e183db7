//! Refusing a proof, for being wrong or too large.

use std::cell::Cell;

/// Why a proof is not accepted.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub &'static str);

/// A value, or a refusal.
pub type Result<T, E = Refusal> = std::result::Result<T, E>;

pub(crate) fn require(condition: bool, otherwise: &'static str) -> Result<()> {
    condition.then_some(()).ok_or(Refusal(otherwise))
}

/// The bytes of stack that are enough for any check.
pub const STACK: usize = 128 << 20;

/// No recursion goes deeper, and no term is higher.
pub(crate) const DEEPEST: u32 = 20_000;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static TICKS: Cell<u16> = const { Cell::new(0) };
    static POLL: Cell<fn() -> bool> = const { Cell::new(|| true) };
}

/// Has the work of this thread keep within `stack` bytes, and ask `poll` now and then whether to go on.
pub fn set_budget(stack: usize, poll: fn() -> bool) {
    DEPTH.set((STACK.saturating_sub(stack) / (STACK / DEEPEST as usize)) as u32);
    POLL.set(poll);
}

/// One level of a recursion, until it is dropped.
pub struct Level;

/// Every recursive function begins with this.
#[inline]
pub fn descend() -> Result<Level> {
    DEPTH.set(DEPTH.get() + 1);
    let level = Level;
    require(DEPTH.get() <= DEEPEST, "it is nested too deeply")?;
    TICKS.set(TICKS.get().wrapping_add(1));
    require(TICKS.get() != 0 || POLL.get()(), "the check was stopped")?;
    Ok(level)
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}
