//! Finding the source files that a path stands for.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashSet;
use treize_syntax::{Name, Problem, Source, Span, parse_config, unread_after, whole_entry};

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

/// What was read of some developments, to be loaded in order.
#[derive(Default)]
pub(crate) struct Contents {
    /// The files up to one that cannot be read.
    pub sources: Vec<Arc<Source>>,
    /// Why that one cannot.
    pub unreadable: Option<Diagnostic>,
    /// About the configurations.
    pub warnings: Vec<Diagnostic>,
}

/// The files of a development, in order. As in Twelf, one that is listed twice is read once.
pub(crate) struct Development<'a> {
    files: &'a dyn Files,
    /// Whether `..` is left to the file system, where it may follow a link.
    on_disk: bool,
    seen: HashSet<PathBuf>,
    configurations: Vec<Source>,
    warnings: Vec<Diagnostic>,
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
            warnings: Vec::new(),
            pending: vec![(path, None)],
        }
    }

    pub fn read(all: impl IntoIterator<Item = Self>) -> Contents {
        let mut contents = Contents::default();
        for mut development in all {
            let outcome = development
                .try_for_each(|source| source.map(|source| contents.sources.push(source.into())));
            contents.warnings.append(&mut development.warnings);
            if let Err(diagnostic) = outcome {
                contents.unreadable = Some(diagnostic);
                break;
            }
        }
        contents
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
        let mut listed = Vec::new();
        for word in parse_config(configuration.text()) {
            let entry = self.meant(folder, word, whole_entry(configuration.text(), word));
            let path = self.resolve(folder, entry);
            listed.push((path, Some((self.configurations.len(), entry.span))));
            if let Some(problem) = unread_after(configuration.text(), entry) {
                let warning = Diagnostic::warning(problem, Some(&configuration));
                self.warnings.push(warning);
            }
        }
        self.pending.extend(listed.into_iter().rev());
        self.configurations.push(configuration);
    }
}

impl Iterator for Development<'_> {
    type Item = Result<Source, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (path, listed) = self.pending.pop()?;
            let identity = self.on_disk.then(|| path.canonicalize().ok()).flatten();
            let identity = identity.unwrap_or_else(|| path.clone());
            if !self.seen.insert(identity.clone()) {
                continue;
            }
            let name = path.display().to_string();
            let source = match self.files.read(&path) {
                Ok(bytes) => Source::from_bytes(name, &bytes).identified(identity),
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
