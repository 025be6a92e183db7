//! All that the engine knows of the world around it.

mod interface;
mod system;

pub use interface::{Files, Host};
pub use system::{Disk, System};
