//! Everything that declarations change, and going back in it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use treize_domains::Domains;
use treize_evidence::Directive;
use treize_meta::{Theory, TheorySnapshot};
use treize_print::{Naming, Printer, Style};
use treize_prover::Workbench;
use treize_search::{Program, ProgramSnapshot};
use treize_signature::{Hidden, Signature, SignatureSnapshot};
use treize_syntax::{Fixity, Name, Problem, Source, Span};
use treize_unify::Constant;

use crate::damage::{Damage, Loss};
use crate::hole::Hole;

/// Each part only grows, or keeps a log of its changes, so a snapshot is a few lengths.
#[derive(Default)]
pub(crate) struct State {
    pub signature: Signature,
    pub program: Program,
    pub theory: Theory,
    pub damage: Damage,
    pub blocks: Vec<Block>,
    pub contexts: Vec<ContextSchema>,
    pub theorems: Vec<Theorem>,
    pub holes: Vec<Hole>,
    /// The installed domains after each `%use`.
    pub domains: Vec<Arc<Domains>>,
    /// The files that have declared something, oldest first.
    files: Vec<Arc<Source>>,
    lineage: Lineage,
}

/// A `%block`, as it is listed.
pub(crate) struct Block {
    pub name: String,
    pub declaration: String,
    /// How many of the constants that texts declare come before it.
    pub position: usize,
}

/// One alternative of a `%theorem`'s `forallG`.
pub(crate) struct ContextSchema {
    pub family: Constant,
    /// As a `%block` would have it after its colon.
    pub text: String,
}

/// A `%total` or a `%unique` that holds, or was taken on trust.
pub(crate) struct Theorem {
    pub directive: Directive,
    pub source: Arc<Source>,
    pub span: Span,
    /// Whether it is a lemma that the prover made up on the way to another.
    pub is_auxiliary: bool,
}

impl Theorem {
    /// Whether it is among the theorems of a [summary](crate::Summary).
    pub fn is_counted(&self) -> bool {
        let Directive { claims, is_trusted } = &self.directive;
        !is_trusted && !self.is_auxiliary && claims.iter().all(|claimed| claimed.is_total)
    }
}

/// A state of an engine to go back to, errors and all. Taking one takes constant time.
#[derive(Copy, Clone, Debug)]
pub struct Snapshot {
    signature: SignatureSnapshot,
    program: ProgramSnapshot,
    theory: TheorySnapshot,
    damage: usize,
    blocks: usize,
    contexts: usize,
    theorems: usize,
    holes: usize,
    domains: usize,
    files: usize,
    /// The end of the lineage: its position, and what stood there.
    latest: (usize, Stamp),
}

/// A stamp for the start, and one for each change that has not been undone.
struct Lineage(Vec<Stamp>);

impl Default for Lineage {
    fn default() -> Lineage {
        Lineage(vec![Stamp::new()])
    }
}

/// Unique in the process, so that a snapshot is never taken for one of another past.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
struct Stamp(u64);

impl Stamp {
    fn new() -> Stamp {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Stamp(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl State {
    pub fn snapshot(&self) -> Snapshot {
        let position = self.lineage.0.len() - 1;
        Snapshot {
            signature: self.signature.snapshot(),
            program: self.program.snapshot(),
            theory: self.theory.snapshot(),
            damage: self.damage.age(),
            blocks: self.blocks.len(),
            contexts: self.contexts.len(),
            theorems: self.theorems.len(),
            holes: self.holes.len(),
            domains: self.domains.len(),
            files: self.files.len(),
            latest: (position, self.lineage.0[position]),
        }
    }

    /// Does nothing and returns `false` if `snapshot` is not of this state's past.
    pub fn restore(&mut self, snapshot: &Snapshot) -> bool {
        if !self.has_passed(snapshot) {
            return false;
        }
        self.lineage.0.truncate(snapshot.latest.0 + 1);
        self.signature.restore(snapshot.signature);
        (self.program).restore(snapshot.program, &self.signature.store);
        self.theory.restore(snapshot.theory);
        self.damage.restore(snapshot.damage);
        self.blocks.truncate(snapshot.blocks);
        self.contexts.truncate(snapshot.contexts);
        self.theorems.truncate(snapshot.theorems);
        self.holes.truncate(snapshot.holes);
        self.domains.truncate(snapshot.domains);
        self.files.truncate(snapshot.files);
        let solver = self.domains.last().map(|domains| domains.clone() as _);
        self.signature.set_solver(solver, &[]);
        true
    }

    /// The theorems that have come since `snapshot`.
    pub fn theorems_since(&self, snapshot: &Snapshot) -> &[Theorem] {
        &self.theorems[snapshot.theorems..]
    }

    /// Takes all that has come since `snapshot` for the work of the `%prove` of `family` at `span`.
    pub fn attribute(
        &mut self,
        snapshot: &Snapshot,
        family: Constant,
        source: &Arc<Source>,
        span: Span,
    ) {
        self.signature.attribute(snapshot.signature, source, span);
        self.theory.attribute(snapshot.theory, family, source, span);
        for theorem in &mut self.theorems[snapshot.theorems..] {
            (theorem.source, theorem.span) = (source.clone(), span);
            theorem.is_auxiliary = true;
        }
    }

    /// `None` if `snapshot` is not of this state's past.
    pub fn hide_names_since(&mut self, snapshot: &Snapshot) -> Option<Hidden> {
        (self.has_passed(snapshot)).then(|| self.signature.hide_names_since(snapshot.signature))
    }

    fn has_passed(&self, snapshot: &Snapshot) -> bool {
        let (position, stamp) = snapshot.latest;
        self.lineage.0.get(position) == Some(&stamp)
    }

    /// Ends a change, and so tells the snapshots to come from those so far.
    pub fn stamp(&mut self) {
        self.lineage.0.push(Stamp::new());
    }

    /// Notes that `source` has declared something.
    pub fn record_file(&mut self, source: &Arc<Source>) {
        let latest = self.files.last().and_then(|file| file.identity());
        if source.identity().is_some() && source.identity() != latest {
            self.files.push(source.clone());
        }
    }

    /// Every hold that it has on a text.
    pub fn sources_mut(&mut self) -> impl Iterator<Item = &mut Arc<Source>> {
        let theorems = self.theorems.iter_mut().map(|theorem| &mut theorem.source);
        (self.signature.sources_mut())
            .chain(theorems)
            .chain(&mut self.files)
    }

    /// The file of `source` as it was first loaded, if constants from it are in the signature.
    pub fn earlier_load(&self, source: &Source) -> Option<&Source> {
        let mut files = self.files.iter().map(Arc::as_ref);
        files.find(|file| file.identity() == source.identity())
    }

    /// The declared family of a name that stands in no text.
    pub fn family_named(&self, text: &str) -> Result<Constant, Problem> {
        let span = Span::default();
        self.signature.declared_family(Name { text, span })
    }

    /// Whether `family` has a `%total`, be it on trust or in doubt.
    pub fn is_total(&self, family: Constant) -> bool {
        self.theory.total_families().any(|total| total == family)
    }

    /// A family below `family` that has lost a rule to an error, so that no proof would be of it.
    pub fn incomplete_below(&self, family: Constant) -> Option<Constant> {
        let mut below = self.theory.subordinates(family).into_iter();
        below.find(|&lower| lower != family && self.damage.has(&Loss::Rule(lower)))
    }

    pub fn fixity(&self, name: &str) -> Option<Fixity> {
        let notation = &self.signature.notation;
        notation.fixity(notation.lookup(name)?)
    }

    pub fn printer(&mut self, naming: Naming, style: Style) -> Printer<'_> {
        Printer::of(&mut self.signature, naming, style)
    }

    /// The declaration of `constant`, as reconstructed, with the directive that it stands under.
    pub fn listing(&mut self, constant: Constant, style: Style) -> String {
        let text = self.printer(Naming::default(), style).declaration(constant);
        if self.signature.notation.is_abbreviation(constant) {
            format!("%abbrev {text}")
        } else {
            text
        }
    }

    /// All that the prover works with, on a clear scratch.
    pub fn workbench(&mut self) -> Workbench<'_> {
        self.prepare_search();
        self.workbench_with_scratch()
    }

    /// The same for terms that were made since a search was [prepared](State::prepare_search).
    pub fn workbench_with_scratch(&mut self) -> Workbench<'_> {
        Workbench {
            signature: &mut self.signature,
            program: &mut self.program,
            theory: &self.theory,
        }
    }

    /// Clears the scratch, and compiles the rules that a search may need.
    pub fn prepare_search(&mut self) {
        self.signature.store.clear();
        self.program.prepare(&mut self.signature.store);
    }
}
