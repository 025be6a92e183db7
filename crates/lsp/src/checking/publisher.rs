//! Telling the editor of diagnostics, when they or the version of their buffer have changed.
//!
//! Several projects may list one file. Its own speaks for it if it is open, and otherwise the first
//! that has something to say.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use lsp_types::{Diagnostic, PublishDiagnosticsParams};
use treize_engine as engine;
use treize_syntax::{Problem, Source, Span};

use crate::client::Client;
use crate::outcome::{Outcome, Translator};
use crate::uri;
use crate::workspace::{Root, Workspace, identity_of};

const PUBLISH: &str = "textDocument/publishDiagnostics";

pub struct Publisher {
    client: Client,
    /// By the identity of the file. One that is neither open nor at fault has no entry.
    shown: HashMap<PathBuf, (Root, PublishDiagnosticsParams)>,
}

impl Publisher {
    pub fn new(client: Client) -> Publisher {
        Publisher {
            client,
            shown: HashMap::new(),
        }
    }

    /// Publishes a complete outcome, open documents first, and withdraws what it no longer covers.
    pub fn publish_all(&mut self, root: &Root, outcome: &Outcome, workspace: &Workspace) {
        let files =
            HashMap::<_, _>::from_iter(outcome.files().map(|file| (identity_of(file), file)));
        for document in (workspace.documents.iter()).filter(|document| document.root == *root) {
            if let Some(file) = files.get(&*document.identity) {
                self.publish(root, outcome, file, workspace);
            } else {
                let notice = self.translator(outcome, workspace).unreached();
                let (identity, path) = (&document.identity, &document.path);
                self.show(root, identity, path, Vec::from_iter(notice), workspace);
            }
        }
        for file in outcome.files() {
            if workspace.identified(identity_of(file)).is_none() {
                self.publish(root, outcome, file, workspace);
            }
        }
        self.withdraw(workspace, |file, by| {
            by == root && !files.contains_key(file)
        });
    }

    pub fn publish(
        &mut self,
        root: &Root,
        outcome: &Outcome,
        file: &Source,
        workspace: &Workspace,
    ) {
        let identity = identity_of(file);
        let speaker = match workspace.identified(identity) {
            Some(document) => &document.root,
            None => self.shown.get(identity).map_or(root, |(by, _)| by),
        };
        if speaker == root {
            let diagnostics = self.translator(outcome, workspace).diagnostics(file);
            self.show(
                root,
                identity,
                Path::new(file.name()),
                diagnostics,
                workspace,
            );
        }
    }

    /// Says in each buffer of `root` that its check has panicked, lest it seem to be accepted.
    pub fn publish_fault(&mut self, root: &Root, workspace: &Workspace) {
        let message = "internal error: treize failed while checking this file's project";
        let fault = engine::Diagnostic::rejection(Problem::new(Span::default(), message), None);
        for document in (workspace.documents.iter()).filter(|document| document.root == *root) {
            let outcome = Outcome::Program {
                sources: Vec::from_iter(workspace.source(&document.path)),
                errors: vec![fault.clone()],
            };
            (outcome.files()).for_each(|file| self.publish(root, &outcome, file, workspace));
        }
    }

    /// Withdraws what was said by projects that have no open document any more.
    pub fn withdraw_abandoned(&mut self, workspace: &Workspace) {
        let roots = workspace.roots();
        self.withdraw(workspace, |_, by| !roots.contains(&by));
    }

    /// An open document keeps what it has, until its project replaces that.
    fn withdraw(&mut self, workspace: &Workspace, is_gone: impl Fn(&Path, &Root) -> bool) {
        let gone = (self.shown)
            .extract_if(|file, (by, _)| is_gone(file, by) && workspace.identified(file).is_none());
        gone.for_each(|(_, (_, shown))| clear(&self.client, shown));
    }

    fn translator<'a>(&'a self, outcome: &'a Outcome, workspace: &'a Workspace) -> Translator<'a> {
        Translator {
            outcome,
            workspace,
            abilities: &self.client.abilities,
        }
    }

    fn show(
        &mut self,
        root: &Root,
        identity: &Path,
        path: &Path,
        diagnostics: Vec<Diagnostic>,
        workspace: &Workspace,
    ) {
        let old = self.shown.remove(identity).map(|(_, old)| old);
        let (uri, version) = match workspace.identified(identity) {
            Some(document) => (document.uri.clone(), Some(document.version)),
            None if diagnostics.is_empty() => {
                return old.into_iter().for_each(|old| clear(&self.client, old));
            }
            None => (uri::from_path(path), None),
        };
        let new = PublishDiagnosticsParams {
            uri,
            version,
            diagnostics,
        };
        if old.as_ref() != Some(&new) {
            if let Some(old) = old.filter(|old| old.uri != new.uri) {
                clear(&self.client, old);
            }
            self.client.notify(PUBLISH, &new);
        }
        self.shown.insert(identity.to_owned(), (root.clone(), new));
    }
}

fn clear(client: &Client, mut shown: PublishDiagnosticsParams) {
    if !shown.diagnostics.is_empty() {
        (shown.version, shown.diagnostics) = (None, Vec::new());
        client.notify(PUBLISH, shown);
    }
}
