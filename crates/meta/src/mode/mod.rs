//! Modes (Rohwedder and Pfenning, 1996): given ground inputs, a search yields ground outputs.

mod check;
mod declaration;
mod occurrence;
mod report;
mod variables;

pub(crate) use check::{Course, Demand};
pub(crate) use declaration::resolve;
