//! Hereditary substitution for loose indices.

use crate::heap::tag;
use crate::limits::UNCHECKED_CALLS;
use crate::{Head, Store, Term, Terms, View, deeper, limits};

/// What a loose index is replaced by, as seen from outside the whole term.
enum Image {
    Index(u32),
    Term(Term),
}

/// How far a substitution has gone into its term.
#[derive(Copy, Clone, Default)]
struct Depth {
    binders: u32,
    /// Since the stack was last looked at.
    calls: u32,
}

impl Depth {
    #[inline(always)]
    fn call(self) -> Depth {
        Depth {
            calls: self.calls + 1,
            ..self
        }
    }

    #[inline(always)]
    fn bind(self) -> Depth {
        Depth {
            binders: self.binders + 1,
            ..self
        }
    }
}

impl Store {
    /// `term[arguments]`, where the last argument replaces index 0. Higher indices close the gap.
    #[inline]
    pub fn instantiate(&mut self, term: Term, arguments: &[Term]) -> Term {
        let count = arguments.len() as u32;
        if count == 0 {
            return term;
        }
        self.substitute(
            term,
            Depth::default(),
            &mut |index| match index.checked_sub(count) {
                Some(outer) => Image::Index(outer),
                None => Image::Term(arguments[(count - 1 - index) as usize]),
            },
        )
    }

    /// `term`, with `value(i)` for each loose index `i`.
    #[inline]
    pub fn instantiate_by(&mut self, term: Term, value: impl Fn(u32) -> Term) -> Term {
        self.substitute(term, Depth::default(), &mut |index| {
            Image::Term(value(index))
        })
    }

    /// `term`, moved under `binders` more binders.
    #[inline]
    pub fn shift(&mut self, term: Term, binders: u32) -> Term {
        if binders == 0 {
            return term;
        }
        self.substitute(term, Depth::default(), &mut |index| {
            Image::Index(index + binders)
        })
    }

    /// `term`, with each loose index replaced by what `renumber` says.
    pub fn renumber(&mut self, term: Term, mut renumber: impl FnMut(u32) -> u32) -> Term {
        self.substitute(term, Depth::default(), &mut |index| {
            Image::Index(renumber(index))
        })
    }

    #[inline(always)]
    fn substitute(
        &mut self,
        term: Term,
        depth: Depth,
        image: &mut impl FnMut(u32) -> Image,
    ) -> Term {
        if self.summary(term).is_closed_under(depth.binders) {
            term
        } else if depth.calls < UNCHECKED_CALLS {
            self.substitute_within(term, depth, image)
        } else {
            self.substitute_deeper(term, depth, image)
        }
    }

    #[inline(never)]
    fn substitute_deeper(
        &mut self,
        term: Term,
        depth: Depth,
        image: &mut impl FnMut(u32) -> Image,
    ) -> Term {
        deeper(|| self.substitute_within(term, Depth { calls: 0, ..depth }, image))
    }

    /// The usual nodes.
    fn substitute_within(
        &mut self,
        term: Term,
        depth: Depth,
        image: &mut impl FnMut(u32) -> Image,
    ) -> Term {
        let (header, depth) = (self.header(term), depth.call());
        match (header.tag(), self.arity(term)) {
            (tag::CONSTANT, 1) => {
                let only = self.substitute(self.argument(term, 0), depth, image);
                self.fixed(header, self.summary(only), &[only])
            }
            (tag::CONSTANT | tag::ARROW, 2) => {
                let left = self.substitute(self.argument(term, 0), depth, image);
                let right = self.substitute(self.argument(term, 1), depth, image);
                self.fixed(
                    header,
                    self.summary(left).join(self.summary(right)),
                    &[left, right],
                )
            }
            (tag::LAMBDA, _) => {
                let body = self.substitute(self.argument(term, 0), depth.bind(), image);
                self.fixed(header, self.summary(body).bind(), &[body])
            }
            (tag::BOUND, 0) if header.payload() >= depth.binders => {
                match image(header.payload() - depth.binders) {
                    Image::Index(index) => self.atom(Head::Bound(index + depth.binders)),
                    Image::Term(value) if self.is_closed(value) => value,
                    Image::Term(value) => deeper(|| self.shift(value, depth.binders)),
                }
            }
            _ => self.substitute_unusual(term, depth, image),
        }
    }

    #[inline(never)]
    fn substitute_unusual(
        &mut self,
        term: Term,
        depth: Depth,
        image: &mut impl FnMut(u32) -> Image,
    ) -> Term {
        if self.header(term).tag() == tag::SOLVED {
            return self.substitute(self.referent(term), depth, image);
        }
        // A head that has been solved is left as it is: solutions have no loose index.
        let mut head = match self.view(term) {
            View::Apply(head) => head,
            View::Pi(hint, from, to) => {
                let from = self.substitute(from, depth, image);
                let to = self.substitute(to, depth.bind(), image);
                return self.pi(hint, from, to);
            }
            _ => return term,
        };
        let arity = self.arity(term);
        if let Head::Bound(index) = head
            && index >= depth.binders
        {
            match image(index - depth.binders) {
                Image::Index(index) => head = Head::Bound(index + depth.binders),
                Image::Term(function) => {
                    let mut arguments = Terms::new();
                    for index in 0..arity {
                        arguments.push(self.substitute(self.argument(term, index), depth, image));
                    }
                    return deeper(|| {
                        let function = self.shift(function, depth.binders);
                        self.apply(function, &arguments)
                    });
                }
            }
        }
        let instance = self.build(head, arity, |store, index| {
            store.substitute(store.argument(term, index), depth, image)
        });
        match head {
            Head::Defined(_) => self.evaluated(instance),
            _ => instance,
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
