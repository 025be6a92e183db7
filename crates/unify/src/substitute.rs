//! Hereditary substitution for loose indices.

use crate::heap::tag;
use crate::{Head, Store, Term, Terms, View, deeper, limits};

/// What a loose index is replaced by, as seen from outside the whole term.
enum Image {
    Index(u32),
    Term(Term),
}

impl Store {
    /// `term[arguments]`, where the last argument replaces index 0. Higher indices close the gap.
    #[inline]
    pub fn instantiate(&mut self, term: Term, arguments: &[Term]) -> Term {
        let count = arguments.len() as u32;
        if count == 0 {
            return term;
        }
        self.substitute(term, 0, &mut |index| match index.checked_sub(count) {
            Some(outer) => Image::Index(outer),
            None => Image::Term(arguments[(count - 1 - index) as usize]),
        })
    }

    /// `term`, moved under `binders` more binders.
    #[inline]
    pub fn shift(&mut self, term: Term, binders: u32) -> Term {
        if binders == 0 {
            return term;
        }
        self.substitute(term, 0, &mut |index| Image::Index(index + binders))
    }

    /// `term`, with each loose index replaced by what `renumber` says.
    pub fn renumber(&mut self, term: Term, mut renumber: impl FnMut(u32) -> u32) -> Term {
        self.substitute(term, 0, &mut |index| Image::Index(renumber(index)))
    }

    #[inline]
    fn substitute(&mut self, term: Term, local: u32, image: &mut impl FnMut(u32) -> Image) -> Term {
        if self.summary(term).is_closed_under(local) {
            return term;
        }
        self.substitute_within(term, local, image)
    }

    fn substitute_within(
        &mut self,
        term: Term,
        local: u32,
        image: &mut impl FnMut(u32) -> Image,
    ) -> Term {
        let header = self.header(term);
        if header.tag() == tag::SOLVED {
            return deeper(|| self.substitute(self.referent(term), local, image));
        }
        // A head that has been solved is left as it is: solutions have no loose index.
        let mut head = match self.view(term) {
            View::Apply(head) => head,
            binder => return deeper(|| self.substitute_binder(term, binder, local, image)),
        };
        let arity = self.arity(term);
        if let Head::Bound(index) = head
            && index >= local
        {
            match image(index - local) {
                Image::Index(index) => head = Head::Bound(index + local),
                Image::Term(function) if arity == 0 => return self.shift(function, local),
                Image::Term(function) => {
                    return deeper(|| {
                        let function = self.shift(function, local);
                        let arguments: Terms = (0..arity)
                            .map(|index| self.substitute(self.argument(term, index), local, image))
                            .collect();
                        self.apply(function, &arguments)
                    });
                }
            }
        }
        if arity == 0 {
            return self.atom(head);
        }
        let instance = deeper(|| {
            self.build(head, arity, |store, index| {
                store.substitute(store.argument(term, index), local, image)
            })
        });
        match head {
            Head::Defined(_) => self.evaluated(instance),
            _ => instance,
        }
    }

    fn substitute_binder(
        &mut self,
        term: Term,
        view: View,
        local: u32,
        image: &mut impl FnMut(u32) -> Image,
    ) -> Term {
        match view {
            View::Lambda(hint, body) => {
                let body = self.substitute(body, local + 1, image);
                self.lambda(hint, body)
            }
            View::Pi(hint, from, to) => {
                let from = self.substitute(from, local, image);
                let to = self.substitute(to, local + 1, image);
                self.pi(hint, from, to)
            }
            View::Arrow(from, to) => {
                let from = self.substitute(from, local, image);
                let to = self.substitute(to, local, image);
                self.arrow(from, to)
            }
            _ => term,
        }
    }

    /// Whether the loose index `index` occurs in `term`, with solutions put in.
    pub fn mentions(&mut self, term: Term, index: u32) -> bool {
        if self.summary(term).is_closed_under(index) {
            return false;
        }
        limits::poll();
        deeper(|| match self.inspect(term) {
            (_, View::Apply(Head::Bound(head))) if head == index => true,
            (term, View::Apply(_)) => (0..self.arity(term))
                .any(|position| self.mentions(self.argument(term, position), index)),
            (_, View::Lambda(_, body)) => self.mentions(body, index + 1),
            (_, View::Pi(_, from, to)) => {
                self.mentions(from, index) || self.mentions(to, index + 1)
            }
            (_, View::Arrow(from, to)) => self.mentions(from, index) || self.mentions(to, index),
            (_, View::Type | View::Kind) => false,
        })
    }
}
