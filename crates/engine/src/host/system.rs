//! The operating system as a host. No other part of the engine touches it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use treize_unify::limits::{Cancellation, Clock};

use super::interface::{Files, Host};

/// The disk, the clock and the threads of the operating system.
#[derive(Clone, Default)]
pub struct System {
    /// Stops the operation that is running. If none is, that has no effect.
    pub interrupt: Cancellation,
    /// Whether an interrupt instead stops every operation, until the front end withdraws it.
    pub is_interrupt_lasting: bool,
}

impl Host for System {
    fn files(&self) -> &dyn Files {
        &Disk
    }

    fn clock(&self) -> Option<Arc<dyn Clock>> {
        Some(Arc::new(Stopwatch(Instant::now())))
    }

    fn spawn(&self, work: Box<dyn FnOnce() + Send>) -> bool {
        thread::Builder::new().spawn(work).is_ok()
    }

    fn cancellation(&self) -> Option<Cancellation> {
        if !self.is_interrupt_lasting {
            self.interrupt.withdraw();
        }
        Some(self.interrupt.clone())
    }
}

struct Stopwatch(Instant);

impl Clock for Stopwatch {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }
}

/// The file system.
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(path)
    }

    /// A pipe counts, and is not read.
    fn is_file(&self, path: &Path) -> bool {
        path.exists() && !path.is_dir()
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn is_link(&self, path: &Path) -> bool {
        path.is_symlink()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}
