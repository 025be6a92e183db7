//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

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
    if old.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, text);
    }
    // Made as any new file is, since tempfile's own are for their owner alone.
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new()
        .prefix(".treize-")
        .make_in(folder, |draft| File::create_new(draft))?;
    draft.as_file_mut().write_all(text)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&path)?;
    Ok(())
}
