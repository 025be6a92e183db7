//! `treize lsp`, driven through the protocol.

mod client;
mod edits;
