//! Reconstructing as much of a declaration as can be: what is wrong is left out, part by part.

use treize_signature::Signature;
use treize_syntax::{Expr, Node, Span, Tree};
use treize_unify::Term;

use super::{Seen, Sighting};
use crate::{Elaborator, Phrase, Reconstructed, Uppercase};

/// So many parts are left out before it gives up.
const MOST_MENDS: usize = 24;

/// The subterms of a declaration with their types. It lives in the store's scratch.
pub struct Survey<'a> {
    /// As it was written, but for the parts that were left out or added.
    pub(super) tree: Tree<'a>,
    pub(super) roots: Vec<Expr>,
    /// `None` if nothing could be reconstructed.
    pub(super) source: Option<Reconstructed>,
}

impl<'a> Survey<'a> {
    /// Surveys `phrases`. An application around the offset `unfinished` may lack arguments.
    pub fn of(
        signature: &mut Signature,
        tree: &Tree<'a>,
        uppercase: Uppercase,
        phrases: &[Phrase],
        unfinished: Option<u32>,
    ) -> Survey<'a> {
        let roots = phrases.iter().flat_map(|&phrase| match phrase {
            Phrase::Type(expr) | Phrase::Classifier(expr) => [Some(expr), None],
            Phrase::Value(value, ty) => [Some(value), ty],
        });
        let mut survey = Survey {
            tree: tree.clone(),
            roots: roots.flatten().collect(),
            source: None,
        };
        if let Some(offset) = unfinished {
            survey.saturate_around(signature, offset);
        }
        for _ in 0..MOST_MENDS {
            signature.store.clear();
            match Elaborator::attempt_keeping(signature, &survey.tree, uppercase, phrases, true) {
                Ok(source) => survey.source = Some(source),
                Err(failure) if survey.leave_out(failure.problem.span) => continue,
                Err(_) => {}
            }
            break;
        }
        survey
    }

    /// The subterms that hold all of `span`, outermost first.
    pub(super) fn path_to(&self, span: Span) -> Vec<Expr> {
        let holds = |expr: &Expr| {
            let own = self.tree.span(*expr);
            own.start <= span.start && span.end <= own.end
        };
        let root = self.roots.iter().copied().find(holds);
        let inner = |&expr: &Expr| parts(self.tree.node(expr)).find(holds);
        std::iter::successors(root, inner).collect()
    }

    /// What was seen of `expr`.
    pub(super) fn sightings(&self, expr: Expr) -> impl Iterator<Item = &Sighting> {
        let all = self.source.iter().flat_map(|source| &source.sightings);
        all.filter(move |sighting| sighting.expr == expr)
    }

    pub(super) fn classifier_of(&self, expr: Expr) -> Option<(&Sighting, Term)> {
        self.sightings(expr)
            .find_map(|sighting| match sighting.seen {
                Seen::Classifier(classifier) => Some((sighting, classifier)),
                _ => None,
            })
    }

    /// Puts `_` for the least subterm at `span` that is not one yet, or drops a premise that is.
    fn leave_out(&mut self, span: Span) -> bool {
        for expr in self.path_to(span).into_iter().rev() {
            let is_omitted = |expr| self.tree.node(expr) == Node::Hole;
            let node = match self.tree.node(expr) {
                Node::Hole => continue,
                Node::Arrow { from, to } if is_omitted(from) => {
                    self.skip_to(expr, to);
                    return true;
                }
                // With no conclusion, the premises still give their variables types.
                Node::Arrow { from, to } if is_omitted(to) => {
                    self.skip_to(expr, from);
                    return true;
                }
                _ => Node::Hole,
            };
            self.tree.replace(expr, node);
            return true;
        }
        false
    }

    /// Makes `expr` mean its `part`, which keeps its own place: `expr` becomes `part : type`.
    fn skip_to(&mut self, expr: Expr, part: Expr) {
        let ty = self.tree.push(Node::Type, Span::default());
        self.tree.replace(expr, Node::Ascribe { term: part, ty });
    }

    /// Gives each constant that is applied around `offset` a `_` for every argument that it lacks.
    fn saturate_around(&mut self, signature: &Signature, offset: u32) {
        let path = self.path_to(Span::between(offset as usize, offset as usize + 1));
        for (position, &expr) in path.iter().enumerate() {
            let is_applied = path[..position].last().is_some_and(
                |&outer| matches!(self.tree.node(outer), Node::Apply(head, _) if head == expr),
            );
            let (mut head, mut given) = (expr, 0);
            while let Node::Apply(function, _) = self.tree.node(head) {
                (head, given) = (function, given + 1);
            }
            if let (false, Node::Name(name)) = (is_applied, self.tree.node(head))
                && let Some(constant) = signature.notation.lookup(name)
            {
                let all = signature
                    .store
                    .domains(signature.store.entry(constant).classifier);
                for _ in given + signature.notation.implicit(constant)..all {
                    let function = self.tree.push(self.tree.node(expr), self.tree.span(expr));
                    let argument = self.tree.push(Node::Hole, Span::default());
                    self.tree.replace(expr, Node::Apply(function, argument));
                }
            }
        }
    }
}

fn parts(node: Node) -> impl Iterator<Item = Expr> {
    let parts = match node {
        Node::Name(_) | Node::Text(_) | Node::Hole | Node::Type => None,
        Node::Apply(left, right)
        | Node::Arrow {
            from: left,
            to: right,
        }
        | Node::Ascribe {
            term: left,
            ty: right,
        } => Some([left, right]),
        Node::Pi(binder, body) | Node::Lambda(binder, body) => Some([binder.ty, body]),
    };
    parts.into_iter().flatten()
}
