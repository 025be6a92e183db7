//! The one view of a rule, which every checker takes.
//!
//! ```text
//! clause  ::=  a M…  |  {X:A} clause   |  premise -> clause
//! premise ::=  a M…  |  {x:A} premise  |  clause -> premise
//! ```
//!
//! This is how search reads a type. It unfolds no definition, and of what a premise adds to the
//! context it assumes only the left sides of arrows. Nothing is substituted here: each part keeps
//! its loose indices, for the variables before it.

use treize_unify::{Constant, Head, Hint, Store, Term, View};

/// `{x:A}`.
#[derive(Copy, Clone)]
pub(crate) struct Binder {
    pub hint: Hint,
    pub ty: Term,
}

/// `a M1 … Mn`. The family is the one written, which may be a defined one.
#[derive(Copy, Clone)]
pub(crate) struct Atom {
    pub family: Constant,
    pub term: Term,
}

/// What a premise adds to the context.
#[derive(Copy, Clone)]
pub(crate) enum Assumption {
    /// Something after it mentions it. Search uses it as a rule only within the rules of a total
    /// family, where it is an instance of a block's hypothesis, and was checked as that.
    Parameter(Binder),
    /// The type of a [`Clause`], which search uses as a rule. It binds no variable.
    Hypothesis(Term),
}

pub(crate) struct Premise {
    /// Among all the quantifiers and arrows of its clause, from the outside and from 0.
    pub position: usize,
    /// How many of its clause's variables it sees.
    pub visible: usize,
    pub assumptions: Vec<Assumption>,
    pub call: Atom,
}

pub(crate) struct Clause {
    pub variables: Vec<Binder>,
    /// In the order that they run, which is from the innermost outwards.
    pub premises: Vec<Premise>,
    pub conclusion: Atom,
}

impl Atom {
    fn of(store: &Store, term: Term) -> Atom {
        let View::Apply(Head::Constant(family) | Head::Defined(family)) = store.view(term) else {
            unreachable!("a type ends in a family");
        };
        Atom { family, term }
    }
}

impl Assumption {
    /// What the type `ty` assumes, outermost first, and the rest of it.
    pub fn all_of(store: &Store, mut ty: Term) -> (Vec<Assumption>, Term) {
        let mut assumptions = Vec::new();
        loop {
            let (assumption, rest) = match store.view(ty) {
                View::Pi(hint, ty, rest) => (Assumption::Parameter(Binder { hint, ty }), rest),
                View::Arrow(ty, rest) => (Assumption::Hypothesis(ty), rest),
                _ => return (assumptions, ty),
            };
            assumptions.push(assumption);
            ty = rest;
        }
    }

    pub fn ty(self) -> Term {
        match self {
            Assumption::Parameter(Binder { ty, .. }) | Assumption::Hypothesis(ty) => ty,
        }
    }

    pub fn binder(self) -> Option<Binder> {
        match self {
            Assumption::Parameter(binder) => Some(binder),
            Assumption::Hypothesis(_) => None,
        }
    }
}

impl Premise {
    pub fn parameters(&self) -> impl Iterator<Item = Binder> {
        let assumptions = self.assumptions.iter().copied();
        assumptions.filter_map(Assumption::binder)
    }
}

impl Clause {
    pub fn of(store: &Store, mut ty: Term) -> Clause {
        let (mut variables, mut premises) = (Vec::new(), Vec::new());
        loop {
            ty = match store.view(ty) {
                View::Pi(hint, ty, rest) => {
                    variables.push(Binder { hint, ty });
                    rest
                }
                View::Arrow(premise, rest) => {
                    let (assumptions, call) = Assumption::all_of(store, premise);
                    premises.push(Premise {
                        position: variables.len() + premises.len(),
                        visible: variables.len(),
                        assumptions,
                        call: Atom::of(store, call),
                    });
                    rest
                }
                _ => break,
            };
        }
        premises.reverse();
        Clause {
            variables,
            premises,
            conclusion: Atom::of(store, ty),
        }
    }
}
