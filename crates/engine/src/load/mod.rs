//! Loading: from paths to sources, from sources to steps, and from one load to the next.

mod configuration;
mod history;
mod loader;
mod parallel;
mod project;
mod record;
mod recovery;
mod site;
mod step;
mod workers;

pub use configuration::configuration_roots;
pub use history::History;
pub use loader::Listener;
pub use project::Project;
pub use site::ProofSite;
pub(crate) use step::load_written;
pub use step::{Step, Verdict};
