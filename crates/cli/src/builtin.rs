//! The report's rules and examples, which the program carries with it.
//!
//! They are embedded here, and not in `treize_loop`, because `cargo package` takes only the files
//! under a package's folder, and a link to them would not survive a checkout on Windows.

use std::io;
use std::path::Path;

use treize_engine::Files;

/// Each file's path from the root of the project, and its content.
pub static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// `signatures/` and `queries/` as they were when the program was built.
pub struct Embedded;

impl Files for Embedded {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        FILES
            .iter()
            .find(|(name, _)| Path::new(name) == path)
            .map(|(_, content)| content.to_vec())
            .ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}
