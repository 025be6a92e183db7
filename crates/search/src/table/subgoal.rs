//! A goal, closed over its context.

use treize_unify::{Head, Level, Scope, Store, Term, Terms};

use super::strengthen::{self, Subordination};

/// A call, as its answers see it.
#[derive(Clone)]
pub(crate) struct Subgoal {
    /// Its metavariables, which see no parameter. An answer gives each a value.
    pub unknowns: Terms,
    /// Which parameters of its scope are kept.
    pub kept: Vec<bool>,
    /// Under strengthening, the older hypothesis that each parameter repeats, if any.
    pub repeats: Vec<Option<Level>>,
}

/// A call, with what it is looked up by.
pub(crate) struct Closed {
    pub subgoal: Subgoal,
    /// The goal, quantified over the parameters that are kept.
    pub ty: Term,
    /// Which of those stand for hypotheses.
    pub assumed: Vec<bool>,
}

impl Closed {
    /// Closes `atom`, whose metavariables are raised for that. `None` if it has no solution.
    pub fn new(
        store: &mut Store,
        scope: Scope,
        hypotheses: &[Level],
        atom: Term,
        strengthening: Option<Subordination>,
    ) -> Option<Closed> {
        let mut ty = store.pi_over_all(scope, atom);
        let mut kept = vec![true; store.depth(scope).0 as usize];
        store.wake().ok()?;
        close(store, &[ty], strengthening)?;
        let mut repeats = Vec::new();
        if let Some(is_subordinate) = strengthening {
            repeats = strengthen::repeats(store, scope, hypotheses);
            (ty, kept) = strengthen::ty(store, ty, kept.len(), &repeats, is_subordinate);
        }
        let assumed = levels(&kept).map(|level| hypotheses.binary_search(&level).is_ok());
        Some(Closed {
            ty,
            assumed: assumed.collect(),
            subgoal: Subgoal {
                unknowns: store.unknowns(&[ty]).ok()?.into(),
                kept,
                repeats,
            },
        })
    }
}

impl Subgoal {
    /// That of the query, which has no parameter.
    pub fn of_query(store: &mut Store, goal: Term) -> Subgoal {
        Subgoal {
            unknowns: store.metas(&[goal]).into_iter().map(Term::from).collect(),
            kept: Vec::new(),
            repeats: Vec::new(),
        }
    }

    /// What it takes beyond its own size.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.unknowns[..]) + self.kept.len() + size_of_val(&self.repeats[..])
    }

    /// A proof of the goal in its scope, given one of [`Closed::ty`].
    pub fn open(&self, store: &mut Store, proof: Term) -> Term {
        if self.kept.is_empty() {
            return proof;
        }
        let parameters: Terms = levels(&self.kept)
            .map(|level| store.atom(Head::Parameter(level)))
            .collect();
        store.apply(proof, &parameters)
    }
}

fn levels(kept: &[bool]) -> impl Iterator<Item = Level> {
    (1..)
        .zip(kept)
        .filter(|&(_, &is_kept)| is_kept)
        .map(|(level, _)| Level(level))
}

/// Leaves `terms` with no metavariable that sees a parameter. `None` if that shows a clash.
pub(super) fn close(
    store: &mut Store,
    terms: &[Term],
    strengthening: Option<Subordination>,
) -> Option<()> {
    for unknown in store.unknowns(terms).ok()? {
        if let Some(meta) = store.as_meta(unknown) {
            store.lambda_over(Scope::EMPTY, store.scope_of(meta), unknown);
        }
    }
    if let Some(is_subordinate) = strengthening {
        strengthen::unknowns(store, terms, is_subordinate);
    }
    store.wake().ok()
}
