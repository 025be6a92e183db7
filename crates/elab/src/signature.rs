//! The signature as the rest of treize sees it, and the one gate into it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use treize_kernel as kernel;
use treize_print::{Naming, Notation, Printer, Style};
use treize_syntax::{Problem, Span};
use treize_unify::{Circular, Constant, Exporter, Halt, Solver, Store, Term, afford};

use crate::strict::{self, Lax};
use crate::{Reconstructed, Typed};

/// The kernel's signature, with its image in a store and its notation.
pub struct Signature {
    kernel: kernel::Signature,
    /// Sees a new constant after [`Signature::publish`].
    pub store: Store,
    /// Names and fixities.
    pub notation: Notation,
    /// For each constant, whether it is replaced by its value wherever it is written.
    pub(crate) abbreviations: Vec<bool>,
}

/// A past state of a [`Signature`].
#[derive(Copy, Clone, Debug)]
pub struct Checkpoint {
    kernel: kernel::Checkpoint,
    store: treize_unify::Checkpoint,
    notation: treize_print::Checkpoint,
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

/// Why something was not admitted.
#[derive(Debug)]
pub enum Refusal {
    /// The input is at fault.
    Problem(Problem),
    /// The kernel refused what reconstruction or search had accepted: treize is at fault.
    Kernel(kernel::Error),
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Refusal {
        Refusal::Problem(problem)
    }
}

/// A classifier and perhaps a value, quantified over their unknowns.
struct Closed {
    classifier: kernel::Term,
    value: Option<kernel::Term>,
    implicit: usize,
}

impl Signature {
    /// An empty signature, whose work is halted while `interrupt` is set.
    pub fn new(interrupt: Arc<AtomicBool>) -> Signature {
        let mut signature = Signature {
            kernel: kernel::Signature::default(),
            store: Store::new(interrupt.clone()),
            notation: Notation::default(),
            abbreviations: Vec::new(),
        };
        signature.kernel.set_poll(move |bytes| {
            if interrupt.load(Ordering::Relaxed) {
                Halt::Interrupted.raise();
            }
            afford(bytes).unwrap_or_else(|halt| halt.raise());
        });
        signature
    }

    /// Sets the limits, and starts to count steps afresh.
    pub fn limit(&mut self, bytes: usize, steps: Option<u64>) {
        self.store.limit(bytes, steps);
    }

    /// Gives the unifier `solver`, and the kernel its oracle. The `operators` must be unused so far.
    pub fn set_solver(&mut self, solver: Option<Arc<dyn Solver>>, operators: &[Constant]) {
        self.kernel
            .set_oracle(solver.clone().map(|it| it as Arc<dyn kernel::Oracle>));
        self.store.set_solver(solver, operators);
    }

    /// A printer for terms of this signature.
    pub fn printer(&mut self, naming: Naming, style: Style) -> Printer<'_> {
        Printer::new(&mut self.store, &self.notation, naming, style)
    }

    /// Admits `name : classifier`, whose unknowns become its implicit arguments.
    pub fn declare(
        &mut self,
        name: &str,
        classifier: Term,
        source: &Reconstructed,
        span: Span,
    ) -> Result<Constant, Refusal> {
        let closed = self.close(classifier, None, source, span)?;
        let verdict = self.kernel.declare(closed.classifier);
        let constant = self.blame(verdict, source, span)?;
        self.notation.declare(name, closed.implicit);
        self.abbreviations.push(false);
        Ok(constant)
    }

    /// Admits a constant that no text can mention. Its classifier must have no unknowns.
    pub fn declare_internal(
        &mut self,
        name: &str,
        classifier: Term,
        implicit: usize,
    ) -> Result<Constant, Refusal> {
        let classifier = Exporter::new(&mut self.store, &mut self.kernel).classifier(classifier);
        let constant = self.kernel.declare(classifier).map_err(Refusal::Kernel)?;
        self.notation.declare_internal(name, implicit);
        self.abbreviations.push(false);
        Ok(constant)
    }

    /// Admits `name : classifier = term`, likewise. With no name it is checked all the same.
    pub fn define(
        &mut self,
        name: Option<&str>,
        folding: Folding,
        value: Typed,
        source: &Reconstructed,
        span: Span,
    ) -> Result<Option<Constant>, Refusal> {
        let checkpoint = self.kernel.checkpoint();
        let closed = self.close(value.classifier, Some(value.term), source, span)?;
        let value = closed.value.expect("a value was given");
        let expanded = match folding {
            Folding::Expanded => true,
            Folding::Either => {
                strict::check(self.kernel.terms(), self.store.solver(), value).is_err()
            }
            Folding::Folded => match strict::check(self.kernel.terms(), self.store.solver(), value)
            {
                Ok(()) => false,
                Err(lax) => return Err(self.not_strict(name.unwrap_or("_"), lax, span).into()),
            },
        };
        let verdict = self.kernel.define(value, closed.classifier);
        let constant = self.blame(verdict, source, span)?;
        let Some(name) = name else {
            self.kernel.restore(checkpoint);
            return Ok(None);
        };
        self.notation.declare(name, closed.implicit);
        self.abbreviations.push(expanded);
        Ok(Some(constant))
    }

    /// Has the kernel check `value` for all values of its unknowns, and keeps nothing.
    pub fn verify(
        &mut self,
        value: Typed,
        source: &Reconstructed,
        span: Span,
    ) -> Result<(), Refusal> {
        // Most derivations have no unknown, and are too large to be searched for one first.
        let checkpoint = self.kernel.checkpoint();
        let mut exporter = Exporter::new(&mut self.store, &mut self.kernel);
        let (classifier, term) = (
            exporter.classifier(value.classifier),
            exporter.value(value.term),
        );
        let verdict = (!exporter.met_unknown).then(|| self.kernel.verify(term, classifier));
        self.kernel.restore(checkpoint);
        match verdict {
            Some(verdict) => self.blame(verdict, source, span),
            None => self
                .define(None, Folding::Expanded, value, source, span)
                .map(drop),
        }
    }

    /// A term that rests on a postponed equation may well be ill typed. Any other must not be.
    fn blame<T>(
        &mut self,
        verdict: Result<T, kernel::Error>,
        source: &Reconstructed,
        span: Span,
    ) -> Result<T, Refusal> {
        verdict.or_else(|error| {
            self.require_solved(source, span)?;
            Err(Refusal::Kernel(error))
        })
    }

    /// Clears the store's scratch, and shows it the constants admitted since the last call.
    pub fn publish(&mut self) {
        self.store.import(&self.kernel);
    }

    /// Whether the published `constant` is an object rather than a family.
    pub fn is_object(&self, constant: Constant) -> bool {
        self.store
            .target(self.store.entry(constant).classifier)
            .is_some()
    }

    /// Whether `constant` is replaced by its value wherever it is written.
    pub fn is_abbreviation(&self, constant: Constant) -> bool {
        self.abbreviations[constant.index()]
    }

    /// The present state, which must have been published.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            kernel: self.kernel.checkpoint(),
            store: self.store.checkpoint(),
            notation: self.notation.checkpoint(),
        }
    }

    /// Forgets everything since `checkpoint`.
    pub fn restore(&mut self, checkpoint: Checkpoint) {
        self.kernel.restore(checkpoint.kernel);
        self.store.restore(checkpoint.store);
        self.notation.restore(checkpoint.notation);
        self.abbreviations.truncate(self.kernel.entries().len());
    }

    fn close(
        &mut self,
        classifier: Term,
        value: Option<Term>,
        source: &Reconstructed,
        span: Span,
    ) -> Result<Closed, Problem> {
        let mut naming = source.naming();
        let unknowns = self
            .store
            .unknowns(&[classifier, value.unwrap_or(classifier)]);
        let unknowns = unknowns.map_err(|Circular(unknown)| {
            let name = naming.unknown(&self.store, &self.notation, unknown);
            Problem::new(
                span,
                format!("the type of `{name}` would have to mention `{name}` itself"),
            )
        })?;
        // An equation about nothing but discarded text, such as an ascription, does no harm.
        let equations = self.store.postponed();
        let sides: Vec<Term> = equations
            .iter()
            .flat_map(|it| [it.left, it.right])
            .collect();
        if self
            .store
            .metas(&sides)
            .into_iter()
            .any(|meta| unknowns.contains(&meta.into()))
        {
            self.require_solved(source, span)?;
        }
        let hints: Vec<_> = (unknowns.iter())
            .map(|&unknown| {
                let name = naming.unknown(&self.store, &self.notation, unknown);
                self.notation.hint(name)
            })
            .collect();
        let mut exporter = Exporter::new(&mut self.store, &mut self.kernel);
        for (&unknown, hint) in unknowns.iter().zip(hints) {
            exporter.quantify(unknown, hint);
        }
        Ok(Closed {
            classifier: exporter.classifier(classifier),
            value: value.map(|value| exporter.value(value)),
            implicit: unknowns.len(),
        })
    }

    /// Fails if an equation is still postponed.
    pub fn require_solved(&mut self, source: &Reconstructed, span: Span) -> Result<(), Problem> {
        const WORTH_SHOWING: usize = 5;
        let equations = self.store.postponed();
        let Some(first) = equations.first() else {
            return Ok(());
        };
        let span = source
            .origins
            .get(first.origin.0 as usize)
            .map_or(span, |&it| it);
        let mut problem = Problem::new(
            span,
            "the type is ambiguous: some constraints remain unsolved",
        );
        let mut printer = self.printer(source.naming(), Style::BRIEF);
        for &equation in equations.iter().take(WORTH_SHOWING) {
            problem = problem.note(printer.equation(equation));
        }
        Err(problem.note("a type ascription `(M : A)` can settle them"))
    }

    fn not_strict(&self, name: &str, lax: Lax, span: Span) -> Problem {
        let reason = match lax {
            Lax::Head => "it begins with one of its own arguments".to_owned(),
            Lax::Operator => "it passes an argument on to an operator".to_owned(),
            Lax::Argument(hint) => match self.notation.text(hint) {
                Some(argument) => format!("its argument `{argument}` has no rigid occurrence"),
                None => "one of its arguments has no rigid occurrence".to_owned(),
            },
        };
        Problem::new(
            span,
            format!("the definition of `{name}` is not strict: {reason}"),
        )
        .note("put `%abbrev` before it, to have it expanded wherever it is used")
    }
}
