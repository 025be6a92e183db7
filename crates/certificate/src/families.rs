//! The constructors of each family, and subordination, computed afresh from the whole signature.
//!
//! `a ≼ b` is the least preorder with `a ≼ b` wherever a type of the signature, or a part of one,
//! ends in `b` and has an argument that ends in `a`, or the kind of `b` has such an argument. So if
//! a canonical object of `b` has a subterm of `a`, and its heads have such types, then `a ≼ b`.

use std::sync::OnceLock;

use treize_kernel::{Constant, Head, Node, Signature, Term};

use crate::budget::{Refusal, Result};
use crate::statement::{Block, BlockId, MeasureId, Statement, Statements, TheoremId};

/// A signature that the kernel has checked, with no oracle. Threads can share one.
pub struct Theory {
    signature: Signature,
    /// For a family, the declared one that it unfolds to.
    unfolded: Vec<Option<Constant>>,
    constructors: Vec<Vec<Constant>>,
    directly_above: Vec<Vec<Constant>>,
    /// As sets of bits, made when they are first wanted.
    above: Vec<OnceLock<Vec<u64>>>,
    /// They may be added to while no proof is being checked.
    pub statements: Statements,
}

impl Theory {
    /// The theory of `signature`.
    pub fn new(signature: Signature, statements: Statements) -> Theory {
        let (entries, count) = (signature.entries().to_vec(), signature.entries().len());
        let mut seen = vec![false; signature.terms().since(0).count()];
        let mut theory = Theory {
            signature,
            unfolded: Vec::new(),
            constructors: vec![Vec::new(); count],
            directly_above: vec![Vec::new(); count],
            above: vec![OnceLock::new(); count],
            statements,
        };
        for (constant, entry) in (0..).map(Constant).zip(entries) {
            let (unfolded, relates) = match (theory.target(entry.classifier), entry.value) {
                (None, None) => (Some(constant), Some((entry.classifier, Some(constant)))),
                (None, Some(value)) => (theory.target(value), Some((value, theory.target(value)))),
                (Some(family), None) => {
                    theory.constructors[family.index()].push(constant);
                    (None, Some((entry.classifier, Some(family))))
                }
                // A defined object is no head of a canonical form.
                (Some(_), Some(_)) => (None, None),
            };
            theory.unfolded.push(unfolded);
            theory.relate(Vec::from_iter(relates), &mut seen);
        }
        for uppers in &mut theory.directly_above {
            uppers.sort_unstable();
            uppers.dedup();
        }
        theory
    }

    /// Its signature.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The declared family that a type or a family ends in. A kind has none.
    pub fn target(&self, mut term: Term) -> Option<Constant> {
        loop {
            term = match self.signature.terms().node(term) {
                Node::Pi(_, _, rest) | Node::Arrow(_, rest) | Node::Lambda(_, rest) => rest,
                Node::Apply(Head::Constant(family), _) => return self.unfolded[family.index()],
                _ => return None,
            };
        }
    }

    /// Puts the arguments of each classifier below its family, and likewise within them.
    fn relate(&mut self, mut pending: Vec<(Term, Option<Constant>)>, seen: &mut [bool]) {
        while let Some((classifier, upper)) = pending.pop() {
            match self.signature.terms().node(classifier) {
                Node::Pi(_, argument, rest) | Node::Arrow(argument, rest) => {
                    let lower = self.target(argument);
                    if let Some(lower) = lower {
                        self.directly_above[lower.index()].extend(upper);
                    }
                    if !std::mem::replace(&mut seen[argument.index()], true) {
                        pending.push((argument, lower));
                    }
                    pending.push((rest, upper));
                }
                Node::Lambda(_, body) => pending.push((body, upper)),
                Node::Type | Node::Apply(..) => {}
            }
        }
    }

    /// Whether `constant` is a declared family.
    pub fn is_family(&self, constant: Constant) -> bool {
        self.unfolded.get(constant.index()) == Some(&Some(constant))
    }

    /// The declared constants whose types end in `family`.
    pub fn constructors(&self, family: Constant) -> &[Constant] {
        self.constructors.get(family.index()).map_or(&[], |all| all)
    }

    /// `lower ≼ upper`.
    pub fn is_subordinate(&self, lower: Constant, upper: Constant) -> bool {
        let place = |family: Constant| (family.index() / 64, 1 << (family.index() % 64));
        let Some(above) = self.above.get(lower.index()) else {
            return false;
        };
        let above = above.get_or_init(|| {
            let (mut above, mut pending) = (vec![0; self.above.len() / 64 + 1], vec![lower]);
            while let Some(family) = pending.pop() {
                let (word, bit) = place(family);
                if above[word] & bit == 0 {
                    above[word] |= bit;
                    pending.extend(&self.directly_above[family.index()]);
                }
            }
            above
        });
        let (word, bit) = place(upper);
        above.get(word).is_some_and(|word| word & bit != 0)
    }

    /// Whether `measure` counts the objects of `family`.
    pub fn counts(&self, measure: MeasureId, family: Constant) -> Result<bool> {
        let measure = self.statements.measures.get(measure.0);
        let mut lowest = measure.ok_or(Refusal("there is no such measure"))?.0.iter();
        Ok(lowest.any(|&lowest| self.is_subordinate(lowest, family)))
    }

    /// A block, whose schema is a declared family.
    pub fn block(&self, block: BlockId) -> Result<Block> {
        let block = self.statements.blocks.get(block.0).copied();
        (block.filter(|block| self.is_family(block.schema)))
            .ok_or(Refusal("there is no such block"))
    }

    /// A statement, whose family is a declared one.
    pub fn statement(&self, theorem: TheoremId) -> Result<&Statement> {
        let statement = self.statements.theorems.get(theorem.0);
        (statement.filter(|statement| self.is_family(statement.family)))
            .ok_or(Refusal("there is no such theorem"))
    }
}
