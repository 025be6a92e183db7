//! Admitting constants, and going back.

use std::sync::Arc;

use treize_kernel as kernel;
use treize_syntax::{Source, Span};
use treize_unify::{Constant, Exporter, Solver, Store, StoreSnapshot, Term, limits};

use crate::notation::{Hidden, Notation, NotationSnapshot};
use crate::pieces::Lemma;
use crate::strict::{self, Lax};

/// The kernel's signature, with its image in a store and its notation.
pub struct Signature {
    pub(crate) kernel: kernel::Signature,
    /// Sees a new constant after [`Signature::publish`].
    pub store: Store,
    /// Names and fixities.
    pub notation: Notation,
    /// Of the constants that a text declares, oldest first.
    origins: Vec<Origin>,
    /// While the kernel's checks are put off, the constants that it has yet to confirm.
    unconfirmed: Option<Vec<Constant>>,
}

/// Where a constant was declared.
#[derive(Clone)]
pub struct Origin {
    /// The constant.
    pub constant: Constant,
    /// The text that declares it.
    pub source: Arc<Source>,
    /// The whole declaration.
    pub span: Span,
}

impl Origin {
    /// Where the declaration starts, as `file:line`.
    pub fn line(&self) -> String {
        let line = self.source.position(self.span.start).line;
        format!("{}:{line}", self.source.name())
    }
}

/// A past state of a [`Signature`].
#[derive(Copy, Clone, Debug)]
pub struct SignatureSnapshot {
    pub(crate) kernel: kernel::KernelSnapshot,
    pub(crate) store: StoreSnapshot,
    notation: NotationSnapshot,
    origins: usize,
}

/// A term of the kernel's, which begins with a binder for each implicit argument.
#[derive(Copy, Clone)]
pub struct Closed {
    /// A type or a kind.
    pub classifier: kernel::Term,
    /// How many of its quantifiers are implicit.
    pub implicit: usize,
}

/// How a definition is to be used.
#[derive(Copy, Clone, PartialEq, Eq)]
pub enum Folding {
    /// It keeps its name in terms, and so must be strict.
    Folded,
    /// It is an abbreviation.
    Expanded,
    /// Folded if it is strict, and else expanded.
    Either,
}

/// Why a definition was not admitted.
pub enum Rejection {
    /// It was to be folded, and is not strict.
    Lax(Lax),
    /// It is ill typed.
    Kernel(kernel::Error),
}

impl Default for Signature {
    fn default() -> Signature {
        /// About so much work lies between two of the kernel's polls.
        const WORK: u32 = 1 << 16;
        let mut kernel = kernel::Signature::default();
        kernel.set_poll(|bytes| {
            limits::work(WORK);
            limits::require(bytes);
            limits::check().is_ok()
        });
        Signature {
            kernel,
            store: Store::default(),
            notation: Notation::default(),
            origins: Vec::new(),
            unconfirmed: None,
        }
    }
}

impl Signature {
    /// What the kernel has admitted.
    pub fn kernel(&self) -> &kernel::Signature {
        &self.kernel
    }

    /// Gives the unifier `solver`, and the kernel its oracle. The `operators` must be unused so far.
    pub fn set_solver(&mut self, solver: Option<Arc<dyn Solver>>, operators: &[Constant]) {
        let oracle = solver
            .clone()
            .map(|solver| solver as Arc<dyn kernel::Oracle>);
        self.kernel.set_oracle(oracle);
        self.store.set_solver(solver, operators);
    }

    /// Turns terms of the store into the kernel's.
    pub fn exporter(&mut self) -> Exporter<'_> {
        Exporter::new(&mut self.store, &mut self.kernel)
    }

    /// Puts off the kernel's checks of the constants to come, until [`Signature::resume_checks`].
    pub fn defer_checks(&mut self) {
        self.unconfirmed = Some(Vec::new());
    }

    /// Whether checks are being put off.
    pub fn defers_checks(&self) -> bool {
        self.unconfirmed.is_some()
    }

    /// Checks each constant at once again. Those returned must be [confirmed](Signature::confirm)
    /// or forgotten, before anyone hears of them or of anything later.
    #[must_use]
    pub fn resume_checks(&mut self) -> Vec<Constant> {
        self.unconfirmed.take().unwrap_or_default()
    }

    /// Has the kernel check `constant` against those before it.
    pub fn confirm(&mut self, constant: Constant) -> Result<(), kernel::Error> {
        self.kernel.confirm(constant)
    }

    fn admit(
        &mut self,
        classifier: kernel::Term,
        value: Option<kernel::Term>,
    ) -> Result<Constant, kernel::Error> {
        // A term that rests on a postponed equation may well be ill typed, so nothing is built on it.
        if let Some(unconfirmed) = &mut self.unconfirmed
            && self.store.postponed().is_empty()
        {
            let constant = self.kernel.assume(classifier, value);
            unconfirmed.push(constant);
            return Ok(constant);
        }
        match value {
            Some(value) => self.kernel.define(value, classifier),
            None => self.kernel.declare(classifier),
        }
    }

    /// Admits `name : ty`.
    pub fn declare(&mut self, name: &str, ty: Closed) -> Result<Constant, kernel::Error> {
        let constant = self.admit(ty.classifier, None)?;
        self.notation.declare(name, ty.implicit);
        Ok(constant)
    }

    /// Admits a constant that no text can mention. Its classifier must have no unknowns.
    pub fn declare_internal(
        &mut self,
        name: &str,
        classifier: Term,
        implicit: usize,
    ) -> Result<Constant, kernel::Error> {
        let classifier = self.exporter().classifier(classifier);
        self.declare_hidden(
            name,
            Closed {
                classifier,
                implicit,
            },
        )
    }

    /// The same, for a classifier that is the kernel's already.
    pub fn declare_hidden(&mut self, name: &str, ty: Closed) -> Result<Constant, kernel::Error> {
        let constant = self.kernel.declare(ty.classifier)?;
        self.notation.declare_internal(name, ty.implicit);
        Ok(constant)
    }

    /// Admits `name : ty = value`.
    pub fn define(
        &mut self,
        name: &str,
        folding: Folding,
        value: kernel::Term,
        ty: Closed,
    ) -> Result<Constant, Rejection> {
        let is_expanded = self.expands(folding, value)?;
        let verdict = self.admit(ty.classifier, Some(value));
        let constant = verdict.map_err(Rejection::Kernel)?;
        self.notation.declare(name, ty.implicit);
        if is_expanded {
            self.notation.abbreviate(constant);
        }
        Ok(constant)
    }

    /// Checks what [`Signature::define`] would, and admits nothing.
    pub fn verify(
        &mut self,
        folding: Folding,
        value: kernel::Term,
        classifier: kernel::Term,
    ) -> Result<(), Rejection> {
        self.expands(folding, value)?;
        let verdict = self.kernel.verify(value, classifier);
        verdict.map_err(Rejection::Kernel)
    }

    /// See [`Lemma::prove`].
    pub fn prove(
        &mut self,
        earlier: Option<&Lemma>,
        proof: kernel::Term,
        statement: kernel::Term,
    ) -> Result<Lemma, kernel::Error> {
        Lemma::prove(&mut self.kernel, earlier, proof, statement)
    }

    fn expands(&self, folding: Folding, value: kernel::Term) -> Result<bool, Rejection> {
        let strictness = || strict::check(self.kernel.terms(), self.store.solver(), value);
        match folding {
            Folding::Expanded => Ok(true),
            Folding::Either => Ok(strictness().is_err()),
            Folding::Folded => strictness().map(|()| false).map_err(Rejection::Lax),
        }
    }

    /// Runs `work`, which admits nothing, and forgets the terms that it gave the kernel.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Signature) -> T) -> T {
        let before = self.kernel.snapshot();
        let result = work(self);
        self.kernel.restore(before);
        result
    }

    /// Clears the store's scratch, and shows it the constants admitted since the last call.
    pub fn publish(&mut self) {
        self.store.import(&self.kernel);
    }

    /// Whether the published `constant` is an object rather than a family.
    pub fn is_object(&self, constant: Constant) -> bool {
        let classifier = self.store.entry(constant).classifier;
        self.store.target(classifier).is_some()
    }

    /// Notes where the newest constant so far was declared.
    pub fn record(&mut self, origin: Origin) {
        self.origins.push(origin);
    }

    /// Takes the constants since `snapshot` for the work of the one directive at `span`.
    pub fn attribute(&mut self, snapshot: SignatureSnapshot, source: &Arc<Source>, span: Span) {
        for origin in &mut self.origins[snapshot.origins..] {
            (origin.source, origin.span) = (source.clone(), span);
        }
    }

    /// Those of all the constants that a text declares, oldest first.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// The text of each origin, to be exchanged for one that agrees with it that far.
    pub fn sources_mut(&mut self) -> impl Iterator<Item = &mut Arc<Source>> {
        self.origins.iter_mut().map(|origin| &mut origin.source)
    }

    /// Where `constant` was declared.
    pub fn origin(&self, constant: Constant) -> Option<&Origin> {
        let position = (self.origins).binary_search_by_key(&constant, |origin| origin.constant);
        Some(&self.origins[position.ok()?])
    }

    /// The present state, which must have been published.
    pub fn snapshot(&self) -> SignatureSnapshot {
        SignatureSnapshot {
            kernel: self.kernel.snapshot(),
            store: self.store.snapshot(),
            notation: self.notation.snapshot(),
            origins: self.origins.len(),
        }
    }

    /// Has text mean what it meant at `snapshot`.
    pub fn hide_names_since(&mut self, snapshot: SignatureSnapshot) -> Hidden {
        self.notation.hide_since(snapshot.notation)
    }

    /// Forgets everything since `snapshot`.
    pub fn restore(&mut self, snapshot: SignatureSnapshot) {
        self.kernel.restore(snapshot.kernel);
        self.store.restore(snapshot.store);
        self.notation.restore(snapshot.notation);
        self.origins.truncate(snapshot.origins);
    }
}
