//! The heap, borrowed for a few first-order steps that are known to fit.
//!
//! Nothing here grows the heap, wakes an equation or calls out of line, so a loop over these steps
//! keeps all it needs in the processor's registers.

use crate::heap::{
    CELL, CELL_SCOPE, CELL_SIZE, CELL_WAITERS, CHILDREN, COUNT_SHIFT, Header, OPEN, PAYLOAD_BITS,
    REACH, SHAPE, Summary, tag,
};
use crate::trail::{Change, Content};
use crate::{Hole, Key, Meta, Store, Term};

/// A heap all of whose addresses fit in a header.
pub struct Window<'a> {
    words: &'a mut [Term],
    top: &'a mut u32,
    fence: &'a u32,
    trail: &'a mut Vec<Change>,
}

/// A term that is no solved metavariable, with the first words of its node.
#[derive(Copy, Clone)]
pub struct Node {
    /// Its handle.
    pub term: Term,
    /// As from [`Store::follow`].
    pub key: Key,
    shape: u32,
    reach: u32,
}

impl Node {
    /// Whether it surely holds no unsolved metavariable.
    #[inline(always)]
    pub fn is_ground(self) -> bool {
        self.shape & OPEN == 0
    }

    /// Whether it is an unsolved metavariable with no arguments.
    #[inline(always)]
    pub fn is_meta(self) -> bool {
        self.key.0 == Header::new(tag::FLEX, self.term.0).0
    }

    /// Whether it surely lives in the scope of `hole`.
    #[inline(always)]
    pub fn is_in_reach(self, hole: Hole) -> bool {
        hole.reaches(self.reach)
    }
}

impl Store {
    /// A window in which so many `words` can be taken, if there is room.
    #[inline(always)]
    pub fn window(&mut self, words: u32) -> Option<Window<'_>> {
        let end = self.top as usize + words as usize;
        (end <= self.words.len() && end < 1 << PAYLOAD_BITS).then_some(Window {
            words: &mut self.words,
            top: &mut self.top,
            fence: &self.fence.heap,
            trail: &mut self.trail,
        })
    }
}

impl Window<'_> {
    /// The words that it takes to apply a constant to so many new metavariables.
    pub fn words_for(arity: usize) -> u32 {
        CHILDREN + arity as u32 * (1 + CELL_SIZE)
    }

    #[inline(always)]
    fn at<const N: usize>(&self, address: u32, offset: u32) -> [Term; N] {
        let start = address as usize + offset as usize;
        let words = &self.words[start..start + N];
        std::array::from_fn(|index| words[index])
    }

    /// Appends a node.
    #[inline(always)]
    fn append<const N: usize>(
        &mut self,
        key: Key,
        shape: u32,
        reach: u32,
        children: [Term; N],
    ) -> Node {
        let address = *self.top as usize;
        let words = &mut self.words[address..address + CHILDREN as usize + N];
        words[..CHILDREN as usize].copy_from_slice(&[key.0, shape, reach].map(Term));
        words[CHILDREN as usize..].copy_from_slice(&children);
        *self.top += CHILDREN + N as u32;
        Node {
            term: Term(address as u32),
            key,
            shape,
            reach,
        }
    }

    /// `term`, past any solved metavariables that it is.
    #[inline(always)]
    pub fn node(&self, mut term: Term) -> Node {
        loop {
            let words: [Term; CHILDREN as usize] = self.at(term.0, 0);
            if Header(words[0].0).tag() != tag::SOLVED {
                let (shape, reach) = (words[SHAPE as usize].0, words[REACH as usize].0);
                return Node {
                    term,
                    key: Key(words[0].0),
                    shape,
                    reach,
                };
            }
            term = Term(words[0].0 >> (u32::BITS - PAYLOAD_BITS));
        }
    }

    /// The arguments of an application that has so many.
    #[inline(always)]
    pub fn arguments<const N: usize>(&self, node: Node) -> [Term; N] {
        self.at(node.term.0, CHILDREN)
    }

    /// `node`, if it is a metavariable that no equation waits for.
    #[inline(always)]
    pub fn hole(&self, node: Node) -> Option<Hole> {
        if !node.is_meta() {
            return None;
        }
        let cell: [Term; CELL_SIZE as usize] = self.at(node.term.0, 0);
        (cell[CELL_WAITERS as usize] == Term::NONE).then_some(Hole {
            meta: Meta(node.term.0),
            scope: cell[CELL_SCOPE as usize],
            reach: node.reach,
        })
    }

    /// A new metavariable of the type `ty`, in the scope of `hole`.
    #[inline(always)]
    pub fn meta_beside(&mut self, hole: Hole, ty: Term) -> Node {
        let key = Key(Header::new(tag::FLEX, *self.top).0);
        self.append(key, CELL | OPEN, hole.reach, [hole.scope, ty, Term::NONE])
    }

    /// The constant of `key`, applied to one argument.
    #[inline(always)]
    pub fn unary(&mut self, key: Key, only: Node) -> Node {
        self.append(
            key,
            1 << COUNT_SHIFT | only.shape & OPEN,
            only.reach,
            [only.term],
        )
    }

    /// The constant of `key`, applied to two arguments.
    #[inline(always)]
    pub fn binary(&mut self, key: Key, left: Node, right: Node) -> Node {
        let shape = 2 << COUNT_SHIFT | (left.shape | right.shape) & OPEN;
        let reach = Summary::join_reaches(left.reach, right.reach);
        self.append(key, shape, reach, [left.term, right.term])
    }

    /// The constant of `key`, applied to any number of arguments.
    #[inline(always)]
    pub fn application(
        &mut self,
        key: Key,
        arguments: impl ExactSizeIterator<Item = Term>,
    ) -> Term {
        let (address, mut end) = (*self.top as usize, (*self.top + CHILDREN) as usize);
        let (mut shape, mut reach) = ((arguments.len() as u32) << COUNT_SHIFT, 0);
        for argument in arguments {
            let node = self.node(argument);
            (shape, reach) = (
                shape | node.shape & OPEN,
                Summary::join_reaches(reach, node.reach),
            );
            self.words[end] = node.term;
            end += 1;
        }
        self.words[address..address + CHILDREN as usize]
            .copy_from_slice(&[key.0, shape, reach].map(Term));
        *self.top = end as u32;
        Term(address as u32)
    }

    /// One argument of an application.
    #[inline(always)]
    pub fn argument(&self, node: Node, index: usize) -> Term {
        self.words[(node.term.0 + CHILDREN) as usize + index]
    }

    /// As [`Store::bind`].
    #[inline(always)]
    pub fn bind(&mut self, hole: Hole, solution: Term) {
        let address = hole.meta.0;
        self.words[address as usize] = Term(Header::new(tag::SOLVED, solution.0).0);
        if address < *self.fence {
            let (old, content) = (Header::new(tag::FLEX, address).0, Content::Header);
            self.trail.push(Change {
                address,
                old,
                content,
            });
        }
    }
}
