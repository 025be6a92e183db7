//! The type of the subterm at a point.

use treize_print::{Naming, Printer, Style};
use treize_signature::Signature;
use treize_syntax::{Expr, Node, Span};
use treize_unify::{Scope, Term};

use super::{Seen, Survey};

/// What reconstruction found out about a subterm.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description {
    /// The subterm. For a constant that is applied, it is the whole application.
    pub span: Span,
    /// Its type, unless it is a type or a kind itself.
    pub ty: Option<String>,
    /// What it stands for, if it is a `_` or a hole.
    pub value: Option<String>,
    /// Those of the constant at its head, each with its name there.
    pub implicit: Vec<(String, String)>,
}

impl Survey<'_> {
    /// Describes the least subterm that holds `word`.
    pub fn describe(&self, signature: &mut Signature, word: Span) -> Option<Description> {
        let mut path = self.path_to(word);
        let mut expr = path.pop()?;
        let naming = self.naming(signature)?;
        let print =
            |signature: &mut Signature, scope, term| printer(signature, &naming, scope).term(term);
        if let Some((scope, ty)) = self.bound_at(expr, word) {
            return Some(Description {
                span: word,
                ty: Some(print(signature, scope, ty)),
                ..Description::default()
            });
        }
        let is_constant = (self.sightings(expr)).any(|one| matches!(one.seen, Seen::Constant));
        if is_constant || matches!(self.tree.node(expr), Node::Apply(..)) {
            while let Some(outer) = path.pop()
                && matches!(self.tree.node(outer), Node::Apply(function, _) if function == expr)
            {
                expr = outer;
            }
        }
        let mut description = Description {
            span: self.tree.span(expr),
            ..Description::default()
        };
        let (sighting, classifier) = self.classifier_of(expr)?;
        if signature.store.family(classifier).is_some() {
            description.ty = Some(print(signature, sighting.scope, classifier));
        }
        let mut head = expr;
        while let Node::Apply(function, _) = self.tree.node(head) {
            head = function;
        }
        for sighting in self.sightings(head) {
            match sighting.seen {
                Seen::Value(value) if head == expr && self.is_written(expr) => {
                    description.value = Some(print(signature, sighting.scope, value));
                }
                Seen::Implicit(hint, value) => {
                    let name = signature.notation.text(hint).unwrap_or("_").to_owned();
                    (description.implicit).push((name, print(signature, sighting.scope, value)));
                }
                _ => {}
            }
        }
        Some(description)
    }

    /// Whether `expr`, which is left to reconstruction, was so by its author.
    fn is_written(&self, expr: Expr) -> bool {
        let text = &self.tree.text()[self.tree.span(expr).range()];
        text == "_" || text.starts_with('?')
    }

    /// The type of the variable, if `word` is the name in a binder. `expr` is the least term there.
    fn bound_at(&self, expr: Expr, word: Span) -> Option<(Scope, Term)> {
        let text = &self.tree.text()[word.range()];
        let ty = match self.tree.node(expr) {
            Node::Pi(binder, _) | Node::Lambda(binder, _) if binder.name == Some(text) => binder.ty,
            // An omitted type has the place of the name.
            Node::Hole => expr,
            _ => return None,
        };
        self.sightings(ty).find_map(|sighting| match sighting.seen {
            Seen::Binder(ty) => Some((sighting.scope, ty)),
            _ => None,
        })
    }

    /// A name for every unknown, the same as in the goals of its holes.
    pub(super) fn naming(&self, signature: &mut Signature) -> Option<Naming> {
        Some(self.source.as_ref()?.variables_of_holes(signature).0)
    }
}

pub(super) fn printer<'s>(
    signature: &'s mut Signature,
    naming: &Naming,
    scope: Scope,
) -> Printer<'s> {
    let mut printer = Printer::of(signature, naming.clone(), Style::BRIEF).terse();
    printer.enter(scope);
    printer
}
