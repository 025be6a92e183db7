//! `check --watch`, and the ways in which a file can change under it.

use std::fs;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use tempfile::tempdir;

use crate::program;

const PATIENCE: Duration = Duration::from_secs(60);

struct Watching {
    process: Child,
    /// Of both streams.
    lines: Receiver<String>,
}

impl Watching {
    fn start(folder: &Path, file: &str) -> Watching {
        let (reader, writer) = io::pipe().unwrap();
        let process = program(&["check", "--watch", file])
            .current_dir(folder)
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            let mut lines = BufReader::new(reader).lines();
            lines.try_for_each(|line| sender.send(line.ok()?).ok())
        });
        Watching { process, lines }
    }

    /// Waits for a line with `text`, and fails the test if none comes.
    fn expect(&self, text: &str) {
        while !self
            .lines
            .recv_timeout(PATIENCE)
            .expect(text)
            .contains(text)
        {}
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn a_file_may_be_saved_in_place_or_by_renaming() {
    let folder = tempdir().unwrap();
    let (file, draft) = (folder.path().join("a.elf"), folder.path().join("draft"));
    fs::write(&file, "a : type.").unwrap();
    let watching = Watching::start(folder.path(), "a.elf");
    watching.expect("Accepted: 1 file, 1 declaration,");
    for (text, verdict) in [
        ("a : b.", "Rejected"),
        ("a : type. b : a.", "2 declarations"),
    ] {
        fs::write(&draft, text).unwrap();
        fs::rename(&draft, &file).unwrap();
        watching.expect(verdict);
    }
    fs::write(&file, "a : type. b : a. c : a.").unwrap();
    watching.expect("3 declarations");
}

#[test]
fn a_configuration_may_come_to_list_a_file_in_a_folder_that_is_yet_to_be_made() {
    let folder = tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("a.elf"), "a : type.").unwrap();
    fs::write(path("sources.cfg"), "a.elf\n").unwrap();
    let watching = Watching::start(folder.path(), ".");
    watching.expect("Accepted: 1 file,");
    fs::write(path("sources.cfg"), "a.elf\nfar/away/b.elf\n").unwrap();
    watching.expect("cannot read");
    fs::create_dir_all(path("far/away")).unwrap();
    fs::write(path("far/away/b.elf"), "b : a.").unwrap();
    watching.expect("Accepted: 2 files, 2 declarations,");
    fs::remove_dir_all(path("far")).unwrap();
    watching.expect("cannot read");
}

#[cfg(unix)]
#[test]
fn a_link_changes_with_its_target() {
    let (folder, elsewhere) = (tempdir().unwrap(), tempdir().unwrap());
    let target = elsewhere.path().join("target.elf");
    fs::write(&target, "a : type.").unwrap();
    std::os::unix::fs::symlink(&target, folder.path().join("link.elf")).unwrap();
    let watching = Watching::start(folder.path(), "link.elf");
    watching.expect("1 declaration,");
    fs::write(&target, "a : type. b : a.").unwrap();
    watching.expect("2 declarations,");
}
