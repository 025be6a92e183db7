//! Internal to treize: the report's rules, its examples, and programs in its own syntax.
//!
//! This crate parses, poses queries and words their answers. It holds no typing rule: the
//! signature in the engine is the only judge. It touches no disk or terminal. A front end hands it
//! `signatures/` and `queries/` as a [`Files`](treize_engine::Files), called `builtin` throughout.

pub mod annotate;
pub mod answer;
pub mod arithmetic;
pub mod check;
pub mod define;
pub mod diagnosis;
pub mod encode;
mod errata;
mod failure;
pub mod lexer;
pub mod notation;
pub mod page;
mod parser;
pub mod point;
pub mod queries;
pub mod reproduce;
pub mod results;
pub mod rules;
pub mod run;
pub mod sources;
pub mod syntax;

use treize_engine::limits::deeper;

pub use failure::Failure;
pub use parser::{parse, parse_either};
pub use sources::Sources;
