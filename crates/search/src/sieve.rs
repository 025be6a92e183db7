//! Finding the rules of a small family by the top symbols of a goal's arguments.
//!
//! Each argument gives a set of rules, in one word, and the sets are intersected. That settles most
//! calls, and is quicker than a [tree](crate::index).

use treize_unify::{Key, Store, Term};

use crate::clause::{Clause, ClauseId};
use crate::place::{Place, child};

/// Some of a small family's rules, by position.
#[derive(Copy, Clone, Default)]
pub(crate) struct RuleSet(pub u32);

impl RuleSet {
    #[inline(always)]
    pub fn has_several(self) -> bool {
        self.0 & self.0.wrapping_sub(1) != 0
    }
}

#[derive(Default)]
pub(crate) struct Sieve {
    all: u32,
    /// Those that have a key below the top of an argument, which the sieve does not see.
    deep: u32,
    /// One for each argument where a rule has a key.
    columns: Vec<Column>,
    /// The first column's position, and its keys that leave just one rule.
    telling: usize,
    shortcuts: Vec<(Key, ClauseId)>,
}

/// The rules, by what they have at one argument.
struct Column {
    position: usize,
    /// Each set includes `open`.
    keyed: Vec<(Key, u32)>,
    /// The rules that take anything there.
    open: u32,
}

impl Sieve {
    /// `None` if the rules are too many.
    pub fn new(ids: &[ClauseId], clauses: &[Clause], store: &Store) -> Option<Sieve> {
        let rules = ids.iter().map(|rule| &clauses[rule.0 as usize]);
        if rules.len() > u32::BITS as usize {
            return None;
        }
        let numbered = || rules.clone().zip((0..).map(|position| 1_u32 << position));
        let mut sieve = Sieve {
            all: numbered().map(|(_, bit)| bit).sum(),
            ..Sieve::default()
        };
        for position in 0..rules
            .clone()
            .next()
            .map_or(0, |rule| store.arity(rule.atom))
        {
            let (place, mut keyed, mut open) = (Place::argument(position), Vec::new(), 0);
            for (rule, bit) in numbered() {
                match place.key_in_head(store, rule, &[]) {
                    Key::ANY => open |= bit,
                    key => match keyed.iter_mut().find(|(known, _)| *known == key) {
                        Some((_, set)) => *set |= bit,
                        None => keyed.push((key, bit)),
                    },
                }
                let argument = store.argument(rule.atom, position);
                let mut parts = (0..).map_while(|index| child(store, argument, index));
                if parts.any(|part| store.key(part) != Key::ANY) {
                    sieve.deep |= bit;
                }
            }
            keyed.iter_mut().for_each(|(_, set)| *set |= open);
            sieve.columns.extend((!keyed.is_empty()).then_some(Column {
                position,
                keyed,
                open,
            }));
        }
        // The column that tells most comes first.
        sieve
            .columns
            .sort_by_key(|column| std::cmp::Reverse(column.keyed.len()));
        if let Some(column) = sieve.columns.first() {
            let single = column
                .keyed
                .iter()
                .filter(|(_, set)| !RuleSet(*set).has_several());
            sieve.shortcuts = single
                .map(|&(key, set)| (key, ids[set.trailing_zeros() as usize]))
                .collect();
            sieve.telling = column.position;
        }
        Some(sieve)
    }

    /// The only rule that may match `arguments`, if the first column tells.
    #[inline(always)]
    pub fn shortcut(&self, store: &Store, arguments: &mut [Term]) -> Option<ClauseId> {
        let argument = arguments.get_mut(self.telling)?;
        let key;
        (*argument, key) = store.follow(*argument);
        let mut shortcuts = self.shortcuts.iter();
        shortcuts
            .find(|(known, _)| *known == key)
            .map(|&(_, rule)| rule)
    }

    /// The rules that may match `arguments`, unless a deeper look might leave fewer.
    #[inline(always)]
    pub fn select(&self, store: &mut Store, arguments: &mut [Term]) -> Option<RuleSet> {
        let mut rules = self.all;
        for column in &self.columns {
            let key = Place::argument(column.position).key_in_goal(store, arguments);
            rules &= match column.keyed.iter().find(|(known, _)| *known == key) {
                Some(&(_, admitted)) => admitted,
                None if key == Key::ANY => continue,
                None => column.open,
            };
            if !RuleSet(rules).has_several() {
                return Some(RuleSet(rules));
            }
        }
        (rules & self.deep == 0 || !RuleSet(rules).has_several()).then_some(RuleSet(rules))
    }
}
