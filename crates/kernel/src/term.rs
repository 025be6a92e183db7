//! Terms, stored once each, so that a derivation stays the DAG that search made it.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// A handle to an object, a family or a kind. Equal nodes have equal handles.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(u32);

impl Term {
    /// A dense index, above those of the term's parts.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A constant, by its position in the signature.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constant(pub u32);

impl Constant {
    /// Constants from this one on are the literals of an [`Oracle`](crate::Oracle).
    const FIRST_LITERAL: u32 = 1 << 27;

    /// The literal with this index.
    pub fn literal(index: usize) -> Constant {
        Constant(Constant::FIRST_LITERAL + index as u32)
    }

    /// Its index, if it is a literal.
    #[inline]
    pub fn literal_index(self) -> Option<usize> {
        Some(self.0.checked_sub(Constant::FIRST_LITERAL)? as usize)
    }

    /// Its position.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What to call a bound variable. It has no bearing on any judgment.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hint(pub u32);

/// What an application applies.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A declared or defined constant.
    Constant(Constant),
    /// A bound variable, by de Bruijn index.
    Variable(u32),
}

/// One level of a term.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    /// `type`.
    Type,
    /// `{x:A} B`.
    Pi(Hint, Term, Term),
    /// `A -> B`, which binds no variable.
    Arrow(Term, Term),
    /// `[x] M`. The type of `x` comes from the type that the whole is checked against.
    Lambda(Hint, Term),
    /// `h M1 … Mn`.
    Apply(Head, &'a [Term]),
}

#[derive(Clone)]
struct Stored {
    /// The node, without its arguments.
    node: Node<'static>,
    /// Where its arguments start. They end where those of the next term start.
    arguments: u32,
    /// The number of enclosing binders that the term reaches out to.
    loose: u32,
}

/// An arena of terms.
#[derive(Clone, Default)]
pub struct Terms {
    stored: Vec<Stored>,
    arguments: Vec<Term>,
    /// Every term with its hash, but for the many that stand right after their newest part.
    table: HashTable<(u32, Term)>,
    hasher: DefaultHashBuilder,
}

/// Spreads a stored hash over the 64 bits that the table looks at.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    /// The top level of `term`.
    #[inline]
    pub fn node(&self, term: Term) -> Node<'_> {
        let stored = &self.stored[term.index()];
        let Node::Apply(head, _) = stored.node else {
            return stored.node;
        };
        let next = self.stored.get(term.index() + 1);
        let end = next.map_or(self.arguments.len(), |next| next.arguments as usize);
        Node::Apply(head, &self.arguments[stored.arguments as usize..end])
    }

    /// The terms from the `start`th on, parts before wholes.
    pub fn since(&self, start: usize) -> impl Iterator<Item = Term> + use<> {
        (start as u32..self.stored.len() as u32).map(Term)
    }

    pub(crate) fn count(&self) -> usize {
        self.stored.len()
    }

    #[inline]
    pub(crate) fn loose(&self, term: Term) -> u32 {
        self.stored[term.index()].loose
    }

    /// The term that `node` is, or else the hash to file it under, if it needs one.
    pub(crate) fn find(&self, node: Node) -> Result<Term, Option<u32>> {
        let newest_part = match node {
            Node::Type => None,
            Node::Pi(_, from, to) | Node::Arrow(from, to) => Some(from.0.max(to.0)),
            Node::Lambda(_, body) => Some(body.0),
            Node::Apply(_, arguments) => arguments.iter().map(|part| part.0).max(),
        };
        match newest_part.map(|part| Term(part + 1)) {
            Some(next) if next.index() == self.count() => return Err(None),
            Some(next) if self.node(next) == node => return Ok(next),
            _ => {}
        }
        let hash = self.hasher.hash_one(node) as u32;
        let same = |&(other, term): &(u32, Term)| other == hash && self.node(term) == node;
        let found = self.table.find(widen(hash), same);
        found.map(|found| found.1).ok_or(Some(hash))
    }

    pub(crate) fn intern(&mut self, node: Node) -> Term {
        let hash = match self.find(node) {
            Ok(term) => return term,
            Err(hash) => hash,
        };
        let under_binder = |body| self.loose(body).saturating_sub(1);
        let (bare, loose) = match node {
            Node::Type => (Node::Type, 0),
            Node::Pi(hint, from, to) => {
                let loose = self.loose(from).max(under_binder(to));
                (Node::Pi(hint, from, to), loose)
            }
            Node::Arrow(from, to) => (Node::Arrow(from, to), self.loose(from).max(self.loose(to))),
            Node::Lambda(hint, body) => (Node::Lambda(hint, body), under_binder(body)),
            Node::Apply(head, arguments) => {
                let own = match head {
                    Head::Constant(_) => 0,
                    Head::Variable(index) => index.saturating_add(1),
                };
                let loose = arguments.iter().map(|&argument| self.loose(argument));
                (Node::Apply(head, &[]), loose.fold(own, u32::max))
            }
        };
        let term = Term(self.stored.len() as u32);
        self.stored.push(Stored {
            node: bare,
            arguments: self.arguments.len() as u32,
            loose,
        });
        if let Node::Apply(_, arguments) = node {
            self.arguments.extend_from_slice(arguments);
        }
        if let Some(hash) = hash {
            (self.table).insert_unique(widen(hash), (hash, term), |&(hash, _)| widen(hash));
        }
        term
    }

    /// Forgets all but the first `count` terms.
    pub(crate) fn truncate(&mut self, count: usize) {
        for term in self.since(count) {
            let hash = self.hasher.hash_one(self.node(term)) as u32;
            if let Ok(entry) = self.table.find_entry(widen(hash), |entry| entry.1 == term) {
                entry.remove();
            }
        }
        if let Some(first) = self.stored.get(count) {
            self.arguments.truncate(first.arguments as usize);
        }
        self.stored.truncate(count);
    }
}
