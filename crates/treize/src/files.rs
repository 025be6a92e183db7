//! Finding the source files that a path stands for.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashSet;
use treize_syntax::{Name, Problem, Source, Span, parse_config, whole_entry};

use crate::{Diagnostic, DiagnosticKind};

/// Where files come from, when that is not the disk.
pub trait Files {
    /// The content of a file. In a path from a `.cfg` file, `..` is already resolved.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

pub(crate) struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        std::fs::read(path)
    }
}

/// The files of a development, in order. As in Twelf, one that is listed twice is read once.
pub(crate) struct Development<'a> {
    files: &'a dyn Files,
    /// Whether `..` is left to the file system, where it may follow a link.
    on_disk: bool,
    seen: HashSet<PathBuf>,
    configurations: Vec<Source>,
    /// The next file is last. Each has the configuration and the place that list it.
    pending: Vec<(PathBuf, Option<(usize, Span)>)>,
}

impl<'a> Development<'a> {
    pub fn new(files: Option<&'a dyn Files>, path: &Path) -> Development<'a> {
        let on_disk = files.is_none();
        let path = match on_disk && path.is_dir() {
            true => path.join("sources.cfg"),
            false => path.to_owned(),
        };
        Development {
            files: files.unwrap_or(&Disk),
            on_disk,
            seen: HashSet::new(),
            configurations: Vec::new(),
            pending: vec![(path, None)],
        }
    }

    /// The files up to one that cannot be read, and then the reason.
    pub fn read(all: impl IntoIterator<Item = Self>) -> (Vec<Arc<Source>>, Option<Diagnostic>) {
        let mut sources = Vec::new();
        for source in all.into_iter().flatten() {
            match source {
                Ok(source) => sources.push(Arc::new(source)),
                Err(diagnostic) => return (sources, Some(diagnostic)),
            }
        }
        (sources, None)
    }

    /// `path` without its detours, unless that would be another file.
    fn simplify(&self, path: PathBuf) -> PathBuf {
        let mut simple = PathBuf::new();
        for component in path.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir
                    if simple.file_name().is_some() && !(self.on_disk && simple.is_symlink()) =>
                {
                    simple.pop();
                }
                _ => simple.push(component),
            }
        }
        simple
    }

    fn resolve(&self, folder: &Path, entry: Name) -> PathBuf {
        self.simplify(folder.join(entry.text.replace('\\', "/")))
    }

    /// Twelf reads only the first word, so the whole line counts only where Twelf would fail.
    fn meant<'t>(&self, folder: &Path, word: Name<'t>, line: Name<'t>) -> Name<'t> {
        let exists = |entry| {
            let path = self.resolve(folder, entry);
            match self.on_disk {
                true => path.exists() && !path.is_dir(),
                false => self.files.read(&path).is_ok(),
            }
        };
        if word.text == line.text || exists(word) {
            return word;
        }
        match exists(line) || Path::new(word.text).extension().is_none() {
            true => line,
            false => word,
        }
    }

    fn list(&mut self, path: &Path, configuration: Source) {
        let folder = path.parent().unwrap_or(Path::new(""));
        for word in parse_config(configuration.text()).into_iter().rev() {
            let entry = self.meant(folder, word, whole_entry(configuration.text(), word));
            let path = self.resolve(folder, entry);
            self.pending
                .push((path, Some((self.configurations.len(), entry.span))));
        }
        self.configurations.push(configuration);
    }
}

impl Iterator for Development<'_> {
    type Item = Result<Source, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (path, listed) = self.pending.pop()?;
            let identity = self.on_disk.then(|| path.canonicalize().ok()).flatten();
            if !self.seen.insert(identity.unwrap_or_else(|| path.clone())) {
                continue;
            }
            let name = path.display().to_string();
            let source = match self.files.read(&path) {
                Ok(bytes) => Source::from_bytes(name, &bytes),
                Err(error) => {
                    let (configuration, span) = listed.unzip();
                    let problem = Problem::new(
                        span.unwrap_or_default(),
                        format!("cannot read `{name}`: {error}"),
                    );
                    let configuration = configuration.map(|index| &self.configurations[index]);
                    return Some(Err(Diagnostic::new(
                        DiagnosticKind::Unreadable,
                        problem,
                        configuration,
                    )));
                }
            };
            let extension = path.extension().unwrap_or_default();
            match extension.eq_ignore_ascii_case("cfg") {
                true => self.list(&path, source),
                false => return Some(Ok(source)),
            }
        }
    }
}
