//! Checking again on each save.
//!
//! Folders are watched, since many editors save by putting another file in the place of the old.
//! A notice is only a reason to read the files again: their text decides whether they changed.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{self, Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{io, thread};

use notify::{
    Config, Event, EventKindMask, PollWatcher, RecommendedWatcher, RecursiveMode, Watcher,
};
use treize_engine::{Disk, Files, History, Project};

/// A save may take several steps, and is given this long to finish.
const SETTLING: Duration = Duration::from_millis(50);

/// For where the system refuses to watch.
const POLLING: Duration = Duration::from_millis(150);

/// A network or shared folder may agree to be watched, and then never give notice.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

/// Returns once `paths` are not what `loaded` last read.
pub fn wait_for_change(loaded: &History, paths: &[PathBuf]) {
    loop {
        let folders = folders_of(paths);
        let (sender, notices) = mpsc::channel();
        // The watch begins before the comparison, so that no save falls between them.
        let _watcher = watch::<RecommendedWatcher>(&folders, &sender)
            .or_else(|_| watch::<PollWatcher>(&folders, &sender));
        if loaded.project().differs_from(&Project::read(&Disk, paths)) {
            return;
        }
        if notices.recv_timeout(LONGEST_WAIT).is_ok() {
            thread::sleep(SETTLING);
        }
    }
}

/// Gives notice of what changes in `folders`, until the result is dropped.
fn watch<W: Watcher + 'static>(
    folders: &BTreeSet<PathBuf>,
    sender: &Sender<notify::Result<Event>>,
) -> notify::Result<Box<dyn Watcher>> {
    // To read a file is an event too, and is left out.
    let config = Config::default()
        .with_event_kinds(EventKindMask::CORE)
        .with_poll_interval(POLLING);
    let mut watcher = W::new(sender.clone(), config)?;
    for folder in folders {
        watcher.watch(folder, RecursiveMode::NonRecursive)?;
    }
    Ok(Box::new(watcher))
}

/// The folders of the files that `paths` stand for, and of the targets of those that are links.
fn folders_of(paths: &[PathBuf]) -> BTreeSet<PathBuf> {
    let disk = RecordingDisk::default();
    Project::read(&disk, paths);
    let files = disk.sought.into_inner();
    files
        .iter()
        .flat_map(|file| [path::absolute(file), file.canonicalize()])
        .filter_map(|file| nearest_folder(&file.ok()?))
        .collect()
}

/// Where `file` is, or else where the first missing folder on the way to it would appear.
fn nearest_folder(file: &Path) -> Option<PathBuf> {
    let mut folders = file.parent()?.ancestors();
    folders.find(|folder| folder.is_dir())?.canonicalize().ok()
}

/// The disk, with a record of the files that were sought on it, found or not.
#[derive(Default)]
struct RecordingDisk {
    sought: RefCell<Vec<PathBuf>>,
}

impl Files for RecordingDisk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.sought.borrow_mut().push(path.to_owned());
        Disk.read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.sought.borrow_mut().push(path.to_owned());
        Disk.is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        Disk.is_folder(path)
    }

    fn is_link(&self, path: &Path) -> bool {
        Disk.is_link(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}
