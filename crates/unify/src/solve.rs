//! Equations with a metavariable at the head of one side.

use smallvec::SmallVec;

use crate::heap::CELL_WAITERS;
use crate::pattern::{Pattern, Variable};
use crate::unify::Unifier;
use crate::{Clash, Head, Hint, Meta, Record, Scope, Store, Telescope, Term, Terms, View};

/// What became of an equation that did not clash.
#[derive(PartialEq, Eq)]
enum Progress {
    Solved,
    Blocked,
}

impl Store {
    /// Sets `meta := solution`, which must be closed, within its scope, and free of `meta`.
    /// Equations that wait for it are retried by the next [`Store::wake`] or [`Store::unify`].
    #[inline]
    pub fn bind(&mut self, meta: Meta, solution: Term) {
        self.forward(meta.into(), solution);
        let waiters = Record(self.word(meta.0 + CELL_WAITERS));
        if waiters != Record::NONE {
            self.woken.push(waiters);
        }
    }

    #[inline]
    pub(crate) fn is_solved(&self, meta: Meta) -> bool {
        self.as_meta(meta.into()).is_none()
    }

    /// Whether it is plain, without a traversal, that the resolved `term` may be part of a
    /// solution of `meta`.
    #[inline]
    pub(crate) fn plainly_fits(&self, meta: Meta, term: Term) -> bool {
        let summary = self.summary(term);
        let other_meta = || self.as_meta(term).is_some_and(|other| other != meta);
        summary.is_closed_under(0)
            && summary.is_within(self.depth(self.scope_of(meta)).0)
            && (!summary.open || other_meta())
    }
}

impl Unifier<'_> {
    /// `flexible = rigid`, where `meta` heads the first.
    pub(crate) fn flex_rigid(
        &mut self,
        meta: Meta,
        flexible: Term,
        rigid: Term,
    ) -> Result<(), Clash> {
        match self.store.pattern(meta, flexible) {
            None => self.postpone(flexible, rigid, &[flexible]),
            Some(pattern) => {
                match self
                    .store
                    .rename(Some(meta), self.store.scope_of(meta), &pattern, rigid)?
                {
                    _ if self.store.is_solved(meta) => return self.equate(flexible, rigid),
                    Ok(body) => self.assign(meta, &pattern, body),
                    Err(blocked) if !blocked.circular && self.imitate(meta, &pattern, rigid) => {
                        return self.equate(flexible, rigid);
                    }
                    Err(_) => self.postpone(flexible, rigid, &[flexible, rigid]),
                }
            }
        }
        Ok(())
    }

    /// `left = right`, headed by different metavariables.
    pub(crate) fn flex_flex(
        &mut self,
        left: (Meta, Term),
        right: (Meta, Term),
    ) -> Result<(), Clash> {
        // Solving the one that sees more spares a pruning. Else the older keeps its name.
        let rank = |(meta, term): (Meta, Term)| {
            let depth = self.store.depth(self.store.scope_of(meta));
            (depth.0 as usize + self.store.arity(term), meta.0)
        };
        let (first, second) = if rank(left) > rank(right) {
            (left, right)
        } else {
            (right, left)
        };
        if self.solve(first.0, first.1, second.1)? == Progress::Solved {
            return Ok(());
        }
        // The attempt may have raised either head.
        if [first.1, second.1]
            .iter()
            .any(|&side| self.store.resolve(side) != side)
        {
            return self.equate(left.1, right.1);
        }
        if self.solve(second.0, second.1, first.1)? == Progress::Blocked {
            self.postpone(left.1, right.1, &[left.1, right.1]);
        }
        Ok(())
    }

    /// `meta xs = meta ys`: for patterns, `meta` can use only the places where they agree.
    pub(crate) fn flex_same(&mut self, meta: Meta, left: Term, right: Term) -> Result<(), Clash> {
        if self.store.equal(left, right) {
            return Ok(());
        }
        let kept: SmallVec<[bool; 8]> =
            match [left, right].map(|side| self.store.pattern(meta, side)) {
                [Some(xs), Some(ys)] => xs
                    .variables()
                    .iter()
                    .zip(ys.variables())
                    .map(|(x, y)| x == y)
                    .collect(),
                [Some(xs), None] => self.occurring(&xs, right),
                [None, Some(ys)] => self.occurring(&ys, left),
                [None, None] => SmallVec::new(),
            };
        let scope = self.store.scope_of(meta);
        if kept.contains(&false) && self.store.restrict(meta, Some(meta), scope, &[], &kept) {
            return self.equate(left, right);
        }
        self.postpone(left, right, &[left, right]);
        Ok(())
    }

    /// Which variables of one side may occur in the `other`. No solution uses the rest.
    fn occurring(&mut self, pattern: &Pattern, other: Term) -> SmallVec<[bool; 8]> {
        let occurs = |variable: &Variable| match variable.head() {
            Head::Bound(index) => self.store.mentions(other, index),
            Head::Parameter(level) => !self.store.summary(other).is_within(level.0 - 1),
            _ => true,
        };
        pattern.variables().iter().map(occurs).collect()
    }

    /// Solves `flexible = term` for `meta`, which heads `flexible`.
    fn solve(&mut self, meta: Meta, flexible: Term, term: Term) -> Result<Progress, Clash> {
        let Some(pattern) = self.store.pattern(meta, flexible) else {
            return Ok(Progress::Blocked);
        };
        let scope = self.store.scope_of(meta);
        let Ok(body) = self.store.rename(Some(meta), scope, &pattern, term)? else {
            return Ok(Progress::Blocked);
        };
        if self.store.is_solved(meta) {
            return Ok(Progress::Blocked);
        }
        self.assign(meta, &pattern, body);
        Ok(Progress::Solved)
    }

    /// `meta := λ pattern. body`.
    fn assign(&mut self, meta: Meta, pattern: &Pattern, body: Term) {
        let solution = pattern
            .variables()
            .iter()
            .rev()
            .fold(body, |body, &variable| {
                let hint = self.hint(variable);
                self.store.lambda(hint, body)
            });
        self.store.bind(meta, solution);
    }

    fn hint(&self, variable: Variable) -> Hint {
        let Head::Bound(index) = variable.head() else {
            return Hint::default();
        };
        let hint = self.binders.iter().rev().nth(index as usize);
        hint.copied().unwrap_or_default()
    }

    /// Gives `meta` the head of `rigid`, with new metavariables as arguments, so that only the
    /// blocked part of `meta pattern = rigid` has to wait.
    ///
    /// This is the one step that adds unknowns, and a cycle of equations could repeat it for
    /// ever. So it is rationed, and unification ends.
    fn imitate(&mut self, meta: Meta, pattern: &Pattern, rigid: Term) -> bool {
        let (View::Apply(head), 1..) = (self.store.view(rigid), self.imitations) else {
            return false;
        };
        self.imitations -= 1;
        let store = &mut *self.store;
        let outer = store.scope_of(meta);
        let (mut scope, mut copy) = (outer, head);
        let mut telescope = store
            .typed
            .then(|| Telescope::new(store.type_of_unknown(meta.into())));
        for variable in pattern.variables() {
            supply(store, &mut telescope, |store, domain| {
                let parameter;
                (scope, parameter) = store.extend(scope, Hint::default(), domain);
                parameter
            });
            if variable.head() == head {
                copy = Head::Parameter(store.depth(scope));
            }
        }
        let mut telescope = store
            .typed
            .then(|| Telescope::new(store.type_of_head(scope, copy)));
        let arguments: Terms = (0..store.arity(rigid))
            .map(|_| {
                supply(store, &mut telescope, |store, domain| {
                    store.meta(scope, domain)
                })
            })
            .collect();
        let body = store.application(copy, &arguments);
        let solution = store.lambda_over(outer, scope, body);
        store.bind(meta, solution);
        true
    }
}

/// Makes the next argument of a function from its type, which an untyped store does without.
fn supply(
    store: &mut Store,
    telescope: &mut Option<Telescope>,
    make: impl FnOnce(&mut Store, Term) -> Term,
) -> Term {
    let domain = telescope
        .as_mut()
        .and_then(|telescope| telescope.domain(store));
    let argument = make(store, domain.map_or(Term::NONE, |(_, domain)| domain));
    if let Some(telescope) = telescope {
        telescope.supply(store, argument);
    }
    argument
}

impl Store {
    /// The type of a head in `scope`, or [`Term::NONE`] for an index, which has none there.
    pub fn type_of_head(&self, scope: Scope, head: Head) -> Term {
        match head {
            Head::Constant(constant) | Head::Defined(constant) => self.entry(constant).classifier,
            Head::Parameter(level) => self.innermost(self.prefix(scope, level)).1,
            Head::Free(free) => self.type_of_unknown(free.into()),
            Head::Meta(meta) => self.type_of_unknown(meta.into()),
            Head::Bound(_) => Term::NONE,
        }
    }
}
