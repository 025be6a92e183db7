//! Weak head reduction.

use crate::heap::{Header, tag};
use crate::{Head, Store, Term, Terms, View, deeper, limits};

impl Store {
    /// `term`, with no solved metavariable at its head. Definitions stay folded.
    #[inline(always)]
    pub fn resolve(&mut self, mut term: Term) -> Term {
        loop {
            let header = self.header(term);
            if header.tag() == tag::SOLVED {
                term = self.referent(term);
            } else if header.tag() < tag::FLEX || self.is_unsolved_cell(term) {
                return term;
            } else {
                return self.resolve_compound(term, header);
            }
        }
    }

    /// Resolves `term`, and forwards it straight to the result, past any chain of solutions.
    pub(crate) fn shorten(&mut self, term: Term) -> Term {
        let result = self.resolve(term);
        if result != term && self.header(term).tag() == tag::SOLVED {
            self.forward(term, result);
        }
        result
    }

    fn resolve_compound(&mut self, term: Term, header: Header) -> Term {
        match header.tag() {
            // After a collection, the head may be the solution itself in place of its cell.
            tag::FLEX if !self.is_unsolved_cell(self.referent(term)) => {
                self.reduce(term, self.referent(term))
            }
            tag::SUSPENDED => self.force(term),
            _ => term,
        }
    }

    /// Reduces an application of a solved metavariable, and forwards it so that this is done once.
    fn reduce(&mut self, term: Term, function: Term) -> Term {
        let arguments = Terms::from_slice(self.arguments(term));
        let result = deeper(|| {
            let result = self.apply(function, &arguments);
            self.resolve(result)
        });
        self.forward(term, result);
        result
    }

    /// `function arguments`, β-reduced. It must be simply typed.
    pub fn apply(&mut self, mut function: Term, mut arguments: &[Term]) -> Term {
        while let [first, rest @ ..] = arguments {
            if let Some(body) = self.resume(function, *first) {
                (function, arguments) = (body, rest);
                continue;
            }
            function = self.resolve(function);
            if let View::Apply(head) = self.view(function) {
                let given = self.arity(function);
                return self.build(head, given + arguments.len(), |store, index| {
                    match index.checked_sub(given) {
                        Some(index) => arguments[index],
                        None => store.argument(function, index),
                    }
                });
            }
            let mut taken = 0;
            while taken < arguments.len() && self.header(function).tag() == tag::LAMBDA {
                function = self.argument(function, 0);
                taken += 1;
            }
            assert!(taken > 0, "only functions are applied");
            function = self.instantiate(function, &arguments[..taken]);
            arguments = &arguments[taken..];
        }
        function
    }

    /// Replaces the head of a resolved term by its definition, if it has one.
    pub fn unfold(&mut self, term: Term) -> Option<Term> {
        let View::Apply(Head::Defined(constant)) = self.view(term) else {
            return None;
        };
        limits::spend();
        let arguments = Terms::from_slice(self.arguments(term));
        Some(self.apply(self.entry(constant).value?, &arguments))
    }

    /// Like [`Store::inspect`], but also unfolds definitions at the head.
    #[inline]
    pub fn expose(&mut self, term: Term) -> (Term, View) {
        let mut term = self.resolve(term);
        while let Some(unfolded) = self.unfold(term) {
            term = self.resolve(unfolded);
        }
        (term, self.view(term))
    }

    /// The body of the η-expansion of `function`: itself under one more binder, applied to that.
    pub fn eta_body(&mut self, function: Term) -> Term {
        if let (_, View::Lambda(_, body)) = self.inspect(function) {
            return body;
        }
        let function = self.shift(function, 1);
        let variable = self.atom(Head::Bound(0));
        self.apply(function, &[variable])
    }

    /// The head that `term` is an η-expansion of, if it is one.
    #[inline]
    pub fn eta_head(&mut self, term: Term) -> Option<Head> {
        match self.inspect(term) {
            (term, View::Apply(head)) => (self.arity(term) == 0).then_some(head),
            (term, View::Lambda(..)) => deeper(|| self.contract(term)),
            _ => None,
        }
    }

    fn contract(&mut self, mut term: Term) -> Option<Head> {
        let mut binders = 0;
        let head = loop {
            match self.inspect(term) {
                (_, View::Lambda(_, body)) => (term, binders) = (body, binders + 1),
                (body, View::Apply(head)) if self.arity(body) == binders as usize => {
                    term = body;
                    break head;
                }
                _ => return None,
            }
        };
        for index in 0..binders {
            let argument = self.argument(term, index as usize);
            if self.eta_head(argument) != Some(Head::Bound(binders - 1 - index)) {
                return None;
            }
        }
        match head {
            Head::Bound(index) => index.checked_sub(binders).map(Head::Bound),
            head => Some(head),
        }
    }
}
