//! The constants admitted so far.

use std::sync::Arc;

use crate::check::{Checker, Scratch};
use crate::{Constant, Error, Head, Node, Oracle, Term, Terms};

/// What is known of a constant.
#[derive(Copy, Clone, Debug)]
pub struct Entry {
    /// Its type or kind.
    pub classifier: Term,
    /// What it stands for, if it is defined.
    pub value: Option<Term>,
}

/// A well-formed LF signature: each entry is checked against those before it.
#[derive(Clone, Default)]
pub struct Signature {
    terms: Terms,
    entries: Vec<Entry>,
    oracle: Option<Arc<dyn Oracle>>,
    scratch: Scratch,
}

/// A past state of a [`Signature`].
#[derive(Copy, Clone, Debug, Default)]
pub struct KernelSnapshot {
    /// How many terms there were.
    pub terms: usize,
    /// How many constants there were.
    pub entries: usize,
}

impl Signature {
    /// Builds a term. That alone claims nothing about it.
    pub fn term(&mut self, node: Node) -> Term {
        // A check builds nothing, so the type of a literal is built along with it.
        if let (Some(oracle), Node::Apply(Head::Constant(constant), _)) = (&self.oracle, node)
            && let Some((family, indices)) = oracle.type_of(constant)
        {
            let index = |index| self.term(Node::Apply(Head::Constant(index), &[]));
            let indices: Vec<Term> = indices.into_iter().map(index).collect();
            self.terms
                .intern(Node::Apply(Head::Constant(family), &indices));
        }
        self.terms.intern(node)
    }

    /// Takes the word of `oracle` from now on.
    pub fn set_oracle(&mut self, oracle: Option<Arc<dyn Oracle>>) {
        self.oracle = oracle;
    }

    /// Every term built so far.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The constants, oldest first.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Admits `c : classifier`, if that is a type or a kind.
    pub fn declare(&mut self, classifier: Term) -> Result<Constant, Error> {
        self.checker().classifier(classifier)?;
        Ok(self.assume(classifier, None))
    }

    /// Admits `c : classifier = value`, if [`Signature::verify`] agrees.
    pub fn define(&mut self, value: Term, classifier: Term) -> Result<Constant, Error> {
        self.verify(value, classifier)?;
        Ok(self.assume(classifier, Some(value)))
    }

    /// Admits a constant unchecked. No later verdict counts until [`Signature::confirm`] agrees.
    pub fn assume(&mut self, classifier: Term, value: Option<Term>) -> Constant {
        self.entries.push(Entry { classifier, value });
        Constant(self.entries.len() as u32 - 1)
    }

    /// Checks the entry of `constant` against those before it.
    pub fn confirm(&mut self, constant: Constant) -> Result<(), Error> {
        let Entry { classifier, value } = self.entries[constant.index()];
        let mut checker = self.checker();
        checker.entries = &checker.entries[..constant.index()];
        checker.classifier(classifier)?;
        value.map_or(Ok(()), |value| checker.inhabitant(value, classifier))
    }

    /// Checks that `classifier` is a type or a kind, and that `⊢ value : classifier`.
    pub fn verify(&mut self, value: Term, classifier: Term) -> Result<(), Error> {
        let mut checker = self.checker();
        checker.classifier(classifier)?;
        checker.inhabitant(value, classifier)
    }

    /// The present state.
    pub fn snapshot(&self) -> KernelSnapshot {
        KernelSnapshot {
            terms: self.terms.count(),
            entries: self.entries.len(),
        }
    }

    /// Forgets the terms and constants made since `snapshot`.
    pub fn restore(&mut self, snapshot: KernelSnapshot) {
        self.entries.truncate(snapshot.entries);
        self.terms.truncate(snapshot.terms);
    }

    /// Has long checks ask `poll` now and then whether to go on, given the bytes that they use.
    pub fn set_poll(&mut self, poll: fn(usize) -> bool) {
        self.scratch.poll = Some(poll);
    }

    fn checker(&mut self) -> Checker<'_> {
        let oracle = self.oracle.as_deref();
        Checker::new(&self.terms, &self.entries, oracle, &mut self.scratch)
    }
}
