//! The store's image of the kernel's signature: what is searched is what was checked.

use treize_kernel as kernel;

use crate::heap::CHILDREN;
use crate::{Constant, Head, Key, Store, Term, View};

/// What is known of a constant.
#[derive(Copy, Clone, Debug)]
pub struct Entry {
    /// Its type or kind.
    pub classifier: Term,
    /// What it stands for, if it is defined.
    pub value: Option<Term>,
    /// The head that it has once unfolded.
    pub(crate) key: Key,
    /// How many unfoldings it takes to get there.
    pub(crate) height: u32,
}

impl Store {
    /// Clears the scratch, and copies what `signature` has gained since the last call.
    pub fn import(&mut self, signature: &kernel::Signature) {
        self.clear();
        for term in signature.terms().since(self.images.len()) {
            let image = self.image(signature, term);
            if let kernel::Node::Apply(kernel::Head::Constant(_), []) = signature.terms().node(term)
            {
                let note = self.allocate(1);
                self.words[note as usize] = Term(term.index() as u32);
            }
            self.images.push(image);
        }
        self.keep();
        for entry in &signature.entries()[self.constants.len()..] {
            let value = entry.value.map(|value| self.images[value.index()]);
            let own = Key::of(Constant(self.constants.len() as u32));
            let (key, height) = value.map_or((own, 0), |value| self.ancestry(value));
            self.constants.push(Entry {
                classifier: self.images[entry.classifier.index()],
                value,
                key,
                height,
            });
        }
    }

    /// The position among the kernel's terms of `term`, if it is the image of a bare constant. That
    /// is noted in the word after it.
    #[inline]
    pub(crate) fn original(&self, term: Term) -> Option<usize> {
        if !self.is_lasting(term) {
            return None;
        }
        let position = self.words.get((term.0 + CHILDREN) as usize)?.0 as usize;
        (self.images.get(position) == Some(&term)).then_some(position)
    }

    fn image(&mut self, signature: &kernel::Signature, term: kernel::Term) -> Term {
        let image = |part: kernel::Term| self.images[part.index()];
        match signature.terms().node(term) {
            kernel::Node::Type => Term::TYPE,
            kernel::Node::Pi(hint, from, to) => self.pi(hint, image(from), image(to)),
            kernel::Node::Arrow(from, to) => self.arrow(image(from), image(to)),
            kernel::Node::Lambda(hint, body) => self.lambda(hint, image(body)),
            kernel::Node::Apply(head, arguments) => {
                let head = match head {
                    kernel::Head::Variable(index) => Head::Bound(index),
                    kernel::Head::Constant(constant) if constant.index() < self.constants.len() => {
                        self.head(constant)
                    }
                    kernel::Head::Constant(constant) => {
                        match signature.entries().get(constant.index()) {
                            Some(entry) if entry.value.is_some() => Head::Defined(constant),
                            _ => Head::Constant(constant),
                        }
                    }
                };
                self.build(head, arguments.len(), |store, index| {
                    store.images[arguments[index].index()]
                })
            }
        }
    }

    fn ancestry(&self, mut value: Term) -> (Key, u32) {
        loop {
            match self.view(value) {
                View::Lambda(_, body) => value = body,
                View::Apply(Head::Constant(head) | Head::Defined(head)) => {
                    let head = self.entry(head);
                    return (head.key, head.height + 1);
                }
                _ => return (Key::ANY, 1),
            }
        }
    }

    /// What is known of `constant`. A literal takes no argument, and has its [type](Store::type_of_literal) apart.
    #[inline]
    pub fn entry(&self, constant: Constant) -> Entry {
        self.constants
            .get(constant.index())
            .copied()
            .unwrap_or(Entry {
                classifier: Term::TYPE,
                value: None,
                key: Key::of(constant),
                height: 0,
            })
    }

    /// `constant` as the head of an application.
    pub fn head(&self, constant: Constant) -> Head {
        if self.entry(constant).key == Key::of(constant) {
            Head::Constant(constant)
        } else {
            Head::Defined(constant)
        }
    }

    /// How many arguments the type or kind `classifier` is written to take.
    pub fn domains(&self, classifier: Term) -> usize {
        let rest = |&ty: &Term| match self.view(ty) {
            View::Pi(_, _, rest) | View::Arrow(_, rest) => Some(rest),
            _ => None,
        };
        std::iter::successors(Some(classifier), rest).count() - 1
    }

    /// The family, declared or defined, that the type `ty` ends in, or `None` if `ty` is a kind.
    pub fn target(&self, mut ty: Term) -> Option<Constant> {
        // No family is a variable, so neither arguments nor solutions have a say.
        while ty != Term::NONE {
            ty = match self.view(ty) {
                View::Pi(_, _, rest) | View::Arrow(_, rest) | View::Lambda(_, rest) => rest,
                View::Apply(Head::Constant(family) | Head::Defined(family)) => return Some(family),
                _ => break,
            };
        }
        None
    }

    /// The same once definitions are unfolded, and so a declared family.
    pub fn family(&self, ty: Term) -> Option<Constant> {
        let mut family = self.target(ty)?;
        while let Some(value) = self.entry(family).value {
            family = self.target(value)?;
        }
        Some(family)
    }
}
