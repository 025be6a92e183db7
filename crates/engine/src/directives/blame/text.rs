//! The text of a rule.
//!
//! Only the place of a whole declaration is kept. The place of a part is wanted just for an error,
//! and is then found by reading the declaration again.

use std::collections::HashSet;

use treize_meta::Step;
use treize_signature::Origin;
use treize_syntax::{Expr, Form, Node, Parser, Source, Span, Tree};
use treize_unify::{Constant, View};

use crate::state::State;

pub(super) struct RuleText<'a> {
    pub state: &'a State,
    pub origin: &'a Origin,
    /// `None` if it no longer reads as it did, since a fixity has changed.
    tree: Option<Tree<'a>>,
    /// Its type, unless it is a `%clause`.
    ty: Option<Expr>,
}

/// The narrowest part of the text that surely holds a part of a rule.
pub(super) struct Place {
    pub span: Span,
    /// Whether it is a `_`.
    pub is_omitted: bool,
    /// Whether it is the very part.
    pub is_exact: bool,
    /// Whether the premise or the conclusion binds a variable around it.
    pub is_under_binder: bool,
}

impl<'a> RuleText<'a> {
    pub fn of(state: &'a State, rule: Constant) -> Option<Self> {
        let origin = state.signature.origin(rule)?;
        let mut parser = Parser::new(origin.source.slice(origin.span));
        let declaration = parser.next_declaration(&|name| state.fixity(name));
        let declaration = declaration.and_then(Result::ok);
        let ty = (declaration.as_ref()).and_then(|declaration| match declaration.form {
            Form::Constant { ty, .. } => Some(ty),
            _ => None,
        });
        let tree = declaration.map(|declaration| declaration.tree);
        Some(RuleText {
            state,
            origin,
            tree,
            ty,
        })
    }

    pub fn source(&self) -> &'a Source {
        &self.origin.source
    }

    /// Whether `source` has the rule at the same place. It may be a later version of the text.
    pub fn stands_in(&self, source: &Source) -> bool {
        source.continues(self.source(), self.origin.span.end)
    }

    /// The variables that reconstruction has named.
    pub fn unwritten(&self) -> Vec<&'a str> {
        let Some(tree) = &self.tree else {
            return Vec::new();
        };
        let written = HashSet::<&str>::from_iter(tree.uses().map(|used| used.text));
        let mut names = self.implicit();
        names.retain(|name| !written.contains(name));
        names
    }

    /// The names of the rule's implicit quantifiers.
    fn implicit(&self) -> Vec<&'a str> {
        let (signature, rule) = (&self.state.signature, self.origin.constant);
        let (mut names, mut ty) = (Vec::new(), signature.store.entry(rule).classifier);
        for _ in 0..signature.notation.implicit(rule) {
            let View::Pi(hint, _, rest) = signature.store.view(ty) else {
                break;
            };
            names.extend(signature.notation.text(hint));
            ty = rest;
        }
        names
    }

    /// Where `path` leads from a premise, or from the conclusion.
    pub fn find(&self, premise: Option<usize>, path: &[Step]) -> Place {
        self.follow(premise, path).unwrap_or(Place {
            span: self.origin.span,
            is_omitted: false,
            is_exact: false,
            is_under_binder: false,
        })
    }

    /// Whether the free variable `name` stands in just one place.
    pub fn occurs_once(&self, name: &str) -> bool {
        let uses = self.tree.iter().flat_map(Tree::uses);
        self.implicit().contains(&name) && uses.filter(|used| used.text == name).count() == 1
    }

    /// The last use of `name` within `span`: a hypothesis comes before the call that is at fault.
    pub fn last_use(&self, name: &str, span: Span) -> Option<Span> {
        let uses = self.tree.as_ref()?.uses().filter(|used| used.text == name);
        let uses = uses.map(|used| self.in_source(used.span));
        uses.filter(|&used| span.join(used) == span).max()
    }

    fn follow(&self, premise: Option<usize>, path: &[Step]) -> Option<Place> {
        let (tree, ty) = (self.tree.as_ref()?, self.ty?);
        let implicit = self.state.signature.notation.implicit(self.origin.constant);
        let (domains, conclusion) = binders(tree, ty);
        let mut part = match premise {
            Some(position) => domains.get(position.checked_sub(implicit)?).copied()?,
            None => conclusion,
        };
        let binds = |part| matches!(tree.node(part), Node::Lambda(..) | Node::Pi(..));
        let (mut is_exact, mut is_under_binder) = (true, binds(part));
        for &step in path {
            let Some(inner) = self.take(tree, part, step) else {
                is_exact = false;
                break;
            };
            part = inner;
            is_under_binder |= binds(part);
        }
        // The type of a binder that has none is a hole too, but is no `_`.
        let core = body(tree, part);
        let is_omitted = self.source().slice(self.in_source(tree.span(core))) == "_";
        let span = self.in_source(tree.span(if is_omitted { core } else { part }));
        Some(Place {
            span,
            is_omitted,
            is_exact,
            is_under_binder,
        })
    }

    /// `None` if the text does not have the form that reconstruction gave it.
    fn take(&self, tree: &Tree, whole: Expr, step: Step) -> Option<Expr> {
        let (expected, position) = match step {
            Step::Domain(position) => return binders(tree, whole).0.get(position).copied(),
            Step::Argument(head, position) => (head, position),
        };
        let (mut head, mut arguments) = (body(tree, binders(tree, whole).1), Vec::new());
        while let Node::Apply(function, argument) = tree.node(head) {
            arguments.push(argument);
            head = function;
        }
        let Node::Name(name) = tree.node(head) else {
            return None;
        };
        let notation = &self.state.signature.notation;
        if expected.is_some_and(|expected| notation.name(expected) != name) {
            return None;
        }
        arguments.into_iter().rev().nth(position)
    }

    fn in_source(&self, span: Span) -> Span {
        let offset = self.origin.span.start;
        Span {
            start: offset + span.start,
            end: offset + span.end,
        }
    }
}

/// The domains of a type's quantifiers and arrows, outermost first, and the rest of it.
fn binders(tree: &Tree, mut ty: Expr) -> (Vec<Expr>, Expr) {
    let mut domains = Vec::new();
    loop {
        let (from, to) = match tree.node(ty) {
            Node::Arrow { from, to } => (from, to),
            Node::Pi(binder, to) => (binder.ty, to),
            _ => return (domains, ty),
        };
        domains.push(from);
        ty = to;
    }
}

/// `term` without the λs and ascriptions around it.
fn body(tree: &Tree, mut term: Expr) -> Expr {
    while let Node::Lambda(_, inner) | Node::Ascribe { term: inner, .. } = tree.node(term) {
        term = inner;
    }
    term
}
