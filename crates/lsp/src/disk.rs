//! The disk, with notice of when something that was read from it has changed.
//!
//! Folders are watched, since many editors save by putting another file in the place of the old.
//! Some file systems give no notice, so everything is also looked at again from time to time.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

use crossbeam_channel::{Receiver, Sender, unbounded};
use notify::{Config, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

/// A save may take several steps, and is given this long to finish.
const SETTLING: Duration = Duration::from_millis(50);

const LONGEST_WAIT: Duration = Duration::from_secs(2);

pub struct FollowedDisk {
    seen: Mutex<Seen>,
    notices: Sender<Vec<PathBuf>>,
}

/// What has been looked at since the last change, as it was at the first look.
#[derive(Default)]
struct Seen {
    files: HashMap<PathBuf, Stamp>,
    listings: HashMap<PathBuf, Vec<PathBuf>>,
    watched: HashSet<PathBuf>,
    watcher: Option<RecommendedWatcher>,
}

/// `None` for a file that is missing.
type Stamp = Option<(u64, Option<SystemTime>)>;

impl FollowedDisk {
    /// At each change it forgets all that was read, and sends to the receiver.
    pub fn start() -> (Arc<FollowedDisk>, Receiver<()>) {
        let ((notices, noticed), (changes, changed)) = (unbounded(), unbounded());
        let disk = Arc::new(FollowedDisk {
            seen: Mutex::default(),
            notices,
        });
        let followed = disk.clone();
        thread::spawn(move || {
            loop {
                let mut touched = noticed.recv_timeout(LONGEST_WAIT).unwrap_or_default();
                thread::sleep(SETTLING);
                touched.extend(noticed.try_iter().flatten());
                if followed.forget_if_changed(&touched) && changes.send(()).is_err() {
                    return;
                }
            }
        });
        (disk, changed)
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn forget_if_changed(&self, touched: &[PathBuf]) -> bool {
        let (files, listings) = {
            let seen = self.seen();
            (seen.files.clone(), seen.listings.clone())
        };
        // Two saves within one tick of the clock may have the same stamp.
        let has_changed = touched.iter().any(|path| files.contains_key(path))
            || files.iter().any(|(path, old)| stamp(path) != *old)
            || (listings.iter()).any(|(folder, old)| configurations(folder) != *old);
        if has_changed {
            *self.seen() = Seen::default();
        }
        has_changed
    }

    fn follow(&self, path: &Path) {
        let mut seen = self.seen();
        if seen.files.contains_key(path) {
            return;
        }
        if let Some(folder) = path.parent() {
            self.watch(&mut seen, folder);
        }
        seen.files.insert(path.to_owned(), stamp(path));
    }

    /// Where the system refuses, a change is only seen later.
    fn watch(&self, seen: &mut Seen, folder: &Path) {
        if seen.watcher.is_none() {
            let notices = self.notices.clone();
            let pass_on = move |event: notify::Result<Event>| {
                let _ = notices.send(event.map(|event| event.paths).unwrap_or_default());
            };
            // To read a file is an event too, and is left out.
            let config = Config::default().with_event_kinds(EventKindMask::CORE);
            seen.watcher = RecommendedWatcher::new(pass_on, config).ok();
        }
        if let Some(watcher) = &mut seen.watcher
            && seen.watched.insert(folder.to_owned())
        {
            let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
        }
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.follow(path);
        path.is_file()
    }

    /// A pipe or a device is refused: it might never end, or be the server's own input.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !self.is_file(path) && path.exists() {
            return Err(io::Error::other("it is not a regular file"));
        }
        fs::read(path)
    }

    /// The `.cfg` files in `folder`: `sources.cfg`, and then the others by name.
    pub fn configurations(&self, folder: &Path) -> Vec<PathBuf> {
        let mut seen = self.seen();
        let found = configurations(folder);
        (seen.listings.entry(folder.to_owned())).or_insert_with(|| found.clone());
        found
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()))
}

fn configurations(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let paths = entries.map(|entry| entry.path());
    let mut found = Vec::from_iter(paths.filter(|path| has_extension(path, "cfg")));
    found.sort_by_key(|path| (!path.ends_with("sources.cfg"), path.clone()));
    found
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    (path.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}
