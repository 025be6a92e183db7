//! A browser as a host: the built-in files, a clock, and no threads.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use treize_engine::limits::Clock;
use treize_engine::{Files, Host, Options, SettingNames};
use web_time::Instant;

/// `signatures/` and `queries/`, each file by its path from the root of the project.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

pub struct Browser;

impl Browser {
    /// The limits of a page, which has no way to change them.
    pub fn options() -> Options {
        Options {
            timeout: Some(Duration::from_secs(5)),
            max_memory: 512 << 20,
            width: 60,
            names: SettingNames {
                allow_unsafe: "`--unsafe`, in the installed program",
                timeout: "`--timeout`, in the installed program",
                max_steps: "`--max-steps`, in the installed program",
                max_memory: "`--max-memory`, in the installed program",
            },
            ..Options::default()
        }
    }
}

impl Files for Browser {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = FILES.iter().find(|(name, _)| Path::new(name) == path);
        let (_, content) = file.ok_or(io::ErrorKind::NotFound)?;
        Ok(content.to_vec())
    }
}

impl Host for Browser {
    fn files(&self) -> &dyn Files {
        self
    }

    fn clock(&self) -> Option<Arc<dyn Clock>> {
        Some(Arc::new(Stopwatch(Instant::now())))
    }
}

struct Stopwatch(Instant);

impl Clock for Stopwatch {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }
}
