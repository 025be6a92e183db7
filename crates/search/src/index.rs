//! Finding the rules of a family that may match a goal, in signature order.
//!
//! Every argument is indexed, since the first is often implicit and tells nothing. For a family
//! of few rules, each argument gives a set of them, in one word, and the sets are intersected.
//! For a large one the argument that tells most gives a list, which the others filter.

use hashbrown::HashMap;
use treize_unify::{Key, Store, Term};

use crate::clause::{Clause, ClauseId};

/// Some of a small family's rules, by position.
#[derive(Copy, Clone, Default)]
pub(crate) struct RuleSet(u64);

/// The rules of a small family, by what they have at one argument.
struct Switch {
    position: usize,
    /// Each set includes `open`.
    keyed: Vec<(Key, u64)>,
    /// The rules that take anything there.
    open: u64,
}

/// The rules of a family of any size, by what they have at one argument.
#[derive(Default)]
struct Column {
    keyed: HashMap<Key, Vec<ClauseId>>,
    open: Vec<ClauseId>,
}

#[derive(Default)]
pub(crate) struct Index {
    rules: Vec<ClauseId>,
    /// The first 64 rules, and a switch for each argument where one of them has a key.
    all: u64,
    switches: Vec<Switch>,
    /// One for each argument.
    columns: Vec<Column>,
}

/// How far each of the two lists of [`Index::candidates`] has been tried.
#[derive(Copy, Clone, Default)]
pub(crate) struct RuleCursor([u32; 2]);

impl Index {
    pub fn rules(&self) -> &[ClauseId] {
        &self.rules
    }

    #[inline]
    pub fn is_small(&self) -> bool {
        self.rules.len() <= u64::BITS as usize
    }

    pub fn add(&mut self, id: ClauseId, clause: &Clause) {
        let bit = 1_u64.checked_shl(self.rules.len() as u32);
        self.rules.push(id);
        self.columns.resize_with(clause.head.len(), Column::default);
        for position in 0..clause.head.len() {
            let key = clause
                .keys
                .iter()
                .find_map(|&(at, key)| (at == position).then_some(key));
            let column = &mut self.columns[position];
            key.map_or(&mut column.open, |key| column.keyed.entry(key).or_default())
                .push(id);
            if let Some(bit) = bit {
                self.switch(position, key, bit);
            }
        }
        self.all |= bit.unwrap_or(0);
    }

    fn switch(&mut self, position: usize, key: Option<Key>, bit: u64) {
        if key.is_some()
            && self
                .switches
                .iter()
                .all(|switch| switch.position != position)
        {
            self.switches.push(Switch {
                position,
                keyed: Vec::new(),
                open: self.all,
            });
        }
        let Some(switch) = self
            .switches
            .iter_mut()
            .find(|switch| switch.position == position)
        else {
            return;
        };
        match key {
            Some(key) if switch.keyed.iter().all(|&(known, _)| known != key) => {
                switch.keyed.push((key, switch.open))
            }
            Some(_) => {}
            None => switch.open |= bit,
        }
        for (_, rules) in switch
            .keyed
            .iter_mut()
            .filter(|(known, _)| key.is_none_or(|key| key == *known))
        {
            *rules |= bit;
        }
    }

    /// The rules of a small family that may match `arguments`.
    #[inline(always)]
    pub fn select(&self, store: &mut Store, arguments: &mut [Term]) -> RuleSet {
        let mut rules = self.all;
        for switch in &self.switches {
            let argument = &mut arguments[switch.position];
            *argument = store.resolve(*argument);
            let key = store.key(*argument);
            if key != Key::ANY {
                rules &= switch
                    .keyed
                    .iter()
                    .find(|&&(known, _)| known == key)
                    .map_or(switch.open, |&(_, admitted)| admitted);
                if rules & rules.wrapping_sub(1) == 0 {
                    break;
                }
            }
        }
        RuleSet(rules)
    }

    /// Two ascending lists that between them hold every rule that `keys` admits.
    pub fn candidates(&self, keys: &[Key]) -> [&[ClauseId]; 2] {
        let mut best = [&self.rules[..], &[]];
        for (column, key) in self.columns.iter().zip(keys) {
            if *key == Key::ANY {
                continue;
            }
            let keyed = column.keyed.get(key).map_or(&[][..], Vec::as_slice);
            if keyed.len() + column.open.len() < best[0].len() + best[1].len() {
                best = [keyed, &column.open];
            }
        }
        best
    }
}

impl RuleSet {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Takes the earliest.
    #[inline]
    pub fn next(&mut self, index: &Index) -> Option<ClauseId> {
        let rest = self.0.checked_sub(1)? & self.0;
        Some(index.rules[std::mem::replace(&mut self.0, rest).trailing_zeros() as usize])
    }
}

impl RuleCursor {
    /// Takes the earlier of the next rules of the two lists.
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
