//! Terms whose binders are not closed yet.
//!
//! Closing a binder rebuilds the part of its body that mentions it, so closing n nested binders
//! one by one is quadratic. Deep binders therefore wait, and are all closed in one pass, when the
//! outermost of them ends or a type depends on them.

use treize_unify::{Abstraction, Hint, Level, Store, Term, Terms, deeper};

use crate::Elaborator;

/// Binders up to this level are closed as they end. Few declarations go deeper.
const CLOSED_AT_ONCE: Level = Level(16);

/// A term of the present scope, or the way to make it.
#[derive(Copy, Clone)]
pub(crate) enum Draft {
    Ready(Term),
    /// An index into the elaborator's parts.
    Open(usize),
}

/// The top of an open draft. Under a binder, its variable is still the next parameter.
pub(crate) enum Part {
    Lambda(Hint, Draft),
    Pi(Hint, Term, Draft),
    Arrow(Term, Draft),
    Apply(Term, Vec<Draft>),
}

/// The arguments of an application. They cost no allocation while all are ready.
#[derive(Default)]
pub(crate) struct Arguments {
    ready: Terms,
    /// The first open one, and all after it.
    rest: Vec<Draft>,
}

impl Arguments {
    pub fn push(&mut self, argument: Draft) {
        match argument {
            Draft::Ready(term) if self.rest.is_empty() => self.ready.push(term),
            _ => self.rest.push(argument),
        }
    }
}

impl Elaborator<'_> {
    /// `[x] body`, for the innermost parameter.
    pub(crate) fn lambda(&mut self, body: Draft) -> Draft {
        if self.store.depth(self.scope) > CLOSED_AT_ONCE {
            return self.open(Part::Lambda(self.store.innermost(self.scope).0, body));
        }
        let (outer, body) = (self.store.outer(self.scope), self.close(body));
        Draft::Ready(self.store.lambda_over(outer, self.scope, body))
    }

    /// `{x:A} body`, for the innermost parameter.
    pub(crate) fn pi(&mut self, body: Draft) -> Draft {
        if self.store.depth(self.scope) > CLOSED_AT_ONCE {
            let (hint, from) = self.store.innermost(self.scope);
            return self.open(Part::Pi(hint, from, body));
        }
        let body = self.close(body);
        Draft::Ready(self.store.pi_over(self.scope, body))
    }

    pub(crate) fn arrow(&mut self, from: Term, to: Draft) -> Draft {
        match to {
            Draft::Ready(to) => Draft::Ready(self.store.arrow(from, to)),
            Draft::Open(_) => self.open(Part::Arrow(from, to)),
        }
    }

    pub(crate) fn apply(&mut self, function: Term, arguments: Arguments) -> Draft {
        if arguments.rest.is_empty() {
            return Draft::Ready(self.store.apply(function, &arguments.ready));
        }
        let ready = arguments.ready.into_iter().map(Draft::Ready);
        self.open(Part::Apply(function, ready.chain(arguments.rest).collect()))
    }

    fn open(&mut self, part: Part) -> Draft {
        self.parts.push(part);
        Draft::Open(self.parts.len() - 1)
    }

    /// The term that `draft` stands for.
    #[inline]
    pub(crate) fn close(&mut self, draft: Draft) -> Term {
        if let Draft::Ready(term) = draft {
            return term;
        }
        let mut closing = Closing {
            store: self.store,
            parts: &self.parts,
            abstraction: Abstraction::new(self.scope),
        };
        closing.draft(draft)
    }
}

/// One pass down a draft.
struct Closing<'a> {
    store: &'a mut Store,
    parts: &'a [Part],
    /// The binders that it has gone under.
    abstraction: Abstraction,
}

impl Closing<'_> {
    fn draft(&mut self, draft: Draft) -> Term {
        match draft {
            Draft::Ready(term) => self.term(term),
            Draft::Open(index) => deeper(|| self.part(index)),
        }
    }

    fn term(&mut self, term: Term) -> Term {
        self.abstraction.close(self.store, term)
    }

    fn part(&mut self, index: usize) -> Term {
        match self.parts[index] {
            Part::Lambda(hint, body) => {
                let body = self.under(body);
                self.store.lambda(hint, body)
            }
            Part::Pi(hint, from, to) => {
                let (from, to) = (self.term(from), self.under(to));
                self.store.pi(hint, from, to)
            }
            Part::Arrow(from, to) => {
                let (from, to) = (self.term(from), self.draft(to));
                self.store.arrow(from, to)
            }
            Part::Apply(function, ref arguments) => {
                let function = self.term(function);
                let arguments = arguments.iter().map(|&argument| self.draft(argument));
                let arguments: Terms = arguments.collect();
                self.store.apply(function, &arguments)
            }
        }
    }

    fn under(&mut self, body: Draft) -> Term {
        self.abstraction.enter(self.store);
        let body = self.draft(body);
        self.abstraction.leave();
        body
    }
}
