//! Undoing. Old words that change are logged, and new words are simply given up.

use crate::{Record, Store, Term};

/// What a changed word holds, which the garbage collector has to know.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) enum Content {
    Header,
    Handle,
    Number,
}

#[derive(Copy, Clone)]
pub(crate) struct Change {
    pub address: u32,
    pub old: u32,
    pub content: Content,
}

/// The heights of the heap and the trail at the newest mark. Only words below it are trailed.
#[derive(Copy, Clone, Debug, Default)]
pub(crate) struct Fence {
    pub heap: u32,
    pub trail: u32,
}

/// A state to go back to. Marks nest: using one gives up those made after it.
#[derive(Copy, Clone, Debug)]
pub struct Mark {
    fence: Fence,
    outer: Fence,
    equations: Record,
}

impl Store {
    /// Remembers the present state.
    #[inline]
    pub fn mark(&mut self) -> Mark {
        let fence = Fence {
            heap: self.top,
            trail: self.trail.len() as u32,
        };
        Mark {
            fence,
            outer: std::mem::replace(&mut self.fence, fence),
            equations: self.equations,
        }
    }

    /// Goes back to `mark`, which stays in force.
    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        debug_assert!(
            (self.floor..=self.top).contains(&mark.fence.heap),
            "a mark outlived its scratch"
        );
        for change in self.trail.drain(mark.fence.trail as usize..).rev() {
            self.words[change.address as usize] = Term(change.old);
        }
        self.top = mark.fence.heap;
        self.fence = mark.fence;
        self.equations = mark.equations;
        self.woken.clear();
    }

    /// Gives up `mark`, and keeps what was done since.
    #[inline]
    pub fn commit(&mut self, mark: Mark) {
        self.fence = mark.outer;
    }

    /// Runs `work` and undoes it. Its result must hold no handle that it made.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Store) -> T) -> T {
        let mark = self.mark();
        let result = work(self);
        self.undo(mark);
        self.commit(mark);
        result
    }

    #[inline]
    pub(crate) fn write(&mut self, address: u32, word: u32, content: Content) {
        debug_assert!(
            (self.floor..self.top).contains(&address),
            "only live scratch is written"
        );
        let old = std::mem::replace(&mut self.words[address as usize], Term(word)).0;
        if address < self.fence.heap {
            self.trail.push(Change {
                address,
                old,
                content,
            });
        }
    }
}
