//! Questions about the signature.

mod binders;
mod cases;
mod fill;
mod listings;
mod lookup;
mod outline;
mod point;
mod totality;
mod written;

pub use binders::Binders;
pub use cases::Cases;
pub use listings::domain_names;
pub use outline::{Item, Outline, Role};
pub use totality::Totality;
pub use written::Passage;
