//! Internal to treize: programs in the report's own syntax.
//!
//! This crate parses, poses queries and prints their answers. It holds no typing rule: the
//! signature in the engine is the only judge.

pub mod annotate;
pub mod answer;
pub mod arithmetic;
pub mod check;
pub mod diagnosis;
pub mod encode;
mod errata;
mod lexer;
pub mod notation;
mod parser;
pub mod queries;
pub mod run;
mod source;
pub mod syntax;

use treize_engine::limits::deeper;

pub use parser::parse;
pub use source::{Problem, Source, Span};
