//! Closing what was reconstructed over its unknowns, and handing it to the signature.

use hashbrown::{HashMap, HashSet};
use treize_kernel as kernel;
use treize_signature::{Closed, Folding, Lax, Notation, Rejection, Signature};
use treize_syntax::{Problem, Span};
use treize_unify::{Circular, Constant, Exporter, Hint, Term};

use crate::elaborator::{Reconstructed, Typed};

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

impl Reconstructed {
    /// Admits `name : classifier`, whose unknowns become its implicit arguments.
    pub fn declare(
        &self,
        signature: &mut Signature,
        name: &str,
        classifier: Term,
        span: Span,
    ) -> Result<Constant, Refusal> {
        let (mut exporter, implicit) = self.quantify(signature, &[classifier], span)?;
        let ty = Closed {
            classifier: exporter.classifier(classifier),
            implicit,
        };
        let verdict = signature.declare(name, ty).map_err(Rejection::Kernel);
        let verdict = verdict.inspect(|&constant| self.pass_on_holes(signature, constant));
        verdict.map_err(|rejection| self.blame(signature, name, rejection, span))
    }

    /// `kind` with a quantifier in front for each of its unknowns, and their number. It clears the
    /// store's scratch.
    pub fn generalize(
        &self,
        signature: &mut Signature,
        kind: Term,
        span: Span,
    ) -> Result<(Term, usize), Refusal> {
        let (mut exporter, implicit) = self.quantify(signature, &[kind], span)?;
        let classifier = exporter.classifier(kind);
        let family = signature.declare_hidden(
            "_",
            Closed {
                classifier,
                implicit,
            },
        );
        let family = family.map_err(Refusal::Kernel)?;
        signature.publish();
        Ok((signature.store.entry(family).classifier, implicit))
    }

    fn pass_on_holes(&self, signature: &mut Signature, constant: Constant) {
        if self.is_unfinished() {
            signature.notation.leave_unfinished(constant);
        }
    }

    /// Admits `name : classifier = term`, likewise. With no name it is checked all the same.
    pub fn define(
        &self,
        signature: &mut Signature,
        name: Option<&str>,
        folding: Folding,
        value: Typed,
        span: Span,
    ) -> Result<Option<Constant>, Refusal> {
        // Whether a definition is strict depends on how its holes are filled.
        let folding = match folding {
            Folding::Folded if self.is_unfinished() => Folding::Either,
            _ => folding,
        };
        let verdict = match name {
            Some(name) => {
                let (term, ty) = self.close(signature, value, span)?;
                let verdict = signature.define(name, folding, term, ty);
                (verdict.inspect(|&constant| self.pass_on_holes(signature, constant))).map(Some)
            }
            None => signature.tentatively(|signature| {
                let (term, ty) = self.close(signature, value, span)?;
                let verdict = signature.verify(folding, term, ty.classifier);
                Ok::<_, Problem>(verdict.map(|()| None))
            })?,
        };
        verdict.map_err(|rejection| self.blame(signature, name.unwrap_or("_"), rejection, span))
    }

    /// Has the kernel check `value` for all values of its unknowns, and keeps nothing.
    pub fn verify(
        &self,
        signature: &mut Signature,
        value: Typed,
        span: Span,
    ) -> Result<(), Refusal> {
        // Most derivations have no unknown, and are too large to be searched for one first.
        let verdict = signature.tentatively(|signature| {
            let mut exporter = signature.exporter();
            let classifier = exporter.classifier(value.classifier);
            let term = exporter.value(value.term);
            let is_closed = !exporter.met_unknown;
            is_closed.then(|| signature.verify(Folding::Expanded, term, classifier))
        });
        match verdict {
            Some(verdict) => {
                verdict.map_err(|rejection| self.blame(signature, "_", rejection, span))
            }
            None => (self.define(signature, None, Folding::Expanded, value, span)).map(drop),
        }
    }

    fn close(
        &self,
        signature: &mut Signature,
        value: Typed,
        span: Span,
    ) -> Result<(kernel::Term, Closed), Problem> {
        let terms = [value.classifier, value.term];
        let (mut exporter, implicit) = self.quantify(signature, &terms, span)?;
        let ty = Closed {
            classifier: exporter.classifier(value.classifier),
            implicit,
        };
        Ok((exporter.value(value.term), ty))
    }

    /// An exporter that binds the unknowns of `terms`, and their number.
    fn quantify<'s>(
        &self,
        signature: &'s mut Signature,
        terms: &[Term],
        span: Span,
    ) -> Result<(Exporter<'s>, usize), Problem> {
        let unknowns = signature.store.unknowns(terms);
        let unknowns = unknowns.map_err(|Circular(unknown)| {
            let mut naming = self.naming();
            let name = naming.unknown(&signature.store, &signature.notation, unknown);
            let message = format!("the type of `{name}` would have to mention `{name}` itself");
            Problem::new(span, message)
        })?;
        // An equation about nothing but discarded text, such as an ascription, does no harm.
        let equations = signature.store.postponed().into_iter();
        let sides = Vec::from_iter(equations.flat_map(|equation| [equation.left, equation.right]));
        let constrained = signature.store.metas(&sides);
        if (constrained.into_iter()).any(|meta| unknowns.contains(&meta.into())) {
            self.require_solved(signature, span)?;
        }
        let hints = self.hints(signature, &unknowns);
        let mut exporter = signature.exporter();
        for (&unknown, hint) in unknowns.iter().zip(hints) {
            exporter.quantify(unknown, hint);
        }
        Ok((exporter, unknowns.len()))
    }

    /// What each of `unknowns` is called: as it was written, or else by `%name` and a number. These
    /// are the names that [`Reconstructed::naming`] would give, with no text made for each.
    fn hints(&self, signature: &mut Signature, unknowns: &[Term]) -> Vec<Hint> {
        let Signature {
            store, notation, ..
        } = signature;
        let written = self.variables.iter();
        let mut written: HashMap<Term, Hint> = written
            .map(|(name, variable)| (*variable, notation.hint(name)))
            .collect();
        for hole in self.open_holes(store) {
            written.entry(hole).or_insert(Notation::HOLE);
        }
        let mut taken = HashSet::<Hint>::with_capacity(written.len() + unknowns.len());
        taken.extend(written.values());
        let (fallback, mut numbers) = (notation.hint("X"), HashMap::<Hint, u32>::new());
        let hint = |unknown: &Term| {
            if let Some(&hint) = written.get(unknown) {
                return hint;
            }
            let family = store.family(store.type_of_unknown(*unknown));
            let preferred = family.and_then(|family| notation.preference(family).existential);
            let stem = preferred.unwrap_or(fallback);
            let number = numbers.entry(stem).or_default();
            loop {
                *number += 1;
                let hint = notation.numbered(stem, *number);
                if !notation.names_constant(hint) && taken.insert(hint) {
                    return hint;
                }
            }
        };
        unknowns.iter().map(hint).collect()
    }

    /// A term that rests on a postponed equation may well be ill typed. Any other must not be.
    fn blame(
        &self,
        signature: &mut Signature,
        name: &str,
        rejection: Rejection,
        span: Span,
    ) -> Refusal {
        match rejection {
            Rejection::Lax(lax) => not_strict(signature, name, lax, span).into(),
            Rejection::Kernel(error) => match self.require_solved(signature, span) {
                Ok(()) => Refusal::Kernel(error),
                Err(problem) => problem.into(),
            },
        }
    }
}

fn not_strict(signature: &Signature, name: &str, lax: Lax, span: Span) -> Problem {
    let reason = match lax {
        Lax::Head => "it begins with one of its own arguments".to_owned(),
        Lax::Operator => "it passes an argument on to an operator".to_owned(),
        Lax::Argument(hint) => match signature.notation.text(hint) {
            Some(argument) => format!("its argument `{argument}` has no rigid occurrence"),
            None => "one of its arguments has no rigid occurrence".to_owned(),
        },
    };
    let message = format!("the definition of `{name}` is not strict: {reason}");
    Problem::new(span, message)
        .note("put `%abbrev` before it, to have it expanded wherever it is used")
}
