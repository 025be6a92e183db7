//! Ground inputs, kept outside the store so that they outlive backtracking.

use std::hash::{DefaultHasher, Hash, Hasher};

use treize_signature::{Folding, Signature};
use treize_unify::{Head, Hint, Store, Term, Terms, View, deeper, limits};

use super::statement::Argument;

/// A short derivation can share its way to a term that is vast as a tree. One that is written with
/// more symbols than this is passed over.
const MOST_SYMBOLS: usize = 10_000;
/// Reading so many counts as a step.
const SYMBOLS_PER_STEP: usize = 256;

/// A closed object.
#[derive(Clone)]
pub(super) enum Shape {
    Apply(Head, Vec<Shape>),
    Lambda(Hint, Box<Shape>),
}

/// The value of each input of a statement.
#[derive(Clone)]
pub struct Witness(pub(super) Vec<Shape>);

impl Witness {
    pub(super) fn copy(store: &mut Store, inputs: &[Term]) -> Witness {
        Witness(
            inputs
                .iter()
                .map(|&input| Shape::copy(store, input))
                .collect(),
        )
    }
}

impl Shape {
    fn copy(store: &mut Store, term: Term) -> Shape {
        limits::poll();
        deeper(|| match store.inspect(term) {
            (_, View::Lambda(hint, body)) => Shape::Lambda(hint, Shape::copy(store, body).into()),
            (term, View::Apply(head)) => {
                let arguments = Terms::from_slice(store.arguments(term)).into_iter();
                Shape::Apply(
                    head,
                    arguments.map(|part| Shape::copy(store, part)).collect(),
                )
            }
            _ => unreachable!("an input is an object"),
        })
    }

    pub fn term(&self, store: &mut Store) -> Term {
        deeper(|| match self {
            Shape::Apply(head, arguments) => {
                let arguments = Terms::from_iter(arguments.iter().map(|part| part.term(store)));
                store.application(*head, &arguments)
            }
            Shape::Lambda(hint, body) => {
                let body = body.term(store);
                store.lambda(*hint, body)
            }
        })
    }
}

/// How many of the arguments of `head` are not written.
pub(super) fn implicit(signature: &Signature, head: Head) -> usize {
    match head {
        Head::Constant(constant) | Head::Defined(constant) => signature.notation.implicit(constant),
        _ => 0,
    }
}

/// What is written of some ground terms, in brief.
#[derive(Copy, Clone)]
pub(super) struct Digest {
    /// Equal terms have equal ones.
    pub fingerprint: u64,
    /// Each constant and variable adds the weight of the term that it stands in.
    pub weight: usize,
}

impl Digest {
    /// `None` if they are too large.
    pub fn of(signature: &mut Signature, terms: &[(Term, usize)]) -> Option<Digest> {
        let (mut pending, mut hasher, mut total) = (terms.to_vec(), DefaultHasher::new(), 0);
        let mut symbols = 0;
        while let Some((term, weight)) = pending.pop() {
            match signature.store.inspect(term) {
                (_, View::Lambda(_, body)) => pending.push((body, weight)),
                (term, View::Apply(head)) => {
                    head.hash(&mut hasher);
                    (total, symbols) = (total + weight, symbols + 1);
                    if symbols % SYMBOLS_PER_STEP == 0 {
                        limits::spend();
                    }
                    if symbols > MOST_SYMBOLS {
                        return None;
                    }
                    let arguments = signature.store.arguments(term).iter();
                    pending.extend(
                        arguments
                            .skip(implicit(signature, head))
                            .map(|&part| (part, weight)),
                    );
                }
                _ => {}
            }
        }
        Some(Digest {
            fingerprint: hasher.finish(),
            weight: total,
        })
    }
}

/// Whether the kernel finds that `input` is closed and has its type.
pub(super) fn is_checked(signature: &mut Signature, input: Argument) -> bool {
    signature.tentatively(|signature| {
        let mut exporter = signature.exporter();
        let (ty, term) = (exporter.classifier(input.ty), exporter.value(input.term));
        !exporter.met_unknown && signature.verify(Folding::Expanded, term, ty).is_ok()
    })
}
