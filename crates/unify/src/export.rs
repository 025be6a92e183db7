//! Closing terms over their unknowns, and handing them to the kernel.

use hashbrown::HashMap;
use smallvec::SmallVec;
use treize_kernel as kernel;

use crate::heap::tag;
use crate::{Head, Hint, Store, Term, View, deeper};

/// An unknown whose type mentions it, so that no order can quantify it.
#[derive(Copy, Clone, Debug)]
pub struct Circular(pub Term);

impl Store {
    /// The metavariables and free variables of `terms`, from left to right, each after those of
    /// its type.
    pub fn unknowns(&mut self, terms: &[Term]) -> Result<Vec<Term>, Circular> {
        let mut unknowns = Vec::new();
        self.visited.clear();
        terms
            .iter()
            .try_for_each(|&term| self.gather(term, &mut unknowns))?;
        Ok(unknowns)
    }

    #[inline(always)]
    fn gather(&mut self, term: Term, unknowns: &mut Vec<Term>) -> Result<(), Circular> {
        let term = self.resolve(term);
        if term.0 < self.floor || (!self.has_free && self.is_ground(term)) {
            return Ok(());
        }
        match self.visited.get(term) {
            Some(true) => Ok(()),
            Some(false) => Err(Circular(term)),
            None => deeper(|| self.gather_within(term, unknowns)),
        }
    }

    fn gather_within(&mut self, term: Term, unknowns: &mut Vec<Term>) -> Result<(), Circular> {
        let header = self.header(term);
        if matches!(header.tag(), tag::FLEX | tag::FREE) {
            let unknown = self.referent(term);
            if unknown == term {
                self.visited.set(term, false);
                self.gather(self.type_of_unknown(term), unknowns)?;
                unknowns.push(term);
            } else {
                self.gather(unknown, unknowns)?;
            }
        }
        for index in 0..self.arity(term) {
            self.gather(self.argument(term, index), unknowns)?;
        }
        self.visited.set(term, true);
        Ok(())
    }
}

/// Translates terms of the empty scope into the kernel's, keeping their sharing.
///
/// It is not trusted. A variable that it cannot account for becomes one that the kernel refuses.
pub struct Exporter<'a> {
    store: &'a mut Store,
    signature: &'a mut kernel::Signature,
    /// The position of each unknown among the quantifiers.
    positions: HashMap<Term, u32>,
    quantifiers: Vec<(Hint, kernel::Term)>,
    /// For a node that is met at a second depth.
    memo: HashMap<(Term, u32), kernel::Term>,
    /// How often it has met something whose translation depends on the depth.
    shifting: u64,
    /// How many nodes it has translated.
    nodes: usize,
    /// Whether it has met an unknown that it was not told to quantify.
    pub met_unknown: bool,
}

impl<'a> Exporter<'a> {
    /// Starts with no quantifier.
    pub fn new(store: &'a mut Store, signature: &'a mut kernel::Signature) -> Exporter<'a> {
        store.exported.clear();
        Exporter {
            store,
            signature,
            positions: HashMap::new(),
            quantifiers: Vec::new(),
            memo: HashMap::new(),
            shifting: 0,
            nodes: 0,
            met_unknown: false,
        }
    }

    /// Quantifies over the next of [`Store::unknowns`].
    pub fn quantify(&mut self, unknown: Term, hint: Hint) {
        let position = self.quantifiers.len() as u32;
        let ty = self.term(self.store.type_of_unknown(unknown), position);
        self.quantifiers.push((hint, ty));
        self.positions.insert(unknown, position);
    }

    /// `{X1:A1} … {Xn:An} classifier`.
    pub fn classifier(&mut self, classifier: Term) -> kernel::Term {
        let body = self.term(classifier, self.quantifiers.len() as u32);
        self.quantifiers.iter().rfold(body, |to, &(hint, from)| {
            self.signature.term(kernel::Node::Pi(hint, from, to))
        })
    }

    /// `[X1] … [Xn] value`.
    pub fn value(&mut self, value: Term) -> kernel::Term {
        let body = self.term(value, self.quantifiers.len() as u32);
        self.quantifiers.iter().rfold(body, |body, &(hint, _)| {
            self.signature.term(kernel::Node::Lambda(hint, body))
        })
    }

    /// `depth` counts the quantifiers and the binders above `term`.
    fn term(&mut self, term: Term, depth: u32) -> kernel::Term {
        /// In place of a depth, for a node with no unknown. Only unknowns are numbered by depth.
        const ANY: u32 = u32::MAX;
        let term = self.store.resolve(term);
        if self.store.arity(term) == 0
            && let Some(position) = self.store.original(term)
            && let Some(original) = self.signature.terms().since(position).next()
        {
            return original;
        }
        let first = self.store.exported.get(term);
        let known = match first {
            Some((ANY, exported)) => return exported,
            Some((at, exported)) if at == depth => Some(exported),
            Some(_) => self.memo.get(&(term, depth)).copied(),
            None => None,
        };
        if let Some(exported) = known {
            self.shifting += 1;
            return exported;
        }
        crate::limits::poll();
        let before = self.shifting;
        let exported = deeper(|| self.node(term, depth));
        self.count_node();
        match first {
            None if self.shifting == before => self.store.exported.set(term, (ANY, exported)),
            None => self.store.exported.set(term, (depth, exported)),
            Some(_) => drop(self.memo.insert((term, depth), exported)),
        }
        exported
    }

    fn count_node(&mut self) {
        /// The kernel's node, its place in the kernel's tables, and the note of it here.
        const BYTES_PER_NODE: usize = 64;
        self.nodes += 1;
        if self.nodes.is_multiple_of(1 << 12) {
            self.store.require(self.nodes * BYTES_PER_NODE);
        }
    }

    fn node(&mut self, term: Term, depth: u32) -> kernel::Term {
        const UNBOUND: kernel::Head = kernel::Head::Variable(u32::MAX);
        let mut arguments = SmallVec::<[kernel::Term; 8]>::new();
        let node = match self.store.view(term) {
            View::Type => kernel::Node::Type,
            View::Kind => kernel::Node::Apply(UNBOUND, &[]),
            View::Lambda(hint, body) => kernel::Node::Lambda(hint, self.term(body, depth + 1)),
            View::Arrow(from, to) => {
                kernel::Node::Arrow(self.term(from, depth), self.term(to, depth))
            }
            View::Pi(hint, from, to) if self.store.mentions(to, 0) => {
                kernel::Node::Pi(hint, self.term(from, depth), self.term(to, depth + 1))
            }
            // A quantifier that binds nothing is a premise.
            View::Pi(_, from, to) => {
                let to = self.store.renumber(to, |index| index.saturating_sub(1));
                kernel::Node::Arrow(self.term(from, depth), self.term(to, depth))
            }
            View::Apply(head) => {
                let mut quantified = |unknown: Term| match self.positions.get(&unknown) {
                    Some(position) => {
                        self.shifting += 1;
                        kernel::Head::Variable(depth - 1 - position)
                    }
                    None => {
                        self.met_unknown = true;
                        UNBOUND
                    }
                };
                let head = match head {
                    Head::Constant(constant) | Head::Defined(constant) => {
                        kernel::Head::Constant(constant)
                    }
                    Head::Bound(index) => kernel::Head::Variable(index),
                    Head::Free(free) => quantified(free.into()),
                    Head::Meta(meta) => quantified(meta.into()),
                    Head::Parameter(_) => UNBOUND,
                };
                for index in 0..self.store.arity(term) {
                    arguments.push(self.term(self.store.argument(term, index), depth));
                }
                kernel::Node::Apply(head, &arguments)
            }
        };
        self.signature.term(node)
    }
}
