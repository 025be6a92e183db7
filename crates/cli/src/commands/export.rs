//! `treize export`: the built-in files, to read and edit.

use std::fs;
use std::path::Path;
use treize_render::wording;

use crate::builtin::FILES;
use crate::commands::render::replace;
use crate::status::Status;
use crate::terminal::output::{self, say};

pub fn run(folder: &Path) -> Status {
    let (mut written, mut status) = (0, Status::Accepted);
    for &(name, content) in FILES {
        let path = folder.join(name);
        if path.symlink_metadata().is_ok() {
            if !fs::read(&path).is_ok_and(|present| present == content) {
                output::error(format_args!(
                    "kept `{}`, which differs from the built-in file; remove it to get that one",
                    path.display()
                ));
                status = Status::Trouble;
            }
            continue;
        }
        let parent = path.parent().unwrap_or(folder);
        if let Err(failure) = fs::create_dir_all(parent) {
            let parent = parent.display();
            output::error(format_args!("cannot create `{parent}`: {failure}"));
            return Status::Trouble;
        }
        if replace(&path, content) == Status::Trouble {
            return Status::Trouble;
        }
        written += 1;
    }
    let files = wording::counted(written, "file", "files");
    say!("Wrote {files} to {}.", folder.display());
    status
}
