//! What is known of each variable of a rule, as its premises run.

use smallvec::SmallVec;
use treize_unify::{Head, Store, Term, View, deeper};

use crate::clause::Binder;

/// From the least known to the most.
#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    /// Nothing has constrained it yet.
    Free,
    /// It may be constrained, but need not be ground.
    Touched,
    Ground,
    /// Ground, and determined by the inputs.
    Unique,
    /// A parameter.
    Universal,
}

/// The variables in scope, outermost first.
#[derive(Clone, Default)]
pub(super) struct Variables(pub Vec<(Binder, Status)>);

/// A variable of the rule, at the head of a subterm.
struct Occurrence {
    /// Its position in [`Variables`].
    variable: usize,
    /// Whether matching the whole against a ground term determines it.
    strict: bool,
}

type Occurrences = SmallVec<[Occurrence; 16]>;

impl Variables {
    pub fn status(&self, variable: usize) -> Status {
        self.0[variable].1
    }

    /// Records that `term` is known as well as `status` says.
    pub fn learn(&mut self, store: &mut Store, term: Term, status: Status) {
        for Occurrence { variable, strict } in self.occurrences(store, term) {
            let known = &mut self.0[variable].1;
            *known = if strict { status } else { Status::Touched }.max(*known);
        }
    }

    /// The variables of `term` whose status is not `wanted`, from left to right.
    pub fn lacking(
        &self,
        store: &mut Store,
        term: Term,
        wanted: impl Fn(Status) -> bool,
    ) -> Vec<usize> {
        let variables = self
            .occurrences(store, term)
            .into_iter()
            .map(|occurrence| occurrence.variable);
        variables
            .filter(|&variable| !wanted(self.0[variable].1))
            .collect()
    }

    pub fn occurs_strictly(&self, store: &mut Store, variable: usize, term: Term) -> bool {
        self.occurrences(store, term)
            .iter()
            .any(|occurrence| occurrence.strict && occurrence.variable == variable)
    }

    fn occurrences(&self, store: &mut Store, term: Term) -> Occurrences {
        let mut found = Occurrences::new();
        self.visit(store, term, 0, true, &mut found);
        found
    }

    /// The position of the rule's variable that `index` means under `local` binders, if any.
    fn existential(&self, index: u32, local: u32) -> Option<usize> {
        let variable = self.0.len() - 1 - index.checked_sub(local)? as usize;
        (self.0[variable].1 != Status::Universal).then_some(variable)
    }

    fn visit(
        &self,
        store: &mut Store,
        term: Term,
        local: u32,
        mut rigid: bool,
        found: &mut Occurrences,
    ) {
        if store.is_closed(term) {
            return;
        }
        match store.view(term) {
            View::Apply(head) => {
                if let Head::Bound(index) = head
                    && let Some(variable) = self.existential(index, local)
                {
                    let strict = rigid && self.is_pattern(store, term, index, local);
                    found.push(Occurrence { variable, strict });
                    rigid = false;
                }
                rigid &= store.operands(term).is_none();
                for index in 0..store.arity(term) {
                    deeper(|| self.visit(store, store.argument(term, index), local, rigid, found));
                }
            }
            View::Lambda(_, body) => deeper(|| self.visit(store, body, local + 1, rigid, found)),
            View::Pi(_, from, to) | View::Arrow(from, to) => deeper(|| {
                let binds = matches!(store.view(term), View::Pi(..));
                self.visit(store, from, local, rigid, found);
                self.visit(store, to, local + u32::from(binds), rigid, found);
            }),
            View::Type | View::Kind => {}
        }
    }

    /// Whether the arguments of `term` are distinct parameters, all newer than its `head`.
    fn is_pattern(&self, store: &mut Store, term: Term, head: u32, local: u32) -> bool {
        let mut seen = SmallVec::<[u32; 8]>::new();
        (0..store.arity(term)).all(|position| {
            match store.eta_head(store.argument(term, position)) {
                Some(Head::Bound(index)) if index < head && !seen.contains(&index) => {
                    seen.push(index);
                    self.existential(index, local).is_none()
                }
                _ => false,
            }
        })
    }
}
