//! The file that a request is about, with all that is known of its project.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use lsp_types::{Location, TextDocumentIdentifier, TextDocumentPositionParams, Uri};
use serde_json::Value;
use treize_analysis::{Cursor, Index, Programs, Reader, Site};
use treize_engine::{Cancellation, Files, Host, Project};
use treize_syntax::Source;

use crate::abilities::Abilities;
use crate::client::{Refusal, parameters};
use crate::outcome::Outcome;
use crate::recent::Recent;
use crate::settings::{Settings, host};
use crate::text::{Encoding, Lines};
use crate::workspace::{Root, Workspace, identity_of, path_of};

/// What the thread keeps from one request to the next.
pub struct Analyses {
    settings: Settings,
    host: Arc<dyn Host>,
    signatures: Recent<Signature>,
    programs: Programs,
}

/// A project of LF files.
pub struct Signature {
    pub project: Project,
    pub index: Index,
    pub reader: Reader,
    /// That of the workspace which `project` was read from.
    revision: Option<u64>,
}

pub struct Subject<'a> {
    pub source: Arc<Source>,
    pub language: Language<'a>,
    /// The newest, which may be of other texts.
    pub outcome: Option<&'a Outcome>,
    pub workspace: &'a Workspace,
    pub abilities: &'a Abilities,
}

pub enum Language<'a> {
    /// With the position of the file among the project's sources.
    Lf(&'a mut Signature, usize),
    Loop(&'a mut Programs),
}

impl Analyses {
    pub fn new(settings: Settings, interrupt: &Cancellation) -> Analyses {
        let host = host(interrupt);
        Analyses {
            signatures: Recent::default(),
            programs: settings.programs(host.clone()),
            settings,
            host,
        }
    }

    pub fn forget(&mut self) {
        self.signatures = Recent::default();
        self.programs = self.settings.programs(self.host.clone());
    }

    pub fn keep(&mut self, open: &[&Root]) {
        self.signatures.keep(open);
    }

    /// The project at `root`, as it is in `workspace`.
    pub fn signature(&mut self, root: &Path, workspace: &Workspace) -> &mut Signature {
        let signature = (self.signatures).get(&Root::Signature(root.to_owned()), || Signature {
            project: Project::default(),
            index: Index::default(),
            reader: Reader::new(self.host.clone(), self.settings.options.clone()),
            revision: None,
        });
        if signature.revision != Some(workspace.revision) {
            signature.project = workspace.whole_project(root);
            signature.index.update(&signature.project);
            signature.revision = Some(workspace.revision);
        }
        signature
    }

    /// Loads as far as the first document.
    pub fn prepare(&mut self, workspace: &Workspace) {
        if let Some(document) = workspace.documents.first()
            && let Root::Signature(root) = &document.root
        {
            let signature = self.signature(root, workspace);
            if let Some(file) = signature.position(&document.identity) {
                signature.reader.prepare(&signature.project, file);
            }
        }
    }

    /// The `textDocument` of `params`. There is nothing to say of a `.cfg` file, or a missing one.
    pub fn subject<'a>(
        &'a mut self,
        params: &Value,
        workspace: &'a Workspace,
        outcomes: &'a HashMap<Root, Outcome>,
        abilities: &'a Abilities,
    ) -> Result<Option<Subject<'a>>, Refusal> {
        let TextDocumentIdentifier { uri } = parameters(params["textDocument"].clone())?;
        let path = path_of(&uri);
        let Ok(source) = workspace.source(&path) else {
            return Ok(None);
        };
        let root = workspace.root_of(&path);
        let (source, language) = match &root {
            Root::Signature(root) => {
                let signature = self.signature(root, workspace);
                let Some(file) = signature.position(&workspace.identity(&path)) else {
                    return Ok(None);
                };
                let source = signature.project.sources[file].clone();
                (source, Language::Lf(signature, file))
            }
            Root::Program(_) => (source, Language::Loop(&mut self.programs)),
        };
        Ok(Some(Subject {
            source,
            language,
            outcome: outcomes.get(&root),
            workspace,
            abilities,
        }))
    }
}

impl Signature {
    fn position(&self, identity: &Path) -> Option<usize> {
        (self.project.sources.iter()).position(|source| identity_of(source) == identity)
    }
}

impl Subject<'_> {
    pub fn lines(&self) -> Lines<'_> {
        Lines::new(self.source.text(), self.abilities.encoding)
    }

    /// That of the `position` of `params`.
    pub fn offset(&self, params: Value) -> Result<u32, Refusal> {
        let TextDocumentPositionParams { position, .. } = parameters(params)?;
        Ok(self.lines().offset(position))
    }

    /// The `position` of `params`, unless the file is a program.
    pub fn cursor(&self, params: Value) -> Result<Option<(&Signature, Cursor)>, Refusal> {
        let offset = self.offset(params)?;
        Ok(match &self.language {
            Language::Lf(signature, file) => Some((
                signature,
                Cursor {
                    file: *file,
                    offset,
                },
            )),
            Language::Loop(_) => None,
        })
    }

    pub fn locator<'a>(&'a self, project: &'a Project) -> Locator<'a> {
        Locator::new(project, self.workspace, self.abilities.encoding)
    }
}

/// Turns the sites of a project into locations, and finds the lines of each file only once.
pub struct Locator<'a> {
    project: &'a Project,
    workspace: &'a Workspace,
    encoding: Encoding,
    files: HashMap<usize, (Uri, Lines<'a>)>,
}

impl<'a> Locator<'a> {
    pub fn new(project: &'a Project, workspace: &'a Workspace, encoding: Encoding) -> Locator<'a> {
        Locator {
            project,
            workspace,
            encoding,
            files: HashMap::new(),
        }
    }

    pub fn locate(&mut self, site: Site) -> Location {
        let (uri, lines) = self.files.entry(site.file).or_insert_with(|| {
            let source = &self.project.sources[site.file];
            let uri = self.workspace.uri(Path::new(source.name()));
            (uri, Lines::new(source.text(), self.encoding))
        });
        Location::new(uri.clone(), lines.range(site.span))
    }
}
