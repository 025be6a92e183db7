//! Holes: undeclared names that start with `?`.
//!
//! A hole is reconstructed like `_`, so what it leaves open becomes an implicit argument, and the
//! kernel admits a declaration that holds for every way of filling it. That argument has the hint
//! [`Notation::HOLE`], by which the checkers of theorems know it.

use hashbrown::HashMap;
use treize_print::{Naming, Printer, Style};
use treize_signature::{Notation, Signature};
use treize_syntax::{Expr, Node, Problem, Span};
use treize_unify::{Head, Hint, Scope, Store, Term, View};

use crate::elaborator::{Elaborator, Meaning, Reconstructed, Typed};
use crate::survey::Seen;

/// A hole as it was written, and what stands for it.
#[derive(Clone)]
pub(crate) struct Written {
    name: String,
    span: Span,
    scope: Scope,
    typed: Typed,
}

/// What a declaration leaves open.
#[derive(Clone, Default)]
pub(crate) struct Holes {
    pub written: Vec<Written>,
    /// The implicit arguments that stand for the holes of the constants that it mentions.
    inherited: Vec<Term>,
    /// Where each name is first written, if there is a hole. Variables are shown in that order.
    first_uses: HashMap<String, Span>,
    /// Whether it mentions an unfinished constant.
    is_inheriting: bool,
}

/// What a hole is to be filled with, and from what.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    /// With its `?`.
    pub name: String,
    /// Where it stands.
    pub span: Span,
    /// Its type.
    pub ty: String,
    /// All that it can be, if the types around it settle that.
    pub value: Option<String>,
    /// The declaration's variables, then those bound around the hole, then the unwritten ones.
    pub context: Vec<InScope>,
}

/// A variable that a hole may use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InScope {
    /// The user's name for it, if it is written.
    pub name: String,
    /// Its type.
    pub ty: String,
    /// If not, it stands for a `_` or an implicit argument.
    pub is_written: bool,
}

impl Elaborator<'_> {
    /// Remembers what stands for `expr`, if that is a hole and not a `_`.
    pub(crate) fn note_hole(&mut self, expr: Expr, typed: Typed) {
        self.sight(expr, Seen::Value(typed.term));
        if let Node::Name(name) = self.tree.node(expr) {
            if self.holes.written.is_empty() {
                for used in self.tree.uses() {
                    let first = self.holes.first_uses.entry_ref(used.text);
                    let first = first.or_insert(used.span);
                    *first = used.span.min(*first);
                }
            }
            self.holes.written.push(Written {
                name: name.to_owned(),
                span: self.tree.span(expr),
                scope: self.scope,
                typed,
            });
        }
    }

    /// Notes that an unfinished constant is mentioned.
    pub(crate) fn inherit(&mut self) {
        self.holes.is_inheriting = true;
    }

    /// A new implicit argument.
    pub(crate) fn implicit(&mut self, hint: Hint, ty: Term) -> Term {
        let unknown = self.store.meta(self.scope, ty);
        if hint == Notation::HOLE {
            self.holes.inherited.push(unknown);
        }
        unknown
    }

    /// What fills a hole often settles an equation `F M = G N`, as in `D _ ?`. Until then it is
    /// taken to hold part by part. That is a guess, but an unfinished declaration proves nothing.
    pub(crate) fn guess_around_holes(&mut self) {
        if self.holes.written.is_empty() {
            return;
        }
        for equation in self.store.postponed() {
            let before = self.store.mark();
            if unify_parts(self.store, equation.left, equation.right).is_none() {
                self.store.undo(before);
            }
            self.store.commit(before);
        }
    }

    /// The error for a hole where no object is expected, if `expr` is a hole.
    pub(crate) fn misplaced_hole(&self, expr: Expr) -> Option<Problem> {
        let (Node::Name(name), Some(Meaning::Omitted(_))) =
            (self.tree.node(expr), self.meanings[expr.index()])
        else {
            return None;
        };
        let message = format!("nothing says what the type of the hole `{name}` is");
        Some(self.problem(expr, message).note(
            "a hole stands for an object: put it in an argument, or give it a type, as in `(? : A)`",
        ))
    }
}

impl Reconstructed {
    /// Whether a hole is written in it.
    pub fn has_holes(&self) -> bool {
        !self.holes.written.is_empty()
    }

    /// Whether it has a hole, or mentions a constant that rests on one.
    pub fn is_unfinished(&self) -> bool {
        self.has_holes() || self.holes.is_inheriting
    }

    /// Notes that what was found for it may rest on a hole.
    pub fn rest_on_hole(&mut self) {
        self.holes.is_inheriting = true;
    }

    /// Fails if a hole is written in it, which stands in `place`.
    pub fn refuse_holes(&self, signature: &mut Signature, place: &str) -> Result<(), Problem> {
        let Some(goal) = self.goals(signature).into_iter().next() else {
            return Ok(());
        };
        let message = format!("`{}` is a hole, which cannot stand in {place}", goal.name);
        Err(Problem::new(goal.span, message).note(format!("its type is `{}`", goal.ty)))
    }

    /// The hole that is written at `offset`: its place, the variables around it, and what stands for it.
    pub fn hole_at(&self, offset: u32) -> Option<(Span, Scope, Term)> {
        let is_there = |hole: &&Written| (hole.span.start..=hole.span.end).contains(&offset);
        let hole = self.holes.written.iter().find(is_there)?;
        Some((hole.span, hole.scope, hole.typed.term))
    }

    /// The metavariables that stand for holes, inherited ones too.
    pub fn open_holes(&self, store: &mut Store) -> Vec<Term> {
        let written = self.holes.written.iter().map(|hole| hole.typed.term);
        let terms = written.chain(self.holes.inherited.iter().copied());
        terms
            .filter_map(|term| flexible_head(store, term))
            .collect()
    }

    /// The goal of each hole that is written, from left to right. They agree on every name.
    pub fn goals(&self, signature: &mut Signature) -> Vec<Goal> {
        if !self.has_holes() {
            return Vec::new();
        }
        let mut holes = Vec::from_iter(&self.holes.written);
        holes.sort_by_key(|hole| hole.span);
        let (naming, variables) = self.variables_of_holes(signature);
        let style = Style {
            width: Style::ONE_LINE.width,
            ..Style::BRIEF
        };
        let goal = |hole: &Written| {
            let is_open = flexible_head(&mut signature.store, hole.typed.term).is_some();
            let mut printer = Printer::of(signature, naming.clone(), style).terse();
            let mut context =
                Vec::from_iter(variables.iter().map(|(name, ty, is_written)| InScope {
                    name: name.clone(),
                    ty: printer.term(*ty),
                    is_written: *is_written,
                }));
            printer.enter(hole.scope);
            let bound = printer.parameters().into_iter().map(|(name, ty)| InScope {
                name,
                ty,
                is_written: true,
            });
            let written = self.variables.len();
            context.splice(written..written, bound);
            Goal {
                name: hole.name.clone(),
                span: hole.span,
                ty: printer.term(hole.typed.classifier),
                value: (!is_open).then(|| printer.typed(hole.typed.term, hole.typed.classifier)),
                context,
            }
        };
        holes.into_iter().map(goal).collect()
    }

    /// A name for every unknown, and those that are no hole: name, type, and whether it is written.
    pub(crate) fn variables_of_holes(
        &self,
        signature: &mut Signature,
    ) -> (Naming, Vec<(String, Term, bool)>) {
        let Signature {
            store, notation, ..
        } = signature;
        let mut naming = self.naming();
        let open = self.open_holes(store);
        for hole in &self.holes.written {
            if let Some(unknown) = flexible_head(store, hole.typed.term) {
                naming.assign(unknown, &hole.name);
            }
        }
        let written = self.variables.iter();
        let mut variables = Vec::from_iter(
            written.map(|(name, term)| (name.clone(), store.type_of_unknown(*term), true)),
        );
        variables.sort_by_key(|(name, ..)| self.holes.first_uses.get(name));
        let terms = (self.terms.iter()).flat_map(|typed| [typed.classifier, typed.term]);
        // A circle is an error of the declaration, which is reported apart.
        for unknown in store.unknowns(&Vec::from_iter(terms)).unwrap_or_default() {
            let is_written = self.variables.iter().any(|(_, term)| *term == unknown);
            if !is_written && !open.contains(&unknown) {
                let name = naming.unknown(store, notation, unknown).to_owned();
                variables.push((name, store.type_of_unknown(unknown), false));
            }
        }
        (naming, variables)
    }
}

/// `X`, if `term` is `[x]… X M…` for a metavariable `X`.
pub(crate) fn flexible_head(store: &mut Store, mut term: Term) -> Option<Term> {
    loop {
        match store.inspect(term).1 {
            View::Lambda(_, body) => term = body,
            View::Apply(Head::Meta(meta)) => return Some(meta.into()),
            _ => return None,
        }
    }
}

/// Unifies the heads of two applications of unknowns, and their arguments.
fn unify_parts(store: &mut Store, left: Term, right: Term) -> Option<()> {
    let [left, right] = [left, right].map(|side| {
        let (side, View::Apply(head @ (Head::Meta(_) | Head::Free(_)))) = store.inspect(side)
        else {
            return None;
        };
        let head = store.atom(head);
        Some([&[store.type_of_unknown(head), head], store.arguments(side)].concat())
    });
    let (left, right) = (left?, right?);
    let mut pairs = left.iter().zip(&right);
    let agree =
        left.len() == right.len() && pairs.all(|(&one, &other)| store.try_unify(one, other));
    agree.then_some(())
}
