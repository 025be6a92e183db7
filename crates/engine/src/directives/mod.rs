//! What each declaration and directive does.

mod blame;
mod claims;
mod constants;
mod context;
mod dispatch;
mod domains;
mod insertion;
mod notation;
mod queries;

pub(crate) use blame::blame;
pub(crate) use context::{Context, Findings};
pub(crate) use dispatch::carry_out;
pub(crate) use insertion::insertion;
