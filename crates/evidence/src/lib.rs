//! Internal to treize: turns each `%total` into a program for the checker of certificates.
//!
//! It reads the claims and the rules, and nothing of how `meta` checked them. It finds its own case
//! analysis, on the checker's own terms, so a variable has the same number on both sides. Only the
//! copy of the signature and the statements must be right; the checker judges all the rest.

mod certify;
mod export;
mod plan;
mod prove;
mod write;

pub use certify::{Certification, Resources, certify};
pub use plan::Directive;
