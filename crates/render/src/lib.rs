//! Internal to treize: rules and derivations as HTML, LaTeX and plain text.
//!
//! Everything here takes an outline or a derivation from the engine, and returns strings.

mod columns;
mod derivation;
mod theorem;

pub mod html;
pub mod latex;
pub mod statements;
pub mod text;
pub mod wording;

/// Judgments are cut short past this many nodes, or each step would repeat most of a program.
pub const NODES_PER_JUDGMENT: usize = 60;
