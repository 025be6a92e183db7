//! Checking again on each save.

use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use treize_engine::{Disk, History, Project};

/// Reading the files again costs little, and is not fooled by editors that replace them.
const INTERVAL: Duration = Duration::from_millis(150);

/// Returns once `paths` are not what `loaded` last read.
pub fn wait_for_change(loaded: &History, paths: &[PathBuf]) {
    while !loaded.project().differs_from(&Project::read(&Disk, paths)) {
        thread::sleep(INTERVAL);
    }
}
