//! Admitting constants, and going back.

use std::sync::Arc;

use treize_kernel as kernel;
use treize_syntax::{Source, Span};
use treize_unify::{Constant, Exporter, Solver, Store, StoreSnapshot, Term, limits};

use crate::notation::{Notation, NotationSnapshot};
use crate::strict::{self, Lax};

/// The kernel's signature, with its image in a store and its notation.
pub struct Signature {
    kernel: kernel::Signature,
    /// Sees a new constant after [`Signature::publish`].
    pub store: Store,
    /// Names and fixities.
    pub notation: Notation,
    /// Of the constants that a text declares, oldest first.
    origins: Vec<Origin>,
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
    kernel: kernel::KernelSnapshot,
    store: StoreSnapshot,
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

    /// Admits `name : ty`.
    pub fn declare(&mut self, name: &str, ty: Closed) -> Result<Constant, kernel::Error> {
        let constant = self.kernel.declare(ty.classifier)?;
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
        let constant = self.kernel.declare(classifier)?;
        self.notation.declare_internal(name, implicit);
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
        let verdict = self.kernel.define(value, ty.classifier);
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

    /// Those of all the constants that a text declares, oldest first.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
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

    /// Forgets everything since `snapshot`.
    pub fn restore(&mut self, snapshot: SignatureSnapshot) {
        self.kernel.restore(snapshot.kernel);
        self.store.restore(snapshot.store);
        self.notation.restore(snapshot.notation);
        self.origins.truncate(snapshot.origins);
    }
}
