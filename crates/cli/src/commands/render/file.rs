//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process;

use crate::status::Status;
use crate::terminal::output;

/// Makes `text` the content of `path`, or reports why not and leaves the file as it was.
pub fn replace(path: &Path, text: impl AsRef<[u8]>) -> Status {
    match write(path, text.as_ref()) {
        Ok(()) => Status::Accepted,
        Err(failure) => {
            output::error(format_args!("cannot write `{}`: {failure}", path.display()));
            Status::Trouble
        }
    }
}

fn write(path: &Path, text: &[u8]) -> io::Result<()> {
    // Renaming onto a link would replace the link, and onto a device or a pipe would destroy it.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|it| !it.is_file()) {
        return fs::write(path, text);
    }
    let draft = path.with_file_name(format!(".treize-{}.draft", process::id()));
    let mut file = File::create_new(&draft)?;
    let written = file
        .write_all(text)
        .and_then(|()| old.map_or(Ok(()), |it| file.set_permissions(it.permissions())))
        .and_then(|()| fs::rename(&draft, &path));
    if written.is_err() {
        // The first failure is the one to report.
        let _ = fs::remove_file(&draft);
    }
    written
}
