//! Reclaiming memory where backtracking never will: above the newest mark.
//!
//! This is Cheney's copying collector. An old node can point at a young one only through a word
//! that was changed, so the trail lists all such words.

use crate::heap::{CHILDREN, Header, SHAPE, referent, set_referent, tag};
use crate::trail::Content;
use crate::{Store, Term};

impl Store {
    /// The number of words made since the newest mark.
    #[inline]
    pub fn young_size(&self) -> usize {
        (self.top - self.fence.heap) as usize
    }

    /// Whether `term` was made before the newest mark, or lasts.
    pub fn is_old(&self, term: Term) -> bool {
        term.0 < self.fence.heap.max(self.floor)
    }

    /// Frees the young nodes that `roots` do not reach, and updates `roots`. Every other handle
    /// made since the newest mark, of which there must be one, becomes invalid.
    pub fn collect_garbage(&mut self, roots: &mut [Term]) {
        debug_assert!(self.fence.heap >= self.floor, "a collection needs a mark");
        debug_assert!(self.woken.is_empty(), "waiters are no roots");
        self.spare.clear();
        for root in roots {
            *root = self.evacuate(*root);
        }
        self.equations = self.evacuate(self.equations.into()).into();
        self.evacuate_from_trail();
        let mut scan = 0;
        while scan < self.spare.len() {
            let end = scan + Store::size(self.spare[scan + SHAPE as usize].0) as usize;
            if Header(self.spare[scan].0).has_referent() {
                let moved = self.evacuate(referent(&self.spare[scan..]));
                set_referent(&mut self.spare[scan..], moved);
            }
            for field in scan + CHILDREN as usize..end {
                self.spare[field] = self.evacuate(self.spare[field]);
            }
            scan = end;
        }
        self.words[self.fence.heap as usize..][..scan].copy_from_slice(&self.spare);
        self.top = self.fence.heap + scan as u32;
        debug_assert!(self.is_sound_after_collection());
    }

    /// Whether the young words are whole nodes, none of which has moved or points past the top.
    fn is_sound_after_collection(&self) -> bool {
        let mut node = self.fence.heap;
        while node < self.top {
            let end = node + Store::size(self.word(node + SHAPE));
            let is_live = |field| self.word(field) < self.top;
            if self.header(Term(node)).tag() == tag::MOVED || !(node + CHILDREN..end).all(is_live) {
                return false;
            }
            node = end;
        }
        node == self.top
    }

    /// Also drops the changes that no mark needs: those to young words, and all but a word's first.
    fn evacuate_from_trail(&mut self) {
        let mut changes = self.trail.split_off(self.fence.trail as usize);
        changes.retain(|change| change.address < self.fence.heap);
        changes.sort_by_key(|change| change.address);
        changes.dedup_by_key(|change| change.address);
        self.trail.extend_from_slice(&changes);
        for change in changes {
            let address = change.address as usize;
            match change.content {
                Content::Header => self.evacuate_referent(Term(change.address)),
                Content::Handle => self.words[address] = self.evacuate(self.words[address]),
                Content::Number => {}
            }
        }
    }

    /// Updates the address in the header of an old node. The trail has that header already.
    fn evacuate_referent(&mut self, node: Term) {
        let header = self.header(node);
        if header.has_referent() {
            let moved = self.evacuate(self.referent(node));
            self.words[node.0 as usize] = Term(Header::new(header.tag(), moved.0).0);
            self.write_segment(node, moved);
        }
    }

    /// The address that a node will have. A solved young metavariable is bypassed.
    fn evacuate(&mut self, mut node: Term) -> Term {
        while node.0 >= self.fence.heap {
            let header = self.header(node);
            match header.tag() {
                tag::SOLVED => node = self.referent(node),
                tag::MOVED => return Term(self.word(node.0 + SHAPE)),
                _ => {
                    let address = self.fence.heap + self.spare.len() as u32;
                    let size = Store::size(self.word(node.0 + SHAPE)) as usize;
                    let words = &mut self.words[node.0 as usize..][..size];
                    self.spare.extend_from_slice(words);
                    words[0] = Term(Header::new(tag::MOVED, 0).0);
                    words[SHAPE as usize] = Term(address);
                    return Term(address);
                }
            }
        }
        node
    }
}
