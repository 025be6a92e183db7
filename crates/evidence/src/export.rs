//! The signature of a certificate: a copy of the user's, which the kernel checks afresh.
//!
//! It leaves out abbreviations, which no term mentions, the hidden constants of blocks, and all
//! that rests on a constraint domain. A family that loses a constant that way must not be split.

use hashbrown::{HashMap, HashSet};
use treize_certificate::{Name, Notation};
use treize_kernel::{self as kernel, Constant, Head, Hint, Node, Term};
use treize_meta::Theory;
use treize_signature::Signature;
use treize_syntax::Fixity;

/// How the copy stands to the original.
#[derive(Default)]
pub(crate) struct Export {
    pub notation: Notation,
    /// The copy of each constant, if it has one.
    constants: Vec<Option<Constant>>,
    /// The copies of the families that have lost a constant.
    pub incomplete: HashSet<Constant>,
    terms: Vec<Option<Term>>,
    hints: HashMap<Hint, Hint>,
}

impl Export {
    /// Copies `original`. Of its hidden constants, only the `schemas` of blocks are wanted.
    pub fn new(
        original: &Signature,
        theory: &Theory,
        schemas: &HashSet<Constant>,
    ) -> (Export, kernel::Signature) {
        let (mut export, mut copy) = (Export::default(), kernel::Signature::default());
        let (kernel, notation) = (original.kernel(), &original.notation);
        let mut uncopied = kernel.terms().since(0);
        for (constant, entry) in (0..).map(Constant).zip(kernel.entries()) {
            let newest = entry
                .value
                .map_or(0, Term::index)
                .max(entry.classifier.index());
            while export.terms.len() <= newest
                && let Some(term) = uncopied.next()
            {
                let node = export.node(original, &mut copy, kernel.terms().node(term));
                export.terms.push(node);
            }
            let is_hidden = notation.is_internal(constant);
            let is_wanted = if is_hidden {
                schemas.contains(&constant)
            } else {
                !notation.is_abbreviation(constant) && !theory.is_foreign(constant)
            };
            let admitted = is_wanted.then(|| export.admit(&mut copy, *entry)).flatten();
            export.constants.push(admitted);
            if admitted.is_some() {
                export.notation.constants.push(Name {
                    text: notation.name(constant).to_owned(),
                    implicit: notation.implicit(constant),
                    is_infix: matches!(notation.fixity(constant), Some(Fixity::Infix(..))),
                });
            } else if !is_hidden && entry.value.is_none() {
                let family = original
                    .store
                    .family(original.store.entry(constant).classifier);
                let family = family.and_then(|family| export.constant(family));
                export.incomplete.extend(family);
            }
        }
        (export, copy)
    }

    pub fn constant(&self, original: Constant) -> Option<Constant> {
        *self.constants.get(original.index())?
    }

    pub fn name(&self, copy: Constant) -> &str {
        &self.notation.constants[copy.index()].text
    }

    fn admit(&self, copy: &mut kernel::Signature, entry: kernel::Entry) -> Option<Constant> {
        let classifier = self.terms[entry.classifier.index()]?;
        match entry.value {
            Some(value) => copy.define(self.terms[value.index()]?, classifier).ok(),
            None => copy.declare(classifier).ok(),
        }
    }

    /// The copy of a term whose parts have been seen to, unless it mentions what is left out.
    fn node(
        &mut self,
        original: &Signature,
        copy: &mut kernel::Signature,
        node: Node,
    ) -> Option<Term> {
        let mut hint = |hint| match original.notation.text(hint) {
            None => Hint::default(),
            Some(text) => *self.hints.entry(hint).or_insert_with(|| {
                self.notation.variables.push(text.to_owned());
                Hint(self.notation.variables.len() as u32)
            }),
        };
        let part = |part: Term| self.terms[part.index()];
        Some(match node {
            Node::Type => copy.term(Node::Type),
            Node::Pi(name, domain, rest) => {
                copy.term(Node::Pi(hint(name), part(domain)?, part(rest)?))
            }
            Node::Arrow(domain, rest) => copy.term(Node::Arrow(part(domain)?, part(rest)?)),
            Node::Lambda(name, body) => copy.term(Node::Lambda(hint(name), part(body)?)),
            Node::Apply(head, arguments) => {
                let head = match head {
                    Head::Constant(constant) => {
                        Head::Constant((*self.constants.get(constant.index())?)?)
                    }
                    Head::Variable(_) => head,
                };
                let arguments: Option<Vec<Term>> = arguments.iter().copied().map(part).collect();
                copy.term(Node::Apply(head, &arguments?))
            }
        })
    }
}
