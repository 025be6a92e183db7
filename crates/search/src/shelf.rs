//! The hypotheses of one family, and finding those that may match a goal, newest first.
//!
//! A few are scanned by the key of their subject. Many are indexed, by whichever places of a goal
//! it takes to leave few, and only once a goal asks.

use std::collections::VecDeque;

use hashbrown::HashMap;
use treize_unify::{Key, Store, Term};

use crate::clause::Clause;
use crate::hypotheses::Hypothesis;
use crate::place::{Place, child};

/// So many are quicker to scan than to index.
const FEW: u32 = 12;

/// How many places of a goal are tried, and how many columns a family may have.
const MOST_PLACES: usize = 16;

/// A hypothesis, by its height on its shelf, from 1. Zero is none.
type Height = u32;

#[derive(Default)]
pub(crate) struct Shelf {
    /// Oldest first, each with the key of its subject.
    entries: Vec<(Hypothesis, Key)>,
    /// How many subjects are not parameters. Without one, a goal about a constant needs no look.
    unusual: u32,
    columns: Vec<Column>,
}

/// The oldest so many entries, chained by their keys at one place.
struct Column {
    place: Place,
    links: Vec<Link>,
    newest: HashMap<Key, Height>,
    /// The newest that has no key there.
    newest_open: Height,
}

struct Link {
    key: Key,
    /// The one before it with that key, and how long the chain is from here on.
    previous: Height,
    length: u32,
}

/// The hypotheses that a goal has yet to try.
#[derive(Copy, Clone, Default)]
pub(crate) struct ShelfCursor {
    /// The next of each of two chains. Without a column, the second is the key to scan for.
    next: [u32; 2],
    /// From 1, or 0 for none.
    column: u32,
}

impl ShelfCursor {
    /// With a column, the first chain is always the one with the newer hypothesis.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.next[0] == 0
    }
}

impl Shelf {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    pub fn push(&mut self, hypothesis: Hypothesis, subject: Key) {
        self.unusual += u32::from(!is_parameter(subject));
        self.entries.push((hypothesis, subject));
    }

    #[inline]
    pub fn pop(&mut self) {
        if let Some((_, subject)) = self.entries.pop() {
            self.unusual -= u32::from(!is_parameter(subject));
        }
        for column in &mut self.columns {
            if column.links.len() > self.entries.len()
                && let Some(link) = column.links.pop()
            {
                *column.newest_with(link.key) = link.previous;
            }
        }
    }

    /// It is false if no subject can be `key`.
    #[inline(always)]
    pub fn may_have(&self, key: Key) -> bool {
        self.unusual > 0 || !key.is_constant()
    }

    /// Where to start for a goal with these `arguments`, of which one is its `subject`.
    #[inline]
    pub fn select(
        &mut self,
        clauses: &[Clause],
        store: &mut Store,
        arguments: &mut [Term],
        subject: usize,
    ) -> ShelfCursor {
        let key = if subject < arguments.len() {
            Place::argument(subject).key_in_goal(store, arguments)
        } else {
            Key::ANY
        };
        if !self.may_have(key) {
            return ShelfCursor::default();
        }
        let all = self.entries.len() as Height;
        if all > FEW
            && let Some(cursor) = self.select_by_columns(clauses, store, arguments, subject, key)
        {
            return cursor;
        }
        self.scan(all, key)
    }

    /// The newest from `height` down whose subject may be `key`.
    #[inline]
    fn scan(&self, height: Height, key: Key) -> ShelfCursor {
        let mut entries = self.entries[..height as usize].iter();
        let position = entries.rposition(|entry| entry.1.admits(key));
        ShelfCursor {
            next: [position.map_or(0, |position| position as Height + 1), key.0],
            column: 0,
        }
    }

    /// By the first place where the goal has a key that leaves one hypothesis, or else the best.
    fn select_by_columns(
        &mut self,
        clauses: &[Clause],
        store: &mut Store,
        arguments: &mut [Term],
        subject: usize,
        key: Key,
    ) -> Option<ShelfCursor> {
        let mut best = self.chains(clauses, store, &Place::argument(subject), key);
        if best.is_some_and(|(count, _)| count <= 1) {
            return best.map(|(_, cursor)| cursor);
        }
        let mut places = VecDeque::from_iter(
            (0..arguments.len()).map(|position| (Place::argument(position), arguments[position])),
        );
        for _ in 0..MOST_PLACES {
            let Some((place, term)) = places.pop_front() else {
                break;
            };
            let term = store.resolve(term);
            let found = self.chains(clauses, store, &place, store.key(term));
            best = best
                .into_iter()
                .chain(found)
                .min_by_key(|&(count, _)| count);
            if best.is_some_and(|(count, _)| count <= 1) {
                break;
            }
            let children = (0..)
                .map_while(|index| Some((place.child(index as usize), child(store, term, index)?)));
            places.extend(children);
        }
        best.map(|(_, cursor)| cursor)
    }

    /// Those that may have `key` at `place`, and how many they are.
    fn chains(
        &mut self,
        clauses: &[Clause],
        store: &Store,
        place: &Place,
        key: Key,
    ) -> Option<(u32, ShelfCursor)> {
        if key == Key::ANY {
            return None;
        }
        let known = self
            .columns
            .iter()
            .position(|column| column.place == *place);
        let position = known.unwrap_or(self.columns.len());
        if known.is_none() && position < MOST_PLACES {
            self.columns.push(Column {
                place: place.clone(),
                links: Vec::new(),
                newest: HashMap::new(),
                newest_open: 0,
            });
        }
        let column = self.columns.get_mut(position)?;
        column.catch_up(&self.entries, clauses, store);
        let (keyed, open) = (
            column.newest.get(&key).copied().unwrap_or(0),
            column.newest_open,
        );
        let cursor = ShelfCursor {
            next: [keyed.max(open), keyed.min(open)],
            column: position as u32 + 1,
        };
        Some((column.length(keyed) + column.length(open), cursor))
    }

    /// Takes the newest hypothesis that is left. There must be one.
    #[inline]
    pub fn next(
        &mut self,
        cursor: &mut ShelfCursor,
        clauses: &[Clause],
        store: &Store,
    ) -> Hypothesis {
        let [height, second] = cursor.next;
        match cursor.column.checked_sub(1) {
            None => *cursor = self.scan(height - 1, Key(second)),
            Some(column) => {
                // The context may have been left and taken up again since the goal was called.
                let column = &mut self.columns[column as usize];
                column.catch_up(&self.entries, clauses, store);
                let previous = column.links[height as usize - 1].previous;
                cursor.next = [previous.max(second), previous.min(second)];
            }
        }
        self.entries[height as usize - 1].0
    }
}

impl Column {
    fn newest_with(&mut self, key: Key) -> &mut Height {
        match key {
            Key::ANY => &mut self.newest_open,
            key => self.newest.entry(key).or_default(),
        }
    }

    fn length(&self, height: Height) -> u32 {
        height
            .checked_sub(1)
            .map_or(0, |position| self.links[position as usize].length)
    }

    #[inline]
    fn catch_up(&mut self, entries: &[(Hypothesis, Key)], clauses: &[Clause], store: &Store) {
        for &(hypothesis, _) in &entries[self.links.len()..] {
            let clause = &clauses[hypothesis.clause(store).0 as usize];
            let key = self
                .place
                .key_in_head(store, clause, hypothesis.captured(store));
            let height = self.links.len() as Height + 1;
            let previous = std::mem::replace(self.newest_with(key), height);
            let length = self.length(previous) + 1;
            self.links.push(Link {
                key,
                previous,
                length,
            });
        }
    }
}

fn is_parameter(key: Key) -> bool {
    key.is_rigid() && !key.is_constant()
}
