//! The commands that run once and give a status. The REPL and the server stand beside them.

pub mod cases;
pub mod check;
pub mod export;
mod json;
pub mod lsp;
pub mod manual;
pub mod programs;
pub mod prove;
pub mod query;
pub mod refute;
pub mod render;
pub mod reproduce;
mod unfinished;
pub mod verify;
mod watch;
