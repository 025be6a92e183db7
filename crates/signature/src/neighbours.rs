//! The few names that a misspelt one is compared with, however many are declared.
//!
//! A slip leaves the start or the end of a name as it was. So the name that was meant stands near
//! it, in a list that is sorted from the first letter or in one that is sorted from the last.

use std::collections::BTreeMap;

use treize_unify::Constant;

use crate::Notation;

/// So many names are taken on each side, in each list.
const ON_EACH_SIDE: usize = 16;
/// So many of the newest constants are taken, whatever their names.
const NEWEST: usize = 128;

/// It is brought up to date only when it is asked, so a signature without errors pays nothing.
#[derive(Default)]
pub(crate) struct Neighbours {
    /// Every name, by its spelling. Some may have gone out of scope.
    forwards: BTreeMap<Box<str>, Box<str>>,
    backwards: BTreeMap<Box<str>, Box<str>>,
    /// How many constants it has seen.
    seen: usize,
}

impl Neighbours {
    /// Notes that only so many constants remain.
    pub fn truncate(&mut self, constants: usize) {
        self.seen = self.seen.min(constants);
    }

    /// The constants in scope that `name` may be a slip for, oldest first, out of the `count` that
    /// `notation` has.
    pub fn of(&mut self, name: &str, notation: &Notation, count: usize) -> Vec<Constant> {
        let name_at = |index| notation.name(Constant(index as u32));
        for new in (self.seen..count).map(name_at) {
            self.forwards.insert(new.into(), new.into());
            self.backwards.insert(reversed(new), new.into());
        }
        self.seen = count;
        let newest = (count.saturating_sub(NEWEST)..count).map(name_at);
        let mut found = Vec::from_iter(newest.filter_map(|name| notation.lookup(name)));
        for (list, key) in [
            (&self.forwards, name.into()),
            (&self.backwards, reversed(name)),
        ] {
            let before = list.range(..key.clone()).rev();
            let before = before.filter_map(|(_, name)| notation.lookup(name));
            let after = list
                .range(key..)
                .filter_map(|(_, name)| notation.lookup(name));
            found.extend(before.take(ON_EACH_SIDE).chain(after.take(ON_EACH_SIDE)));
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}

fn reversed(name: &str) -> Box<str> {
    name.chars().rev().collect()
}
