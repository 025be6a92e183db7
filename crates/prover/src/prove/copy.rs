//! Substitution for free variables. A case is never changed in place: a step works on a copy.

use hashbrown::HashMap;
use treize_unify::{Constant, Head, Scope, Store, Term, Terms, View, deeper};

/// Copies terms that share their variables.
#[derive(Default)]
pub(super) struct Copier {
    /// Of free variables, and of the nodes so far.
    images: HashMap<Term, Term>,
    /// For the projections of a block: how many arguments pick a parameter, and what replaces it.
    parameters: HashMap<Constant, (usize, Term)>,
    /// If it is set, each free variable that has no image becomes a new metavariable, but for these,
    /// which become new free variables. Otherwise it stays.
    staying_rigid: Option<Vec<Term>>,
}

impl Copier {
    /// One that makes a metavariable of every free variable but `rigid`.
    pub fn thawing(rigid: Vec<Term>) -> Copier {
        Copier {
            staying_rigid: Some(rigid),
            ..Copier::default()
        }
    }

    pub fn replace(&mut self, variable: Term, image: Term) {
        self.images.insert(variable, image);
    }

    pub fn replace_parameter(&mut self, projection: Constant, some: usize, image: Term) {
        self.parameters.insert(projection, (some + 1, image));
    }

    /// Replaces each of `variables`, whose types mention only those before, by a new metavariable.
    pub fn open(&mut self, store: &mut Store, variables: &[Term]) -> Vec<Term> {
        let open = |&variable: &Term| {
            let ty = self.copy(store, store.type_of_unknown(variable));
            let meta = store.meta(Scope::EMPTY, ty);
            self.replace(variable, meta);
            meta
        };
        variables.iter().map(open).collect()
    }

    pub fn all(&mut self, store: &mut Store, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|&term| self.copy(store, term)).collect()
    }

    pub fn copy(&mut self, store: &mut Store, term: Term) -> Term {
        let (term, view) = store.inspect(term);
        if store.is_lasting(term) {
            return term;
        }
        if let Some(&image) = self.images.get(&term) {
            return image;
        }
        let image = deeper(|| self.node(store, term, view));
        self.images.insert(term, image);
        image
    }

    fn node(&mut self, store: &mut Store, term: Term, view: View) -> Term {
        match view {
            View::Type | View::Kind => term,
            View::Lambda(hint, body) => {
                let body = self.copy(store, body);
                store.lambda(hint, body)
            }
            View::Pi(hint, from, to) => {
                let (from, to) = (self.copy(store, from), self.copy(store, to));
                store.pi(hint, from, to)
            }
            View::Arrow(from, to) => {
                let (from, to) = (self.copy(store, from), self.copy(store, to));
                store.arrow(from, to)
            }
            View::Apply(Head::Free(_)) if store.arity(term) == 0 => self.variable(store, term),
            View::Apply(head) => {
                let arguments = Terms::from_slice(store.arguments(term));
                let (picking, function) = match head {
                    Head::Free(free) => (0, self.copy(store, free.into())),
                    Head::Constant(constant) if self.parameters.contains_key(&constant) => {
                        self.parameters[&constant]
                    }
                    _ => (0, store.atom(head)),
                };
                let arguments = self.all(store, &arguments[picking..]);
                store.apply(function, &arguments)
            }
        }
    }

    fn variable(&mut self, store: &mut Store, variable: Term) -> Term {
        let Some(rigid) = &self.staying_rigid else {
            return variable;
        };
        let is_rigid = rigid.contains(&variable);
        let ty = self.copy(store, store.type_of_unknown(variable));
        if is_rigid {
            store.free(ty)
        } else {
            store.meta(Scope::EMPTY, ty)
        }
    }
}

/// The variable that `term` is, up to η.
pub(super) fn as_variable(store: &mut Store, term: Term) -> Option<Term> {
    match store.eta_head(term)? {
        Head::Free(free) => Some(free.into()),
        Head::Meta(meta) => Some(meta.into()),
        _ => None,
    }
}

/// `ty` with an arrow for each quantifier that binds nothing. Search solves only those.
pub(super) fn with_arrows(store: &mut Store, ty: Term) -> Term {
    let (hint, from, to) = match store.inspect(ty).1 {
        View::Pi(hint, from, to) if store.mentions(to, 0) => (Some(hint), from, to),
        View::Pi(_, from, to) => (None, from, store.renumber(to, |index| index - 1)),
        View::Arrow(from, to) => (None, from, to),
        _ => return ty,
    };
    let (from, to) = deeper(|| (with_arrows(store, from), with_arrows(store, to)));
    match hint {
        Some(hint) => store.pi(hint, from, to),
        None => store.arrow(from, to),
    }
}

/// Solves `unknown` by a new free variable of its type, if it is a metavariable.
pub(super) fn make_rigid(store: &mut Store, unknown: Term) -> Option<Term> {
    let meta = store.as_meta(unknown)?;
    let variable = store.free(store.type_of_unknown(unknown));
    store.bind(meta, variable);
    Some(variable)
}
