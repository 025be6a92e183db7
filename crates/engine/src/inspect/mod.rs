//! Questions about the signature.

mod listings;
mod lookup;
mod outline;

pub use listings::domain_names;
pub use outline::{Item, Outline, Role};
