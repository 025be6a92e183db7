//! Decomposing equations.

use smallvec::SmallVec;

use crate::memo::Memo;
use crate::unfolded::Unfolded;
use crate::{Head, Hint, Meta, Origin, Store, Term, View, deeper, limits};

/// Why an equation has no solution.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Clash {
    /// These two subterms differ at the top.
    Different(Term, Term),
    /// The metavariable would have to contain itself.
    Occurs(Meta),
    /// The variable would have to leave its scope.
    Escape(Head),
}

/// One call of the unifier. It goes under binders without opening them.
pub(crate) struct Unifier<'a> {
    pub store: &'a mut Store,
    /// The binders that the present equation stands under.
    pub binders: SmallVec<[Hint; 8]>,
    pub origin: Origin,
    /// How many more times a metavariable may be solved in part.
    pub imitations: u32,
    /// When set, metavariables are as rigid as constants.
    pub comparing: bool,
    /// Whether a solver's goal has been postponed since it last looked at them all.
    pub unsettled: bool,
    done: Memo<(Term, Term), ()>,
    unfolded: Unfolded,
}

impl Store {
    /// Makes `left = right` hold by the most general solution, up to βη and definitions. The
    /// parts that have no such solution yet are [postponed](Store::postponed).
    ///
    /// Both must be closed and of one type. After a clash some bindings remain, to be undone.
    #[inline]
    pub fn unify(&mut self, left: Term, right: Term) -> Result<(), Clash> {
        let (left, right) = (self.resolve(left), self.resolve(right));
        match self.as_meta(left) {
            Some(meta) if self.as_meta(right).is_none() && self.plainly_fits(meta, right) => {
                self.bind(meta, right)
            }
            _ if left == right => {}
            _ => return self.unify_from(Origin::default(), left, right),
        }
        self.wake()
    }

    /// Like [`Store::unify`], and labels what it postpones with `origin`.
    pub fn unify_from(&mut self, origin: Origin, left: Term, right: Term) -> Result<(), Clash> {
        let mut unifier = Unifier::new(self, false);
        unifier.origin = origin;
        unifier.equate(left, right)?;
        unifier.wake()
    }

    /// Like [`Store::unify`], but a clash changes nothing.
    pub fn try_unify(&mut self, left: Term, right: Term) -> bool {
        let mark = self.mark();
        let unified = self.unify(left, right).is_ok();
        if !unified {
            self.undo(mark);
        }
        self.commit(mark);
        unified
    }

    /// Whether `left = right` holds as things stand.
    pub fn equal(&mut self, left: Term, right: Term) -> bool {
        Unifier::new(self, true).equate(left, right).is_ok()
    }
}

impl<'a> Unifier<'a> {
    #[inline]
    pub(crate) fn new(store: &'a mut Store, comparing: bool) -> Unifier<'a> {
        Unifier {
            store,
            binders: SmallVec::new(),
            origin: Origin::default(),
            imitations: 256,
            comparing,
            unsettled: false,
            done: Memo::new(),
            unfolded: Unfolded::default(),
        }
    }

    /// Forgets which pairs were met: an equation that is retried must not pass for done.
    pub(crate) fn forget(&mut self) {
        self.done = Memo::new();
        self.unfolded = Unfolded::default();
    }

    /// `binders ⊢ left = right`.
    pub(crate) fn equate(&mut self, left: Term, right: Term) -> Result<(), Clash> {
        let (left, left_view) = self.store.inspect(left);
        let (right, right_view) = self.store.inspect(right);
        if left == right {
            return Ok(());
        }
        if matches!(left_view, View::Apply(Head::Meta(meta)) if self.store.is_solved(meta)) {
            return self.equate(left, right);
        }
        if self.store.solver.is_some()
            && let Some(outcome) = self.foreign(left, right)
        {
            return outcome;
        }
        let meta = |view| match view {
            View::Apply(Head::Meta(meta)) if !self.comparing => Some(meta),
            _ => None,
        };
        let is_lambda = |view| matches!(view, View::Lambda(..));
        let fits = |meta: Meta, own: Term, other| {
            own == meta.into() && self.store.plainly_fits(meta, other)
        };
        match (meta(left_view), meta(right_view)) {
            (Some(one), Some(other)) if one == other => return self.flex_same(one, left, right),
            (Some(one), Some(other)) => return self.flex_flex((one, left), (other, right)),
            (Some(meta), None) if fits(meta, left, right) => self.store.bind(meta, right),
            (None, Some(meta)) if fits(meta, right, left) => self.store.bind(meta, left),
            (Some(meta), None) if !is_lambda(right_view) => {
                return self.flex_rigid(meta, left, right);
            }
            (None, Some(meta)) if !is_lambda(left_view) => {
                return self.flex_rigid(meta, right, left);
            }
            _ => return deeper(|| self.decompose((left, left_view), (right, right_view))),
        }
        Ok(())
    }

    fn decompose(&mut self, left: (Term, View), right: (Term, View)) -> Result<(), Clash> {
        match (left.1, right.1) {
            (View::Apply(one), View::Apply(other)) if one == other => self.spines(left.0, right.0),
            (View::Lambda(hint, _), _) | (_, View::Lambda(hint, _)) => {
                let bodies = (self.store.eta_body(left.0), self.store.eta_body(right.0));
                self.under(hint, bodies.0, bodies.1)
            }
            (View::Apply(Head::Defined(_)), _) | (_, View::Apply(Head::Defined(_))) => {
                self.unfold(left, right)
            }
            (View::Arrow(from, to), View::Arrow(other_from, other_to)) => {
                self.equate(from, other_from)?;
                self.equate(to, other_to)
            }
            (View::Pi(hint, from, to), View::Pi(_, other_from, other_to)) => {
                self.equate(from, other_from)?;
                self.under(hint, to, other_to)
            }
            (View::Pi(hint, from, to), View::Arrow(other_from, other_to))
            | (View::Arrow(other_from, other_to), View::Pi(hint, from, to)) => {
                self.equate(from, other_from)?;
                let other_to = self.store.shift(other_to, 1);
                self.under(hint, to, other_to)
            }
            _ => Err(Clash::Different(left.0, right.0)),
        }
    }

    pub(crate) fn under(&mut self, hint: Hint, left: Term, right: Term) -> Result<(), Clash> {
        self.binders.push(hint);
        let outcome = self.equate(left, right);
        self.binders.pop();
        outcome
    }

    fn spines(&mut self, left: Term, right: Term) -> Result<(), Clash> {
        let arity = self.store.arity(left);
        if arity != self.store.arity(right) {
            return Err(Clash::Different(left, right));
        }
        if arity > 1 {
            if self.done.get(&(left, right)).is_some() {
                return Ok(());
            }
            self.done.insert((left, right), ());
        }
        (0..arity).try_for_each(|index| {
            self.equate(
                self.store.argument(left, index),
                self.store.argument(right, index),
            )
        })
    }

    /// Unfolds the side that is further from a declared head, since it may lead to the other.
    fn unfold(&mut self, left: (Term, View), right: (Term, View)) -> Result<(), Clash> {
        // Definitions can make a comparison endless. After a halt, its verdict is not used.
        if limits::check().is_err() || !self.store.key(left.0).admits(self.store.key(right.0)) {
            return Err(Clash::Different(left.0, right.0));
        }
        let sides = self.unfolded.identify(self.store, left.0, right.0);
        if sides.is_some_and(|sides| self.unfolded.contains(sides)) {
            return Ok(());
        }
        let height = |view| match view {
            View::Apply(Head::Defined(constant)) => self.store.entry(constant).height,
            _ => 0,
        };
        let order = height(left.1).cmp(&height(right.1));
        let (mut left, mut right) = (left.0, right.0);
        if order.is_ge() {
            left = self.store.unfold(left).unwrap_or(left);
        }
        if order.is_le() {
            right = self.store.unfold(right).unwrap_or(right);
        }
        self.equate(left, right)?;
        if let Some(sides) = sides {
            self.unfolded.insert(sides);
        }
        Ok(())
    }
}
