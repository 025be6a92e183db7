//! Turning every parameter into an index, for many terms that share their parts.
//!
//! Under binders, a term that search builds is a chain `F1 xs = c (F2 xs)`, `F2 xs = c (F3 xs)`, …
//! and a derivation mentions every link. To resolve each mention would copy the rest of the chain.
//! So each solution is put together once, and its uses share one renaming of it.

use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::heap::tag;
use crate::{Head, Meta, Scope, Store, Term, Terms, View, deeper, limits};

/// What the first few loose indices become. Higher ones close the gap.
type Renaming = SmallVec<[u32; 4]>;

/// Puts terms under a binder for each parameter of their scope. To abstract the parts of a whole
/// where they will stand visits each once, where abstracting the whole at each binder would not.
///
/// What it remembers holds until the store is undone or collected.
#[derive(Default)]
pub struct Indexer {
    /// Whether any value will do for the metavariables that see parameters. Those whose types
    /// allow it then give the parameters up.
    pub prunes: bool,
    /// What became of a node at the first depth that it was met at.
    first: HashMap<Term, (u32, Term)>,
    others: HashMap<(Term, u32), Term>,
    /// The number of each renaming met so far.
    renamings: HashMap<Renaming, u32>,
    /// By the node, the number of the renaming, and the binders passed.
    renamed: HashMap<(Term, u32, u32), Term>,
}

impl Indexer {
    /// `term`, under `depth` binders of which the outermost stand for its parameters. A
    /// metavariable that could see parameters takes them as arguments instead.
    #[inline]
    pub fn term(&mut self, store: &mut Store, term: Term, depth: u32) -> Term {
        let summary = store.summary(term);
        if summary.is_within(0) && (!summary.open || summary.is_closed_under(0)) {
            return term;
        }
        self.remembered(store, term, depth)
    }

    /// `{x1:A1} … {xn:An} ty`, for all the parameters of `scope`.
    pub fn pi(&mut self, store: &mut Store, mut scope: Scope, ty: Term) -> Term {
        let mut ty = self.term(store, ty, store.depth(scope).0);
        while scope != Scope::EMPTY {
            let (hint, domain) = store.innermost(scope);
            scope = store.outer(scope);
            let domain = self.term(store, domain, store.depth(scope).0);
            ty = store.pi(hint, domain, ty);
        }
        ty
    }

    fn remembered(&mut self, store: &mut Store, mut term: Term, depth: u32) -> Term {
        while store.header(term).tag() == tag::SOLVED {
            term = store.referent(term);
        }
        let header = store.header(term);
        if header.tag() == tag::PARAMETER && store.arity(term) == 0 {
            return store.atom(Head::Bound(depth - header.payload()));
        }
        let first = self.first.get(&term).copied();
        if let Some((at, known)) = first {
            // A term with no parameter is the same at every depth.
            if at == depth || store.summary(term).is_within(0) || store.is_closed(known) {
                return known;
            }
            if let Some(&known) = self.others.get(&(term, depth)) {
                return known;
            }
        }
        limits::poll();
        let result = deeper(|| self.node(store, term, depth));
        match first {
            None => drop(self.first.insert(term, (depth, result))),
            Some(_) => drop(self.others.insert((term, depth), result)),
        }
        result
    }

    fn node(&mut self, store: &mut Store, term: Term, depth: u32) -> Term {
        if store.header(term).tag() == tag::SUSPENDED {
            let lambda = store.resolve(term);
            return self.term(store, lambda, depth);
        }
        let head = match store.view(term) {
            View::Apply(Head::Meta(meta)) if store.is_solved(meta) => {
                let solution = self.remembered(store, meta.into(), depth);
                let arguments: Terms = (0..store.arity(term))
                    .map(|index| self.term(store, store.argument(term, index), depth))
                    .collect();
                return self.apply(store, solution, &arguments);
            }
            View::Apply(Head::Meta(meta)) if store.scope_of(meta) != Scope::EMPTY => {
                self.leave_scope(store, meta);
                let raised = store.resolve(term);
                return self.term(store, raised, depth);
            }
            View::Apply(Head::Parameter(level)) => Some(Head::Bound(depth - level.0)),
            _ => None,
        };
        rebuild(store, term, head, |store, part, binders| {
            self.term(store, part, depth + binders)
        })
    }

    /// Solves `meta` by a metavariable of the empty scope.
    fn leave_scope(&self, store: &mut Store, meta: Meta) {
        let ty = store.type_of_unknown(meta.into());
        if self.prunes && store.is_within(ty, Scope::EMPTY) {
            let pruned = store.meta(Scope::EMPTY, ty);
            store.bind(meta, pruned);
        } else {
            let sees = store.depth(store.scope_of(meta));
            store.abstract_parameters(Scope::EMPTY, sees, meta.into());
        }
    }

    /// `function arguments`, which copies nothing twice if the arguments are variables.
    fn apply(&mut self, store: &mut Store, function: Term, arguments: &[Term]) -> Term {
        let (mut body, mut renaming) = (function, Renaming::new());
        for &argument in arguments.iter().rev() {
            match (store.inspect(body).1, store.inspect(argument)) {
                (View::Lambda(_, inner), (variable, View::Apply(Head::Bound(index))))
                    if store.arity(variable) == 0 =>
                {
                    body = inner;
                    renaming.push(index);
                }
                _ => return store.apply(function, arguments),
            }
        }
        if store.is_closed(function) && renaming.iter().copied().eq(0..arguments.len() as u32) {
            return body;
        }
        let next = self.renamings.len() as u32;
        let number = *self.renamings.entry(renaming.clone()).or_insert(next);
        self.rename(store, body, (number, &renaming), 0)
    }

    fn rename(&mut self, store: &mut Store, term: Term, by: (u32, &[u32]), local: u32) -> Term {
        if store.summary(term).is_closed_under(local) {
            return term;
        }
        let ((number, images), (term, view)) = (by, store.inspect(term));
        let head = match view {
            View::Apply(Head::Bound(index)) if index >= local => {
                Some(Head::Bound(match images.get((index - local) as usize) {
                    Some(image) => image + local,
                    None => index - images.len() as u32,
                }))
            }
            _ => None,
        };
        if let (Some(head), 0) = (head, store.arity(term)) {
            return store.atom(head);
        }
        if let Some(&known) = self.renamed.get(&(term, number, local)) {
            return known;
        }
        let result = deeper(|| {
            rebuild(store, term, head, |store, part, binders| {
                self.rename(store, part, by, local + binders)
            })
        });
        self.renamed.insert((term, number, local), result);
        result
    }
}

/// The resolved `term`, with `head` if that is given, and with what `change` makes of each part.
/// It is told how many binders of `term` the part is under.
fn rebuild(
    store: &mut Store,
    term: Term,
    head: Option<Head>,
    mut change: impl FnMut(&mut Store, Term, u32) -> Term,
) -> Term {
    match store.view(term) {
        View::Apply(own) => store.build(head.unwrap_or(own), store.arity(term), |store, index| {
            change(store, store.argument(term, index), 0)
        }),
        View::Lambda(hint, body) => {
            let body = change(store, body, 1);
            store.lambda(hint, body)
        }
        View::Pi(hint, from, to) => {
            let (from, to) = (change(store, from, 0), change(store, to, 1));
            store.pi(hint, from, to)
        }
        View::Arrow(from, to) => {
            let (from, to) = (change(store, from, 0), change(store, to, 0));
            store.arrow(from, to)
        }
        View::Type | View::Kind => term,
    }
}
