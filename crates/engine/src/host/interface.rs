//! What a host supplies.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use treize_unify::limits::{Cancellation, Clock};

/// Supplies files, a clock, threads and cancellation. Only files are required.
pub trait Host: Send + Sync {
    /// Where paths are looked up.
    fn files(&self) -> &dyn Files;

    /// What a time limit is measured by. Without one, such a limit is an error.
    fn clock(&self) -> Option<Arc<dyn Clock>> {
        None
    }

    /// Starts `work` on another thread, or says that it cannot.
    fn spawn(&self, _work: Box<dyn FnOnce() + Send>) -> bool {
        false
    }

    /// What stops the operation that is about to begin: a load, or the search for one solution.
    fn cancellation(&self) -> Option<Cancellation> {
        None
    }
}

/// Where files come from.
pub trait Files {
    /// The content of a file. In a path from a `.cfg` file, `..` is resolved unless it follows a link.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Whether there is a file at `path`.
    fn is_file(&self, path: &Path) -> bool {
        self.read(path).is_ok()
    }

    /// Whether `path` is a folder, which then stands for its `sources.cfg`.
    fn is_folder(&self, _path: &Path) -> bool {
        false
    }

    /// Whether `path` is a link, so that `..` after it may lead anywhere.
    fn is_link(&self, _path: &Path) -> bool {
        false
    }

    /// A name that is the same for all the paths of one file.
    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}
