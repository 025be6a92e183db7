//! Internal to treize: the LF checker, and the only code that a derivation's reader must trust.
//!
//! Terms are closed, β-normal and free of metavariables. All that enters a [`Signature`] is checked.
//! Equality is βη with definitions unfolded on demand. Nothing here recurses on a term's depth.
//!
//! ```
//! use treize_kernel::{Head, Node, Signature};
//!
//! let mut signature = Signature::default();
//! let ty = signature.term(Node::Type);
//! let nat = signature.declare(ty).unwrap();
//! let nat = signature.term(Node::Apply(Head::Constant(nat), &[]));
//! let zero = signature.declare(nat).unwrap();
//! let zero = signature.term(Node::Apply(Head::Constant(zero), &[]));
//! assert!(signature.verify(zero, nat).is_ok());
//! assert!(signature.verify(nat, nat).is_err());
//! ```

mod check;
mod equal;
mod evaluate;
mod oracle;
mod signature;
mod term;

pub use check::Error;
pub use oracle::{Oracle, Symbol};
pub use signature::{Entry, KernelSnapshot, Signature};
pub use term::{Constant, Head, Hint, Node, Term, Terms};
