//! Which variable to split first. Every order is sound, but a poor one multiplies the cases.

use std::cmp::Reverse;
use std::hash::Hash;

use hashbrown::HashMap;

/// Within both of these, the order costs little.
const FEW_VARIABLES: usize = 6;
const FEW_CASES: usize = 4096;

/// How to choose among the wanted variables. One split can block another, so an analysis that
/// fails in one order may succeed in the other.
#[derive(Copy, Clone, PartialEq, Eq)]
pub enum SplitOrder {
    /// The last goes first, since splitting it refines those in its type.
    LastFirst,
    /// The same among few. Among many, the pattern that is nearest to matching chooses: one case of
    /// that split is soon done with.
    Frugal,
}

/// The variables of a goal that stand where a pattern has structure, pattern by pattern.
pub struct Wanted<V> {
    variables: Vec<V>,
    /// Where those of each pattern end.
    ends: Vec<usize>,
}

impl<V> Default for Wanted<V> {
    fn default() -> Self {
        Wanted {
            variables: Vec::new(),
            ends: Vec::new(),
        }
    }
}

/// How much speaks for splitting a variable. The least goes first.
#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The fewest splits that a pattern which wants it is away from matching.
    distance: usize,
    patterns: Reverse<usize>,
}

impl<V: Copy + Eq + Hash> Wanted<V> {
    /// Notes what one more pattern wants.
    pub fn add(&mut self, variables: &[V]) {
        if !variables.is_empty() {
            self.variables.extend_from_slice(variables);
            self.ends.push(self.variables.len());
        }
    }

    /// Those that are wanted among `all`, in the order to try them. In `all` each stands after
    /// those of its type, and `in_types` gives the variables in the types of some.
    pub fn in_order<E>(
        &self,
        rule: SplitOrder,
        all: &[V],
        in_types: impl FnOnce(&[V]) -> Result<Vec<V>, E>,
    ) -> Result<Vec<V>, E> {
        let last_first = all.iter().rev().copied();
        let mut order = Vec::from_iter(last_first.filter(|one| self.variables.contains(one)));
        if rule == SplitOrder::Frugal && self.may_multiply(order.len()) {
            let (ranks, indices) = (self.ranks(), in_types(&order)?);
            let is_index = |variable: &V| indices.contains(variable);
            let (late, mut early): (Vec<V>, Vec<V>) = order.into_iter().partition(is_index);
            early.sort_by_key(|variable| ranks[variable]);
            order = [early, late].concat();
        }
        Ok(order)
    }

    /// Whether a poor order of so many `variables` could make many cases. The number of patterns
    /// for each variable stands for the number of its cases.
    fn may_multiply(&self, variables: usize) -> bool {
        let patterns = self.ends.len();
        if patterns < 2 || variables < 2 {
            return false;
        }
        variables > FEW_VARIABLES
            || (patterns / variables).saturating_pow(variables as u32) > FEW_CASES
    }

    fn ranks(&self) -> HashMap<V, Rank> {
        let (mut ranks, mut start) = (HashMap::new(), 0);
        for &end in &self.ends {
            for &variable in &self.variables[start..end] {
                let rank = ranks.entry(variable).or_insert(Rank {
                    distance: usize::MAX,
                    patterns: Reverse(0),
                });
                rank.distance = rank.distance.min(end - start);
                rank.patterns.0 += 1;
            }
            start = end;
        }
        ranks
    }
}
