//! Finding the `.cfg` file that lists a file.

use std::path::{Path, PathBuf};

use treize_engine::{Files, Project};

use super::{ReadBy, Workspace, identity_of};
use crate::disk::has_extension;

/// What is given to a checker.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    /// A `.cfg` file, or a file of LF that none lists.
    Signature(PathBuf),
    /// A `.loop` file.
    Program(PathBuf),
}

impl Root {
    pub(super) fn alone(path: &Path) -> Root {
        if has_extension(path, "loop") {
            Root::Program(path.to_owned())
        } else {
            Root::Signature(path.to_owned())
        }
    }
}

impl Workspace {
    /// Finds the root of each document afresh.
    pub fn discover(&mut self) {
        for position in 0..self.documents.len() {
            self.documents[position].identity = self.identity(&self.documents[position].path);
        }
        for position in 0..self.documents.len() {
            let document = &self.documents[position];
            if let Root::Signature(_) = document.root {
                self.documents[position].root = Root::Signature(self.outermost(&document.path));
            }
        }
        for position in 0..self.documents.len() {
            let document = &self.documents[position];
            if document.root == Root::Signature(document.path.clone())
                && let Some(root) = self.open_project_of(&document.path)
            {
                self.documents[position].root = root;
            }
        }
    }

    /// The root of a file, which need not be open.
    pub fn root_of(&self, path: &Path) -> Root {
        match (self.document(path), Root::alone(path)) {
            (Some(document), _) => document.root.clone(),
            (None, Root::Signature(_)) => Root::Signature(self.outermost(path)),
            (None, program) => program,
        }
    }

    /// The nearest configuration that lists `path`, or one that lists that in turn, since a part
    /// may rest on what comes before it in the whole. With none, `path` itself.
    fn outermost(&self, path: &Path) -> PathBuf {
        let mut root = path.to_owned();
        let folders = path.ancestors().skip(1);
        for folder in folders.filter(|folder| folder.is_absolute()) {
            let mut candidates = self.disk.configurations(folder);
            let unsaved = (self.documents.iter()).filter(|document| {
                document.is_configuration() && document.path.parent() == Some(folder)
            });
            candidates.extend(unsaved.map(|document| document.path.clone()));
            while let Some(next) = candidates.iter().position(|other| self.lists(other, &root)) {
                root = candidates.remove(next);
            }
        }
        root
    }

    /// A project may list files that lie outside its folder.
    fn open_project_of(&self, path: &Path) -> Option<Root> {
        let mut roots = self.roots();
        // The choice must not change with the document that is being edited.
        roots.sort_by_key(|(Root::Signature(root) | Root::Program(root))| root);
        let lists_it = |root: &&Root| match root {
            Root::Signature(root) => root != path && self.lists(root, path),
            Root::Program(_) => false,
        };
        roots.into_iter().find(lists_it).cloned()
    }

    fn lists(&self, configuration: &Path, file: &Path) -> bool {
        let only_configurations = |path: &Path| {
            if has_extension(path, "cfg") {
                self.read(path).unwrap_or_default()
            } else {
                Vec::new()
            }
        };
        let project = Project::read(&ReadBy(self, only_configurations), &[configuration]);
        let identity = self.identity(file);
        let mut listed = project.sources.iter().chain(&project.configurations);
        listed.any(|source| identity_of(source) == identity)
    }
}
