//! Closing terms over their unknowns, and handing them to the kernel.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use smallvec::SmallVec;
use treize_kernel as kernel;

use crate::{Head, Hint, Store, Term, View, deeper};

/// An unknown whose type mentions it, so that no order can quantify it.
#[derive(Copy, Clone, Debug)]
pub struct Circular(pub Term);

enum Step {
    Visit(Term),
    /// The unknown's type has been visited.
    Add(Term),
}

impl Store {
    /// The metavariables and free variables of `terms`, from left to right, each after those of
    /// its type.
    pub fn unknowns(&mut self, terms: &[Term]) -> Result<Vec<Term>, Circular> {
        let mut unknowns = Vec::new();
        // Whether each term met is finished with. Only an unknown is ever unfinished.
        let mut seen = HashMap::new();
        let mut steps: Vec<Step> = terms.iter().rev().map(|&term| Step::Visit(term)).collect();
        while let Some(step) = steps.pop() {
            let (term, view) = match step {
                Step::Visit(term) if term.0 < self.floor => continue,
                Step::Visit(term) => self.inspect(term),
                Step::Add(unknown) => {
                    seen.insert(unknown, true);
                    unknowns.push(unknown);
                    continue;
                }
            };
            let unknown = match view {
                View::Apply(Head::Meta(meta)) => Some(Term::from(meta)),
                View::Apply(Head::Free(free)) => Some(Term::from(free)),
                _ => None,
            };
            match seen.entry(term) {
                Entry::Occupied(finished) if *finished.get() => continue,
                Entry::Occupied(_) => return Err(Circular(term)),
                Entry::Vacant(vacant) => vacant.insert(unknown != Some(term)),
            };
            steps.extend(self.arguments(term).iter().rev().map(|&it| Step::Visit(it)));
            match unknown {
                Some(unknown) if unknown != term => steps.push(Step::Visit(unknown)),
                Some(_) => steps.extend([Step::Add(term), Step::Visit(self.type_of_unknown(term))]),
                None => {}
            }
        }
        Ok(unknowns)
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
    memo: HashMap<(Term, u32), kernel::Term>,
}

impl<'a> Exporter<'a> {
    /// Starts with no quantifier.
    pub fn new(store: &'a mut Store, signature: &'a mut kernel::Signature) -> Exporter<'a> {
        Exporter {
            store,
            signature,
            positions: HashMap::new(),
            quantifiers: Vec::new(),
            memo: HashMap::new(),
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
        let term = self.store.resolve(term);
        if self.store.arity(term) == 0 {
            return self.node(term, depth);
        }
        // Only unknowns are numbered by depth.
        let fixed = self.quantifiers.is_empty() || term.0 < self.store.floor;
        let key = (term, if fixed { 0 } else { depth });
        if let Some(&exported) = self.memo.get(&key) {
            return exported;
        }
        self.store.poll();
        let exported = deeper(|| self.node(term, depth));
        self.memo.insert(key, exported);
        exported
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
                let quantified = |unknown: Term| match self.positions.get(&unknown) {
                    Some(position) => kernel::Head::Variable(depth - 1 - position),
                    None => UNBOUND,
                };
                let head = match head {
                    Head::Constant(it) | Head::Defined(it) => kernel::Head::Constant(it),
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
