//! Tests of the public interface. Text goes in, and fully parenthesised text comes out.

mod declarations;
mod errors;
mod files;
mod robustness;
mod show;
mod terms;
mod tokens;
