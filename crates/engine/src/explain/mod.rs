//! Why a search went as it did. Each answer comes from running it again, so the first run pays nothing.

mod chain;
mod choices;
mod outputs;
mod report;
mod stack;
mod surplus;

pub use chain::Subgoal;

pub(crate) use chain::failed_subgoals;
pub(crate) use choices::leftovers;
pub(crate) use report::why_not;
pub(crate) use stack::{stack, stack_limits};
pub(crate) use surplus::first_difference;
