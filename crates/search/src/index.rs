//! Finding the rules of a family that may match a goal, in signature order.

use hashbrown::HashMap;
use treize_unify::Key;

use crate::clause::{Clause, ClauseId};

/// So few rules are quicker to scan than to look up.
const FEW: usize = 8;

/// The rules, sorted by what they have at one argument.
#[derive(Default)]
struct Column {
    keyed: HashMap<Key, Vec<ClauseId>>,
    /// The rules that take anything there.
    open: Vec<ClauseId>,
}

#[derive(Default)]
pub(crate) struct Index {
    rules: Vec<ClauseId>,
    /// One for each argument.
    columns: Vec<Column>,
    /// The positions at which some rule or hypothesis has a key. Goals need no other keys.
    pub watched: Vec<usize>,
}

/// How far each of the two lists of [`Index::candidates`] has been tried.
#[derive(Copy, Clone, Default)]
pub(crate) struct RuleCursor([u32; 2]);

impl Index {
    pub fn rules(&self) -> &[ClauseId] {
        &self.rules
    }

    pub fn watch(&mut self, clause: &Clause) {
        for &(position, _) in &clause.keys {
            if !self.watched.contains(&position) {
                self.watched.push(position);
            }
        }
    }

    pub fn add(&mut self, id: ClauseId, clause: &Clause) {
        self.rules.push(id);
        self.columns.resize_with(clause.head.len(), Column::default);
        let mut keys = clause.keys.iter().peekable();
        for (position, column) in self.columns.iter_mut().enumerate() {
            match keys.next_if(|&&(at, _)| at == position) {
                Some(&(_, key)) => column.keyed.entry(key).or_default().push(id),
                None => column.open.push(id),
            }
        }
    }

    /// Two ascending lists that between them hold every rule that `keys` admits. They come from
    /// the argument that tells most, since the first is often implicit and tells nothing.
    #[inline]
    pub fn candidates(&self, keys: &[Key]) -> [&[ClauseId]; 2] {
        let mut best = [&self.rules[..], &[]];
        if self.rules.len() <= FEW {
            return best;
        }
        for &position in self
            .watched
            .iter()
            .filter(|&&position| keys[position] != Key::ANY)
        {
            let column = &self.columns[position];
            let keyed = column
                .keyed
                .get(&keys[position])
                .map_or(&[][..], Vec::as_slice);
            if keyed.len() + column.open.len() < best[0].len() + best[1].len() {
                best = [keyed, &column.open];
            }
        }
        best
    }
}

impl RuleCursor {
    /// Takes the earlier of the next rules of the two lists.
    #[inline]
    pub fn next(&mut self, lists: [&[ClauseId]; 2]) -> Option<ClauseId> {
        let (side, id) = match (
            lists[0].get(self.0[0] as usize),
            lists[1].get(self.0[1] as usize),
        ) {
            (Some(keyed), Some(open)) if open < keyed => (1, open),
            (Some(keyed), _) => (0, keyed),
            (None, open) => (1, open?),
        };
        self.0[side] += 1;
        Some(*id)
    }
}
