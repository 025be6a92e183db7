//! Terms as plain data.

use std::rc::Rc;

use hashbrown::HashMap;
use treize_signature::Signature;
use treize_unify::{self as unify, Hint, Scope, Term, View, deeper};

/// What an application applies.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A declared or defined constant.
    Constant(Rc<str>),
    /// A de Bruijn index.
    Bound(u32),
    /// A parameter of the search, by level from 1, with the name that its rule gave it.
    Parameter(u32, Option<Rc<str>>),
    /// A term not yet determined. Equal numbers mean the same within one step.
    Unknown(u32),
}

/// A term with its implicit arguments left out and its definitions folded. It is β-normal, but
/// need not be η-long.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Tree {
    /// `h M1 … Mn`.
    Apply(Head, Vec<Rc<Tree>>),
    /// `[x] M`.
    Lambda(Option<Rc<str>>, Rc<Tree>),
    /// `{x:A} B`, the implicit ones too.
    Pi(Option<Rc<str>>, Rc<Tree>, Rc<Tree>),
    /// `A -> B`, which binds nothing.
    Arrow(Rc<Tree>, Rc<Tree>),
    /// `type`.
    Type,
}

/// One inference of a derivation, as plain data.
#[derive(Clone, Debug)]
pub struct Deduction {
    /// The position in preorder of the inference that it is a premise of.
    pub parent: Option<usize>,
    /// The name of its rule. A hypothesis has none.
    pub rule: Option<Rc<str>>,
    /// What it concludes.
    pub conclusion: Rc<Tree>,
}

impl Drop for Tree {
    /// Sequences nest as deep as programs are long.
    fn drop(&mut self) {
        if let Tree::Apply(_, arguments) = self
            && !arguments.is_empty()
        {
            deeper(|| arguments.clear());
        }
    }
}

/// Copies terms out of the store, keeping their sharing.
#[derive(Default)]
pub(crate) struct Copier {
    /// Only old, ground terms, which stay what they are when the store goes back to a mark.
    copies: HashMap<Term, Rc<Tree>>,
    unknowns: HashMap<Term, u32>,
    /// Whether the store stands still between copies, so that every term can be shared.
    is_settled: bool,
}

impl Copier {
    /// For the terms of one finished proof. A parameter has only its level, as scopes share trees.
    pub fn settled() -> Copier {
        Copier {
            is_settled: true,
            ..Copier::default()
        }
    }

    pub fn copy(&mut self, signature: &mut Signature, scope: Scope, term: Term) -> Rc<Tree> {
        let (term, view) = signature.store.inspect(term);
        let is_stable =
            self.is_settled || signature.store.is_ground(term) && signature.store.is_old(term);
        if let Some(tree) = self.copies.get(&term).filter(|_| is_stable) {
            return tree.clone();
        }
        let tree = Rc::new(deeper(|| self.node(signature, scope, term, view)));
        if is_stable {
            self.copies.insert(term, tree.clone());
        }
        tree
    }

    fn node(&mut self, signature: &mut Signature, scope: Scope, term: Term, view: View) -> Tree {
        let name = |hint: Hint| signature.notation.text(hint).map(Rc::from);
        let (head, hidden) = match view {
            View::Type | View::Kind => return Tree::Type,
            View::Lambda(hint, body) => {
                return Tree::Lambda(name(hint), self.copy(signature, scope, body));
            }
            View::Pi(hint, from, to) => {
                return Tree::Pi(
                    name(hint),
                    self.copy(signature, scope, from),
                    self.copy(signature, scope, to),
                );
            }
            View::Arrow(from, to) => {
                return Tree::Arrow(
                    self.copy(signature, scope, from),
                    self.copy(signature, scope, to),
                );
            }
            View::Apply(unify::Head::Constant(it)) if it.literal_index().is_some() => (
                Head::Constant(
                    signature
                        .store
                        .solver()
                        .map(|solver| solver.spell(it))
                        .unwrap_or_default()
                        .into(),
                ),
                0,
            ),
            View::Apply(unify::Head::Constant(it) | unify::Head::Defined(it)) => (
                Head::Constant(signature.notation.name(it).into()),
                signature.notation.implicit(it),
            ),
            View::Apply(unify::Head::Bound(index)) => (Head::Bound(index), 0),
            View::Apply(unify::Head::Parameter(level)) if self.is_settled => {
                (Head::Parameter(level.0, None), 0)
            }
            View::Apply(unify::Head::Parameter(level)) => {
                let (hint, _) = signature
                    .store
                    .innermost(signature.store.prefix(scope, level));
                (Head::Parameter(level.0, name(hint)), 0)
            }
            View::Apply(unify::Head::Meta(meta)) => (self.unknown(meta.into()), 0),
            View::Apply(unify::Head::Free(free)) => (self.unknown(free.into()), 0),
        };
        let arguments = signature
            .store
            .arguments(term)
            .iter()
            .skip(hidden)
            .copied()
            .collect::<Vec<_>>();
        Tree::Apply(
            head,
            arguments
                .into_iter()
                .map(|it| self.copy(signature, scope, it))
                .collect(),
        )
    }

    fn unknown(&mut self, unknown: Term) -> Head {
        let next = self.unknowns.len() as u32;
        Head::Unknown(*self.unknowns.entry(unknown).or_insert(next))
    }
}
