//! Loading from somewhere other than the disk.

use std::io;
use std::path::Path;

/// Where files come from, when that is not the disk.
pub trait Files {
    /// The content of a file. In a path from a `.cfg` file, `..` is already resolved.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

pub(crate) struct Supplied<'a>(pub &'a dyn Files);

impl treize_engine::Files for Supplied<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.read(path)
    }
}
