//! Keeping a traversal linear on a DAG, at no cost to the small terms that are the rule.

use std::hash::Hash;

use hashbrown::HashMap;

use crate::limits;

/// A table that starts to fill only once it has been offered many entries.
pub(crate) struct Memo<K, V> {
    patience: u32,
    table: Option<HashMap<K, V>>,
}

impl<K: Eq + Hash, V: Copy> Memo<K, V> {
    #[inline]
    pub fn new() -> Self {
        Memo {
            patience: 512,
            table: None,
        }
    }

    #[inline]
    pub fn get(&self, key: &K) -> Option<V> {
        self.table.as_ref()?.get(key).copied()
    }

    #[inline]
    pub fn insert(&mut self, key: K, value: V) {
        match self.patience {
            0 => self.remember(key, value),
            _ => self.patience -= 1,
        }
    }

    #[cold]
    fn remember(&mut self, key: K, value: V) {
        // Only a long traversal gets here.
        limits::poll();
        self.table.get_or_insert_default().insert(key, value);
    }
}
