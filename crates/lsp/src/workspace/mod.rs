//! The files at one moment: the editor's buffers over the disk, and the project of each.

mod discovery;
mod document;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::Uri;
use treize_engine::{Disk, Files, Project};
use treize_syntax::Source;

use crate::disk::FollowedDisk;
use crate::uri;
pub use discovery::Root;
pub use document::Document;

/// A copy is cheap, and keeps the buffers as they were.
#[derive(Clone)]
pub struct Workspace {
    /// It grows with each change, in a buffer or on disk.
    pub revision: u64,
    /// The one that was opened or edited last comes first.
    pub documents: Vec<Document>,
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    disk: Arc<FollowedDisk>,
}

impl Workspace {
    pub fn new(disk: Arc<FollowedDisk>, folders: Vec<PathBuf>) -> Workspace {
        Workspace {
            revision: 0,
            documents: Vec::new(),
            folders,
            disk,
        }
    }

    /// The buffer of the file at `path`, by whatever path it was opened.
    pub fn document(&self, path: &Path) -> Option<&Document> {
        self.identified(&self.identity(path))
    }

    pub fn identified(&self, identity: &Path) -> Option<&Document> {
        (self.documents.iter()).find(|document| document.identity == identity)
    }

    /// The text of the file at `path`.
    pub fn source(&self, path: &Path) -> io::Result<Arc<Source>> {
        let source = Source::from_bytes(path.display().to_string(), &self.read(path)?);
        Ok(Arc::new(source.identified(self.identity(path))))
    }

    /// Takes out the buffer that the editor calls `uri`.
    pub fn remove(&mut self, uri: &Uri) -> Option<Document> {
        let path = path_of(uri);
        let position = (self.documents.iter()).position(|document| document.path == path)?;
        Some(self.documents.remove(position))
    }

    /// What to call the file at `path` before the editor, which knows its buffers by one spelling.
    pub fn uri(&self, path: &Path) -> Uri {
        (self.document(path)).map_or_else(|| uri::from_path(path), |document| document.uri.clone())
    }

    /// The roots of the open documents, each once, in their order.
    pub fn roots(&self) -> Vec<&Root> {
        let mut roots = Vec::new();
        for document in &self.documents {
            if !roots.contains(&&document.root) {
                roots.push(&document.root);
            }
        }
        roots
    }

    /// The project at `root`, in which a file that cannot be read is empty and hides no other.
    pub fn whole_project(&self, root: &Path) -> Project {
        let read = |path: &Path| self.read(path).unwrap_or_default();
        Project::read(&ReadBy(self, read), &[root])
    }
}

/// A buffer that is no file has its URI for a path, which is never absolute.
pub fn path_of(uri: &Uri) -> PathBuf {
    uri::to_path(uri).unwrap_or_else(|| uri.0.clone().into())
}

impl Files for Workspace {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.document(path) {
            Some(document) => Ok(document.contents()),
            None if path.is_absolute() => self.disk.read(path),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        self.document(path).is_some() || (path.is_absolute() && self.disk.is_file(path))
    }

    fn is_link(&self, path: &Path) -> bool {
        Disk.is_link(path)
    }

    /// It is the same before a file is first saved, and after it is deleted.
    fn identity(&self, path: &Path) -> PathBuf {
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) if path.is_absolute() => {
                (path.canonicalize()).unwrap_or_else(|_| self.identity(folder).join(name))
            }
            _ => path.to_owned(),
        }
    }
}

/// The files of a workspace, with other contents.
struct ReadBy<'a, F>(&'a Workspace, F);

impl<F: Fn(&Path) -> Vec<u8>> Files for ReadBy<'_, F> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.1(path))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.is_file(path)
    }

    fn is_link(&self, path: &Path) -> bool {
        self.0.is_link(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.0.identity(path)
    }
}

/// Which file `source` was read from.
pub fn identity_of(source: &Source) -> &Path {
    Path::new(source.identity().unwrap_or(source.name().as_ref()))
}
