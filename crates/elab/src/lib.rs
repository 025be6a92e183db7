//! Internal to treize: from terms as written to terms that the kernel accepts.
//!
//! Reconstruction takes two passes, as in Twelf, since real files rely on what that infers. The
//! first finds simple types, or *shapes*. The second finds implicit arguments and dependencies.
//! It is not trusted: its results enter the signature through the kernel.

mod admit;
mod draft;
mod elaborator;
mod exact;
mod holes;
mod misfit;
mod omitted;
mod report;
mod shape;
mod survey;

pub use admit::Refusal;
pub use elaborator::{Elaborator, Phrase, Reconstructed, Typed, Uppercase};
pub use holes::{Goal, InScope};
pub use survey::{Candidate, Description, Fit, Survey};
