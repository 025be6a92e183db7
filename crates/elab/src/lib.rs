//! Internal to treize: from terms as written to terms that the kernel accepts.
//!
//! Reconstruction takes two passes, as in Twelf, since real files rely on what that infers. The
//! first finds simple types, or *shapes*. The second finds implicit arguments and dependencies.
//! It is not trusted: its results enter the [`Signature`] through the kernel.

mod elaborator;
mod exact;
mod lookup;
mod omitted;
mod report;
mod shape;
mod signature;
mod strict;

pub use elaborator::{Elaborator, Phrase, Reconstructed, Typed, Uppercase};
pub use signature::{Checkpoint, Folding, Refusal, Signature};
