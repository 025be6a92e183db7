//! Keeping another thread's store in step with this one. What lasts only ever grows, so a copy
//! needs just the new part, and handles mean the same in both.

use crate::{Entry, Store, StoreSnapshot, Term};

/// What a store has gained since some snapshot.
pub struct News {
    since: StoreSnapshot,
    words: Vec<Term>,
    constants: Vec<Entry>,
}

impl Store {
    /// What has come to last since `snapshot`.
    pub fn news(&self, snapshot: StoreSnapshot) -> News {
        News {
            since: snapshot,
            words: self.words[snapshot.floor as usize..self.floor as usize].to_vec(),
            constants: self.constants[snapshot.constants..].to_vec(),
        }
    }

    /// Clears the scratch and takes in `news`, in place of all that lasts from where it begins.
    pub fn learn(&mut self, news: &News) {
        self.floor = news.since.floor;
        self.constants.truncate(news.since.constants);
        self.clear();
        let start = self.allocate(news.words.len()) as usize;
        self.words[start..][..news.words.len()].copy_from_slice(&news.words);
        self.constants.extend_from_slice(&news.constants);
        self.keep();
    }
}
