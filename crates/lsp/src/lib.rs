//! Internal to treize: the language server.
//!
//! The main loop (`server`) keeps the open documents and waits for no analysis. After each change
//! it makes a new `Workspace`, which is a value. One thread checks the newest (`checking`), and
//! another answers each request from the workspace that it was asked in (`answering`).
//! A search for a proof or a counterexample gets a third (`searching`).

// Each group imports only from those above it.
mod text;
mod transport;
mod uri;

mod abilities;
mod disk;

mod client;
mod workspace;

mod outcome;
mod progress;
mod recent;
mod settings;

mod answering;
mod checking;

mod searching;

mod server;

pub use server::{Ending, serve};
pub use settings::Settings;
