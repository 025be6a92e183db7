//! Internal to treize: the constants declared so far, with their names and origins.
//!
//! A [`Signature`] owns the kernel's, and is the one gate into it.

mod lemmas;
mod lookup;
mod neighbours;
mod notation;
mod pieces;
mod replica;
mod signature;
mod strict;

pub use lemmas::Lemmas;
pub use lookup::nearest;
pub use notation::{Hidden, Notation, Preference};
pub use pieces::Lemma;
pub use replica::News;
pub use signature::{Closed, Folding, Origin, Rejection, Signature, SignatureSnapshot};
pub use strict::Lax;
