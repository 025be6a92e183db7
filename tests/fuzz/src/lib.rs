//! What the fuzz targets share.

use std::hint::black_box;
use std::io;
use std::path::Path;
use std::time::Duration;

use treize_engine::{Diagnostic, DiagnosticKind, Engine, Event, Files};

/// A engine with limits, since a search need not end.
pub fn engine() -> Engine {
    let mut engine = Engine::default();
    let options = &mut engine.options;
    options.max_steps = Some(20_000);
    options.timeout = Some(Duration::from_secs(1));
    options.max_memory = 64 << 20;
    engine
}

/// Renders all that is reported, and panics if treize blames itself.
pub fn listen(event: Event) {
    match event {
        Event::Diagnostic(diagnostic) => inspect(&diagnostic),
        Event::Solution(solution) => drop(black_box(solution.to_string())),
        _ => {}
    }
}

/// Renders `diagnostic`, and panics if it is an internal error.
pub fn inspect(diagnostic: &Diagnostic) {
    black_box(diagnostic.render(false));
    assert_ne!(diagnostic.kind(), DiagnosticKind::Internal, "{diagnostic}");
}

/// Stands in for the disk, so that no path from the fuzzer reaches a real file.
pub struct Memory<'a> {
    /// The content of `sources.cfg` and of `inner/sources.cfg`.
    pub configuration: &'a [u8],
}

impl Files for Memory<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if path == Path::new("sources.cfg") || path == Path::new("inner/sources.cfg") {
            Ok(self.configuration.to_vec())
        } else if path.extension().is_some_and(|extension| extension == "elf") {
            Ok(b"nat : type.  z : nat.  %query 1 1 nat.  %trustme %worlds () (nat).".to_vec())
        } else {
            Err(io::ErrorKind::NotFound.into())
        }
    }
}
