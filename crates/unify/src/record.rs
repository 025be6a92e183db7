//! Nodes that are not terms, but share their heap: scopes, equations, the frames of a search.
//! Backtracking and garbage collection then need to know of nothing else.

use crate::heap::{CHILDREN, COUNT_SHIFT, Header, REACH, SHAPE, tag};
use crate::{Store, Term};

/// A handle to two numbers and some fields, each a term or another record.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Record(pub(crate) u32);

impl Record {
    /// The end of a list. Both its numbers are 0, and it has no fields.
    pub const NONE: Record = Record(0);
}

impl From<Record> for Term {
    #[inline]
    fn from(record: Record) -> Term {
        Term(record.0)
    }
}

impl From<Term> for Record {
    #[inline]
    fn from(field: Term) -> Record {
        Record(field.0)
    }
}

impl Store {
    /// A record whose fields are `links` and then `terms`. The label has 28 bits.
    #[inline]
    pub fn record<const LINKS: usize>(
        &mut self,
        label: u32,
        number: u32,
        links: [Record; LINKS],
        terms: &[Term],
    ) -> Record {
        self.record_of(label, number, links, terms.iter().copied())
    }

    /// The same, with its terms made one by one.
    #[inline(always)]
    pub fn record_of<const LINKS: usize>(
        &mut self,
        label: u32,
        number: u32,
        links: [Record; LINKS],
        terms: impl ExactSizeIterator<Item = Term>,
    ) -> Record {
        let count = LINKS + terms.len();
        let address = self.allocate(CHILDREN as usize + count);
        let words = &mut self.words[address as usize..][..CHILDREN as usize + count];
        let (first, rest) = words.split_at_mut(CHILDREN as usize + LINKS);
        first[0] = Term(Header::new(tag::RECORD, label).0);
        first[SHAPE as usize] = Term((count as u32) << COUNT_SHIFT);
        first[REACH as usize] = Term(number);
        first[CHILDREN as usize..].copy_from_slice(&links.map(Term::from));
        for (word, term) in rest.iter_mut().zip(terms) {
            *word = term;
        }
        Record(address)
    }

    /// A record's label.
    #[inline]
    pub fn label(&self, record: Record) -> u32 {
        self.header(record.into()).payload()
    }

    /// A record's number.
    #[inline]
    pub fn number(&self, record: Record) -> u32 {
        self.word(record.0 + REACH)
    }

    /// The links and the terms of a record, as they were given.
    #[inline]
    pub fn fields<const LINKS: usize>(&self, record: Record) -> ([Record; LINKS], &[Term]) {
        debug_assert!(self.header(record.into()).tag() == tag::RECORD);
        let (links, terms) = self.arguments(record.into()).split_at(LINKS);
        (std::array::from_fn(|index| links[index].into()), terms)
    }

    /// One of a record's links.
    #[inline]
    pub fn link(&self, record: Record, index: usize) -> Record {
        self.argument(record.into(), index).into()
    }

    /// The terms of a record that has so many links.
    #[inline]
    pub fn terms(&self, record: Record, links: usize) -> &[Term] {
        &self.arguments(record.into())[links..]
    }
}
