//! How nodes lie in memory.
//!
//! A node is three words and then its children:
//!
//! | word | holds |
//! |---|---|
//! | header | a tag, and a constant, index, level, hint or address |
//! | shape | the number of children, the flags `OPEN` and `CELL`, and the top of an address |
//! | reach | upper bounds on its loose indices and on its levels |
//!
//! A metavariable or free variable is a *cell*: an application of itself to nothing, followed by
//! three hidden fields. Solving it overwrites its header with a forwarding address.
//!
//! An address has four bits more than a header has room for. They are the lowest of the shape, so
//! that the two words, read as one, hold it in one piece.

use crate::limits::{self, Halt, has_headroom};
use crate::trail::Content;
use crate::{Store, Term};

pub(crate) mod tag {
    pub const CONSTANT: u32 = 1;
    pub const DEFINED: u32 = 2;
    pub const BOUND: u32 = 3;
    pub const PARAMETER: u32 = 4;
    pub const FREE: u32 = 5;
    pub const FLEX: u32 = 6;
    pub const SOLVED: u32 = 7;
    pub const SUSPENDED: u32 = 8;
    pub const LAMBDA: u32 = 9;
    pub const PI: u32 = 10;
    pub const ARROW: u32 = 11;
    pub const TYPE: u32 = 12;
    pub const KIND: u32 = 13;
    pub const RECORD: u32 = 14;
    /// Seen only during a collection. The new address is in place of the shape.
    pub const MOVED: u32 = 15;
}

/// Offsets within a node.
pub(crate) const SHAPE: u32 = 1;
pub(crate) const REACH: u32 = 2;
pub(crate) const CHILDREN: u32 = 3;

/// Offsets within a cell.
pub(crate) const CELL_SCOPE: u32 = 3;
pub(crate) const CELL_TYPE: u32 = 4;
pub(crate) const CELL_WAITERS: u32 = 5;
pub(crate) const CELL_SIZE: u32 = 6;

/// In a shape, the top of the address in the header, if that holds one.
const SEGMENT: u32 = 15;
/// The node may hold an unsolved metavariable.
pub(crate) const OPEN: u32 = 16;
pub(crate) const CELL: u32 = 32;
/// The number of children lies above these bits of a shape.
pub(crate) const COUNT_SHIFT: u32 = 6;

pub(crate) const PAYLOAD_BITS: u32 = 28;

pub(crate) const MAX_WORDS: usize = limits::MOST_MEMORY / size_of::<Term>();

/// The heap grows by so many words, and is weighed against the limit each time.
pub(crate) const STEP: usize = 1 << 16;

#[derive(Copy, Clone, PartialEq, Eq)]
pub(crate) struct Header(pub u32);

impl Header {
    #[inline]
    pub const fn new(tag: u32, payload: u32) -> Header {
        Header(payload << 4 | tag)
    }

    #[inline]
    pub fn tag(self) -> u32 {
        self.0 & 15
    }

    /// Whether the payload is the low part of an address, for which see [`Store::referent`].
    #[inline]
    pub fn has_referent(self) -> bool {
        matches!(self.tag(), tag::FREE | tag::FLEX | tag::SOLVED)
    }

    #[inline]
    pub fn payload(self) -> u32 {
        debug_assert!(!self.has_referent(), "a payload is only part of an address");
        self.0 >> 4
    }
}

/// What lets a traversal skip a term. A bound that reaches `u16::MAX` stands for no bound, which
/// costs time and nothing else.
#[derive(Copy, Clone, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    pub open: bool,
    loose: u16,
    level: u16,
}

impl Summary {
    #[inline]
    pub fn new(open: bool, loose: u32, level: u32) -> Summary {
        Summary {
            open,
            loose: u16::try_from(loose).unwrap_or(u16::MAX),
            level: u16::try_from(level).unwrap_or(u16::MAX),
        }
    }

    #[inline]
    pub fn join(self, other: Summary) -> Summary {
        Summary {
            open: self.open | other.open,
            loose: self.loose.max(other.loose),
            level: self.level.max(other.level),
        }
    }

    /// The reach of the join of two summaries. Most terms have none.
    #[inline(always)]
    pub fn join_reaches(one: u32, other: u32) -> u32 {
        if one == other || other == 0 {
            return one;
        }
        one.max(other) & !0xFFFF | (one & 0xFFFF).max(other & 0xFFFF)
    }

    /// The summary of a body, seen from outside its binder.
    #[inline]
    pub fn bind(mut self) -> Summary {
        if self.loose != u16::MAX {
            self.loose = self.loose.saturating_sub(1);
        }
        self
    }

    /// Whether the term surely has no index that reaches past `binders` binders.
    #[inline]
    pub fn is_closed_under(self, binders: u32) -> bool {
        u32::from(self.loose) <= binders.min(u32::from(u16::MAX) - 1)
    }

    /// Whether the term surely has no parameter above `level`, now or once it is instantiated.
    #[inline]
    pub fn is_within(self, level: u32) -> bool {
        u32::from(self.level) <= level.min(u32::from(u16::MAX) - 1)
    }

    #[inline]
    pub fn reach(self) -> u32 {
        u32::from(self.loose) << 16 | u32::from(self.level)
    }
}

/// The first three words of a node.
#[inline]
fn prefix(header: Header, count: usize, summary: Summary) -> [Term; CHILDREN as usize] {
    let shape = (count as u32) << COUNT_SHIFT | (u32::from(summary.open) * OPEN);
    [Term(header.0), Term(shape), Term(summary.reach())]
}

/// The address in the header and the shape that `node` starts with.
#[inline(always)]
pub(crate) fn referent(node: &[Term]) -> Term {
    let both = u64::from(node[SHAPE as usize].0) << 32 | u64::from(node[0].0);
    Term((both >> 4) as u32)
}

/// Puts `target` in the header and the shape that `node` starts with, bypassing the trail.
#[inline]
pub(crate) fn set_referent(node: &mut [Term], target: Term) {
    node[0].0 = Header::new(Header(node[0].0).tag(), target.0).0;
    node[SHAPE as usize].0 = node[SHAPE as usize].0 & !SEGMENT | target.0 >> PAYLOAD_BITS;
}

impl Store {
    /// What a solved node forwards to, or the cell at the head of an application of an unknown.
    #[inline(always)]
    pub(crate) fn referent(&self, term: Term) -> Term {
        debug_assert!(self.header(term).has_referent());
        referent(&self.words[term.0 as usize..term.0 as usize + 2])
    }

    /// Whether `term` is the cell of an unsolved metavariable.
    #[inline(always)]
    pub(crate) fn is_unsolved_cell(&self, term: Term) -> bool {
        self.header(term).tag() == tag::FLEX && self.word(term.0 + SHAPE) & CELL != 0
    }

    /// Makes `term` stand for `target`, until that is undone.
    #[inline]
    pub(crate) fn forward(&mut self, term: Term, target: Term) {
        let header = Header::new(tag::SOLVED, target.0);
        self.write(term.0, header.0, Content::Header);
        if self.word(term.0 + SHAPE) & SEGMENT != target.0 >> PAYLOAD_BITS {
            self.write_segment(term, target);
        }
    }

    /// Writes the part of `target` that the header of `term` has no room for. Within the first
    /// gigabyte it never changes.
    #[cold]
    pub(crate) fn write_segment(&mut self, term: Term, target: Term) {
        let old = self.word(term.0 + SHAPE);
        let new = old & !SEGMENT | target.0 >> PAYLOAD_BITS;
        if new != old {
            self.write(term.0 + SHAPE, new, Content::Number);
        }
    }

    #[inline]
    pub(crate) fn word(&self, address: u32) -> u32 {
        self.words[address as usize].0
    }

    #[inline]
    pub(crate) fn header(&self, term: Term) -> Header {
        debug_assert!(term.0 < self.top, "a handle outlived its node");
        Header(self.word(term.0))
    }

    #[inline]
    pub(crate) fn summary(&self, term: Term) -> Summary {
        let words = &self.words[term.0 as usize..][..CHILDREN as usize];
        let reach = words[REACH as usize].0;
        Summary {
            open: words[SHAPE as usize].0 & OPEN != 0,
            loose: (reach >> 16) as u16,
            level: reach as u16,
        }
    }

    /// The number of words in a node.
    pub(crate) fn size(shape: u32) -> u32 {
        match shape & CELL {
            0 => CHILDREN + (shape >> COUNT_SHIFT),
            _ => CELL_SIZE,
        }
    }

    /// Claims `size` words, of any content.
    #[inline]
    pub(crate) fn allocate(&mut self, size: usize) -> u32 {
        let address = self.top;
        let end = address as usize + size;
        if end > self.words.len() {
            self.grow(end);
        }
        self.top = end as u32;
        address
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        limits::work(STEP as u32 / 8);
        self.require(needed.saturating_sub(self.top as usize) * size_of::<Term>());
        let wanted = (needed + STEP).min(MAX_WORDS);
        let more = wanted.saturating_sub(self.words.len());
        if self.words.capacity() < wanted {
            let more = more.max(wanted / 4);
            // Side tables and the trail grow in step with the heap. A new store cannot be refused.
            if !self.words.is_empty() && !has_headroom(4 * more * size_of::<Term>()) {
                Halt::Exhausted.raise();
            }
            self.words.reserve_exact(more);
        }
        self.words.resize(wanted, Term::NONE);
    }

    /// Makes a node, asking `child` for each of its children in turn.
    #[inline]
    pub(crate) fn node(
        &mut self,
        header: Header,
        mut summary: Summary,
        count: usize,
        mut child: impl FnMut(&mut Store, usize) -> Term,
    ) -> Term {
        let address = self.allocate(CHILDREN as usize + count);
        for index in 0..count {
            let child = child(self, index);
            summary = summary.join(self.summary(child));
            self.words[(address + CHILDREN) as usize + index] = child;
        }
        self.words[address as usize..][..CHILDREN as usize]
            .copy_from_slice(&prefix(header, count, summary));
        Term(address)
    }

    /// Makes a node whose summary is already known.
    #[inline(always)]
    pub(crate) fn fixed(&mut self, header: Header, summary: Summary, children: &[Term]) -> Term {
        let address = self.allocate(CHILDREN as usize + children.len());
        let node = &mut self.words[address as usize..][..CHILDREN as usize + children.len()];
        node[..CHILDREN as usize].copy_from_slice(&prefix(header, children.len(), summary));
        node[CHILDREN as usize..].copy_from_slice(children);
        Term(address)
    }

    #[inline]
    pub(crate) fn cell(&mut self, tag: u32, summary: Summary, scope: Term, ty: Term) -> Term {
        let address = self.allocate(CELL_SIZE as usize);
        let words = [
            Term(Header::new(tag, address).0),
            Term(CELL | (u32::from(summary.open) * OPEN) | address >> PAYLOAD_BITS),
            Term(summary.reach()),
            scope,
            ty,
            Term::NONE,
        ];
        self.words[address as usize..][..words.len()].copy_from_slice(&words);
        Term(address)
    }
}
