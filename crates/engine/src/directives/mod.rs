//! What each declaration and directive does.

mod blame;
mod challenges;
mod claims;
mod constants;
mod context;
mod dispatch;
mod domains;
mod drafts;
mod insertion;
mod notation;
mod queries;

pub(crate) use blame::blame;
pub(crate) use context::{Context, Findings, Loaded};
pub(crate) use dispatch::carry_out;
pub(crate) use drafts::{Ending, attempt, declare_contexts};
pub(crate) use insertion::insertion;
