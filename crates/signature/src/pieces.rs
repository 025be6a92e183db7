//! Checking a derivation in pieces. This file is trusted, like the kernel.
//!
//! ```text
//! Σ ⊢ M : A      Σ, c : A ⊢ N : B      c is not in B
//! ──────────────────────────────────────────────────
//!                  Σ ⊢ [M/c]N : B
//! ```
//!
//! This is LF's substitution theorem. The kernel checks both premises, so that `B` is inhabited,
//! and `M` and `N` can be forgotten.

use hashbrown::HashMap;
use treize_kernel::{Constant, Error, Head, Node, Signature, Term, Terms};

/// A closed type that is inhabited, in the signature that it was proved in and its extensions.
pub struct Lemma {
    /// Only an arena, so that the statement outlives the terms of its proof.
    terms: Signature,
    statement: Term,
}

impl Lemma {
    /// The constant by which a proof cites the lemma that it rests on.
    pub fn citation(kernel: &Signature) -> Constant {
        Constant(kernel.entries().len() as u32)
    }

    /// Checks `proof : statement`, where `proof` may cite `earlier`. It admits nothing.
    pub fn prove(
        kernel: &mut Signature,
        earlier: Option<&Lemma>,
        proof: Term,
        statement: Term,
    ) -> Result<Lemma, Error> {
        let (before, citation) = (kernel.snapshot(), Lemma::citation(kernel));
        let mut terms = Signature::default();
        let kept = copy(kernel.terms(), statement, &mut terms, citation)?;
        if let Some(earlier) = earlier {
            let assumed = copy(earlier.terms.terms(), earlier.statement, kernel, citation)?;
            kernel.declare(assumed)?;
        }
        let verdict = kernel.verify(proof, statement);
        kernel.restore(before);
        verdict.map(|()| Lemma {
            terms,
            statement: kept,
        })
    }

    /// The number of nodes in its statement.
    pub fn size(&self) -> usize {
        self.statement.index() + 1
    }
}

/// Builds `whole` again in another arena, unless it mentions `forbidden`.
fn copy(from: &Terms, whole: Term, to: &mut Signature, forbidden: Constant) -> Result<Term, Error> {
    let (mut copies, mut pending) = (HashMap::<Term, Term>::new(), vec![whole]);
    while let Some(&term) = pending.last() {
        let node = from.node(term);
        let parts = match node {
            Node::Apply(head, _) if head == Head::Constant(forbidden) => {
                return Err(Error::Unbound(term));
            }
            Node::Apply(_, arguments) => arguments,
            Node::Pi(_, domain, codomain) | Node::Arrow(domain, codomain) => &[domain, codomain],
            Node::Lambda(_, body) => &[body],
            Node::Type => &[],
        };
        let waiting = pending.len();
        pending.extend(parts.iter().filter(|&part| !copies.contains_key(part)));
        if pending.len() > waiting {
            continue;
        }
        let parts = Vec::from_iter(parts.iter().map(|part| copies[part]));
        let copy = to.term(match node {
            Node::Apply(head, _) => Node::Apply(head, &parts),
            Node::Pi(hint, ..) => Node::Pi(hint, parts[0], parts[1]),
            Node::Arrow(..) => Node::Arrow(parts[0], parts[1]),
            Node::Lambda(hint, _) => Node::Lambda(hint, parts[0]),
            Node::Type => Node::Type,
        });
        copies.insert(term, copy);
        pending.pop();
    }
    Ok(copies[&whole])
}
