//! Which families' objects can occur within which (Virga, 1999), and freezing.
//!
//! A frozen family takes no new constant and no new subordinate, and nor does anything below it.
//! That is what keeps a theorem about it true as the signature grows.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use treize_unify::{Constant, Head, Store, Term, View, deeper};

use crate::Theory;
use crate::frozen::Freezer;

/// A set of families, by position.
pub(crate) type FamilySet = FixedBitSet;

/// The frozen family `upper` would come to depend on `lower`.
pub(crate) struct Thawing {
    pub lower: Constant,
    pub upper: Constant,
}

impl Theory {
    /// Whether objects of `lower` can occur in objects of `upper`, or in its indices. A block's
    /// family is related to none.
    pub fn is_subordinate(&self, lower: Constant, upper: Constant) -> bool {
        let (Some(lower), Some(upper)) = (self.position(lower), self.position(upper)) else {
            return false;
        };
        match &self.families[upper].facts.frozen {
            Some(below) => below.contains(lower),
            None => self.closure(upper).0.contains(lower),
        }
    }

    /// The families that are subordinate to `family`, itself included, oldest first.
    pub fn subordinates(&self, family: Constant) -> Vec<Constant> {
        let below = self
            .position(family)
            .map(|position| self.closure(position).0)
            .unwrap_or_default();
        below
            .ones()
            .map(|position| self.families[position].constant)
            .collect()
    }

    /// All that is at or below `upper`, and the part of it that is not frozen.
    fn closure(&self, upper: usize) -> (FamilySet, Vec<usize>) {
        let mut below = FamilySet::with_capacity(upper + 1);
        let mut open = Vec::new();
        let mut pending = vec![upper];
        while let Some(position) = pending.pop() {
            let family = &self.families[position];
            match &family.facts.frozen {
                _ if below.contains(position) => {}
                Some(known) => below.union_with(known),
                None => {
                    below.grow_and_insert(position);
                    open.push(position);
                    pending.extend(&family.below);
                }
            }
        }
        (below, open)
    }

    pub(crate) fn subordinate(&mut self, lower: Constant, upper: Constant) -> Result<(), Thawing> {
        let (Some(from), Some(to)) = (self.position(lower), self.position(upper)) else {
            return Ok(());
        };
        let family = &self.families[to];
        let reaches = |&direct: &usize| {
            self.families[direct]
                .facts
                .frozen
                .as_ref()
                .is_some_and(|below| below.contains(from))
        };
        match &family.facts.frozen {
            None => self.add_below(from, to),
            // A family depends on itself only if some constant says so.
            Some(below)
                if below.contains(from) && (from != to || family.below.iter().any(reaches)) => {}
            Some(_) if self.is_credulous => {}
            Some(_) => return Err(Thawing { lower, upper }),
        }
        Ok(())
    }

    /// Records that the arguments of `classifier` are subordinate to `upper`, if there is one,
    /// and likewise within each of them.
    pub(crate) fn subordinate_within(
        &mut self,
        store: &Store,
        mut classifier: Term,
        upper: Option<Constant>,
    ) -> Result<(), Thawing> {
        loop {
            classifier = match store.view(classifier) {
                View::Pi(_, from, to) | View::Arrow(from, to) => {
                    let lower = store.family(from);
                    if let Some((lower, upper)) = lower.zip(upper) {
                        self.subordinate(lower, upper)?;
                    }
                    if !matches!(store.view(from), View::Apply(Head::Constant(_))) {
                        deeper(|| self.subordinate_within(store, from, lower))?;
                    }
                    to
                }
                View::Lambda(_, body) => body,
                View::Apply(Head::Defined(family)) => {
                    store.entry(family).value.unwrap_or(Term::TYPE)
                }
                _ => return Ok(()),
            };
        }
    }

    pub(crate) fn freeze(&mut self, freezer: Freezer) {
        let freezer = Arc::new(freezer);
        if self.has_mentioned {
            self.settle_below(&freezer);
        }
        let open = self
            .position(freezer.family)
            .map(|position| self.closure(position).1)
            .unwrap_or_default();
        for position in self.lowest_first(&open) {
            if self.families[position].facts.frozen.is_some() {
                continue;
            }
            // All that is strictly below it is frozen by now, so the rest is mutual with it.
            let (below, mutual) = self.closure(position);
            let below = Arc::new(below);
            for member in mutual {
                let facts = self.change(self.families[member].constant);
                facts.frozen = Some(below.clone());
                facts.freezer = Some(freezer.clone());
            }
        }
    }

    /// Has `freezer` take over what only a `%prove` has frozen.
    fn settle_below(&mut self, freezer: &Arc<Freezer>) {
        for lower in self.subordinates(freezer.family) {
            if self.facts(lower).only_mentioned {
                let facts = self.change(lower);
                (facts.only_mentioned, facts.freezer) = (false, Some(freezer.clone()));
            }
        }
    }

    /// `positions`, in an order in which the first of each mutual group comes after the first of
    /// every group below it. This is the first pass of Kosaraju's algorithm.
    fn lowest_first(&self, positions: &[usize]) -> Vec<usize> {
        let mut above: HashMap<usize, Vec<usize>> =
            positions.iter().map(|&lower| (lower, Vec::new())).collect();
        for &upper in positions {
            for lower in &self.families[upper].below {
                if let Some(uppers) = above.get_mut(lower) {
                    uppers.push(upper);
                }
            }
        }
        // A family leaves `above` when it is entered, and is finished after all that it leads to.
        let (mut finished, mut path) = (Vec::new(), Vec::new());
        for start in positions {
            path.extend(above.remove_entry(start));
            while let Some((position, uppers)) = path.last_mut() {
                if let Some(upper) = uppers.pop() {
                    path.extend(above.remove_entry(&upper));
                } else {
                    finished.push(*position);
                    path.pop();
                }
            }
        }
        finished.reverse();
        finished
    }

    /// Unfreezes `family` and all above it. What was proved of them is from then on taken on trust.
    pub(crate) fn thaw(&mut self, family: Constant) {
        let all = self.families.iter().map(|known| known.constant);
        let above: Vec<Constant> = all
            .filter(|&upper| self.is_subordinate(family, upper))
            .collect();
        for upper in above {
            self.change(upper).frozen = None;
        }
        self.change(family).trusted = true;
    }
}
