//! Everything that declarations change, and what searches share.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use treize_domains::Domains;
use treize_elab::Signature;
use treize_meta::Theory;
use treize_search::{Program, Tabling};
use treize_syntax::{Fixity, Source};

use crate::Options;
use crate::internal::Watch;
use crate::origins::Origins;
use crate::watchdog::Watchdog;

pub(crate) struct State {
    pub signature: Signature,
    pub program: Program,
    pub theory: Theory,
    pub origins: Origins,
    /// The files that have declared a constant, oldest first.
    files: Vec<Arc<Source>>,
    /// The installed domains after each `%use`.
    pub domains: Vec<Arc<Domains>>,
    pub watch: Watch,
    pub tabling: Tabling,
    pub interrupt: Arc<AtomicBool>,
    pub watchdog: Watchdog,
    /// The options as they were when the present operation began. Only its limits are read.
    pub limits: Options,
}

/// A past [`State`].
#[derive(Copy, Clone, Debug)]
pub(crate) struct Snapshot {
    signature: treize_elab::Checkpoint,
    program: treize_search::Checkpoint,
    theory: treize_meta::Checkpoint,
    origins: usize,
    files: usize,
    domains: usize,
}

impl State {
    pub fn new(interrupt: Arc<AtomicBool>) -> State {
        State {
            signature: Signature::new(interrupt.clone()),
            interrupt,
            watchdog: Watchdog::default(),
            limits: Options::default(),
            watch: Watch::default(),
            tabling: Tabling::default(),
            program: Program::default(),
            theory: Theory::default(),
            origins: Origins::default(),
            files: Vec::new(),
            domains: Vec::new(),
        }
    }

    pub fn renew_limits(&mut self) {
        self.signature
            .limit(self.limits.max_memory, self.limits.max_steps);
        self.watchdog.arm(self.limits.timeout, &self.interrupt);
    }

    /// Between two pieces of work nothing would report a limit, so none is in force.
    pub fn lift_limits(&mut self) {
        self.signature.limit(usize::MAX, None);
        self.watchdog.arm(None, &self.interrupt);
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            signature: self.signature.checkpoint(),
            program: self.program.checkpoint(),
            theory: self.theory.checkpoint(),
            origins: self.origins.count(),
            files: self.files.len(),
            domains: self.domains.len(),
        }
    }

    pub fn restore(&mut self, snapshot: Snapshot) {
        self.signature.restore(snapshot.signature);
        self.program.restore(snapshot.program);
        self.theory.restore(snapshot.theory);
        self.origins.truncate(snapshot.origins);
        self.files.truncate(snapshot.files);
        self.domains.truncate(snapshot.domains);
        self.signature
            .set_solver(self.domains.last().map(|it| it.clone() as _), &[]);
    }

    /// Notes that `source` has declared a constant.
    pub fn record_file(&mut self, source: &Arc<Source>) {
        let latest = self.files.last().and_then(|file| file.identity());
        if source.identity().is_some() && source.identity() != latest {
            self.files.push(source.clone());
        }
    }

    /// The file of `source` as it was first loaded, if constants from it are in the signature.
    pub fn earlier_load(&self, source: &Source) -> Option<&Source> {
        let mut files = self.files.iter().map(Arc::as_ref);
        files.find(|file| file.identity() == source.identity())
    }

    pub fn fixity(&self, name: &str) -> Option<Fixity> {
        let notation = &self.signature.notation;
        notation.fixity(notation.lookup(name)?)
    }
}
