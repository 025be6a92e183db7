//! Checking a `.loop` file, unless nothing that it read has changed.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use treize_analysis::Programs;
use treize_engine::{Cancellation, Files, Host};

use crate::outcome::Outcome;
use crate::recent::Recent;
use crate::settings::Settings;
use crate::workspace::{Root, Workspace};

/// The files that were sought, in order, each with what it held.
type Inputs = Vec<(PathBuf, Option<Vec<u8>>)>;

pub struct ProgramChecker {
    programs: Programs,
    last: Recent<Option<(Inputs, Outcome)>>,
}

impl ProgramChecker {
    pub fn new(host: Arc<dyn Host>, settings: &Settings) -> ProgramChecker {
        ProgramChecker {
            programs: settings.programs(host),
            last: Recent::default(),
        }
    }

    /// `None` if `interrupt`, which is that of the host, has stopped it.
    pub fn check(
        &mut self,
        root: &Root,
        path: &Path,
        workspace: &Workspace,
        interrupt: &Cancellation,
    ) -> Option<Outcome> {
        let last = self.last.get(root, || None);
        if let Some((inputs, outcome)) = last
            && (inputs.iter()).all(|(path, bytes)| workspace.read(path).ok() == *bytes)
        {
            return Some(outcome.clone());
        }
        let recorder = Recorder {
            workspace,
            inputs: RefCell::default(),
        };
        let errors = self.programs.check(path, &recorder);
        if interrupt.is_cancelled() {
            return None;
        }
        let inputs = recorder.inputs.into_inner();
        let sources = (inputs.iter()).filter_map(|(path, _)| workspace.source(path).ok());
        let outcome = Outcome::Program {
            sources: sources.collect(),
            errors,
        };
        *last = Some((inputs, outcome.clone()));
        Some(outcome)
    }

    pub fn keep(&mut self, open: &[&Root]) {
        self.last.keep(open);
    }
}

struct Recorder<'a> {
    workspace: &'a Workspace,
    inputs: RefCell<Inputs>,
}

impl Files for Recorder<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = self.workspace.read(path);
        let input = (path.to_owned(), bytes.as_ref().ok().cloned());
        self.inputs.borrow_mut().push(input);
        bytes
    }

    fn is_link(&self, path: &Path) -> bool {
        self.workspace.is_link(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.workspace.identity(path)
    }
}
