//! Finding the source files that some paths stand for.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashSet;
use treize_syntax::{Name, Problem, Source, Span, parse_config, unread_after, whole_entry};

use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::host::Files;

/// Source texts, to be loaded in order.
#[derive(Clone, Default)]
pub struct Project {
    /// The files up to one that cannot be read.
    pub sources: Vec<Arc<Source>>,
    /// The `.cfg` files that listed them.
    pub configurations: Vec<Arc<Source>>,
    /// Why the next file cannot be read.
    pub unreadable: Option<Diagnostic>,
    /// About the configurations.
    pub warnings: Vec<Diagnostic>,
}

impl Project {
    /// Reads source files, `.cfg` files, and folders with a `sources.cfg`. As in Twelf, a file that
    /// one of those lists twice is read once.
    pub fn read(files: &dyn Files, paths: &[impl AsRef<Path>]) -> Project {
        let mut reader = Reader {
            files,
            project: Project::default(),
        };
        let outcome = paths.iter().try_for_each(|path| reader.root(path.as_ref()));
        Project {
            unreadable: outcome.err(),
            ..reader.project
        }
    }

    /// A text that is no file.
    pub fn of_text(name: &str, text: &str) -> Project {
        Project {
            sources: vec![Arc::new(Source::new(name, text))],
            ..Project::default()
        }
    }

    /// Whether loading `other` would report anything else.
    pub fn differs_from(&self, other: &Project) -> bool {
        self.first_change(other).is_some()
            || (&self.warnings, &self.unreadable) != (&other.warnings, &other.unreadable)
    }

    /// The first source that is not that of `other`, and how many of its bytes are the same.
    pub(super) fn first_change(&self, other: &Project) -> Option<(usize, usize)> {
        let count = self.sources.len().max(other.sources.len());
        (0..count).find_map(
            |file| match (self.sources.get(file), other.sources.get(file)) {
                (Some(old), Some(new))
                    if (old.name(), old.identity()) == (new.name(), new.identity()) =>
                {
                    let pairs = old.text().bytes().zip(new.text().bytes());
                    let same = || pairs.take_while(|(old, new)| old == new).count();
                    (old.text() != new.text()).then(|| (file, same()))
                }
                _ => Some((file, 0)),
            },
        )
    }
}

/// The entry of a configuration that lists a file.
pub(super) type Listing = (Arc<Source>, Span);

struct Reader<'a> {
    files: &'a dyn Files,
    project: Project,
}

impl Reader<'_> {
    fn root(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let path = if self.files.is_folder(path) {
            path.join("sources.cfg")
        } else {
            path.to_owned()
        };
        // The next file is last.
        let (mut pending, mut seen) = (vec![(path, None)], HashSet::new());
        while let Some((path, listing)) = pending.pop() {
            let identity = self.files.identity(&path);
            if !seen.insert(identity.clone()) {
                continue;
            }
            let source = Arc::new(read(self.files, &path, listing)?.identified(identity));
            if has_extension(&path, "cfg") {
                pending.extend(self.entries(&path, &source).into_iter().rev());
                self.project.configurations.push(source);
            } else {
                self.project.sources.push(source);
            }
        }
        Ok(())
    }

    fn entries(
        &mut self,
        path: &Path,
        configuration: &Arc<Source>,
    ) -> Vec<(PathBuf, Option<Listing>)> {
        let (folder, text) = (path.parent().unwrap_or(Path::new("")), configuration.text());
        let mut entries = Vec::new();
        for word in parse_config(text) {
            let entry = self.meant(folder, word, whole_entry(text, word));
            let listing = (configuration.clone(), entry.span);
            entries.push((self.resolve(folder, entry), Some(listing)));
            if let Some(problem) = unread_after(text, entry) {
                let warning = Diagnostic::warning(problem, Some(configuration));
                self.project.warnings.push(warning);
            }
        }
        entries
    }

    /// Twelf reads only the first word, so the whole line counts only where Twelf would fail.
    fn meant<'t>(&self, folder: &Path, word: Name<'t>, line: Name<'t>) -> Name<'t> {
        let exists = |entry| self.files.is_file(&self.resolve(folder, entry));
        if word.text == line.text || exists(word) {
            word
        } else if exists(line) || Path::new(word.text).extension().is_none() {
            line
        } else {
            word
        }
    }

    /// The path of `entry` without its detours, unless that would be another file.
    fn resolve(&self, folder: &Path, entry: Name) -> PathBuf {
        let mut path = PathBuf::new();
        for component in folder.join(entry.text.replace('\\', "/")).components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir
                    if path.file_name().is_some() && !self.files.is_link(&path) =>
                {
                    path.pop();
                }
                _ => path.push(component),
            }
        }
        path
    }
}

/// A failure is placed at the entry that lists `path`, if there is one.
pub(super) fn read(
    files: &dyn Files,
    path: &Path,
    listing: Option<Listing>,
) -> Result<Source, Diagnostic> {
    let name = path.display().to_string();
    let bytes = files.read(path).map_err(|error| {
        let (configuration, span) = listing.unzip();
        let message = format!("cannot read `{name}`: {error}");
        let problem = Problem::new(span.unwrap_or_default(), message);
        Diagnostic::new(
            DiagnosticKind::Unreadable,
            problem,
            configuration.as_deref(),
        )
    })?;
    Ok(Source::from_bytes(name, &bytes))
}

pub(super) fn has_extension(path: &Path, wanted: &str) -> bool {
    (path.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}
