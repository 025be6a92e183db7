//! declarations and rules as text.

mod term;

use std::fmt;

use pretty::{Arena, DocAllocator};
use treize_signature::{Notation, Signature};
use treize_unify::{Constant, Equation, Head, Hint, Scope, Store, Term, View, limits};

use crate::layout::Document;
use crate::naming::{Lease, Naming};

/// How much to show, and how wide.
#[derive(Copy, Clone, Debug)]
pub struct Style {
    /// The width that lines should keep within.
    pub width: usize,
    /// Whether implicit arguments and quantifiers are shown.
    pub implicit: bool,
    /// Whether a declaration shows its implicit quantifiers in any case.
    pub quantifiers: bool,
    /// The number of nodes of each term past which it is cut short with `…`.
    pub nodes: usize,
}

impl Default for Style {
    fn default() -> Style {
        Style {
            width: 80,
            implicit: false,
            quantifiers: false,
            nodes: usize::MAX,
        }
    }
}

impl Style {
    /// For those who lay terms out themselves.
    pub const ONE_LINE: Style = Style {
        width: usize::MAX >> 2,
        implicit: false,
        quantifiers: false,
        nodes: usize::MAX,
    };

    /// For the terms in an error message.
    pub const BRIEF: Style = Style {
        width: 80,
        implicit: false,
        quantifiers: false,
        nodes: 400,
    };
}

/// A variable's name, and its type if that is known.
type Variable = (Lease, Option<Term>);

/// Text that is written within the limits: indentation can make it far larger than its document.
struct Page<'a> {
    store: &'a Store,
    text: String,
}

impl fmt::Write for Page<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        limits::poll();
        let length = self.text.len() + piece.len();
        if length > self.text.capacity() {
            self.store.fits(2 * length);
        }
        limits::check().map_err(|_| fmt::Error)?;
        self.text.push_str(piece);
        Ok(())
    }
}

/// Prints terms that share their variables.
pub struct Printer<'a> {
    store: &'a mut Store,
    notation: &'a Notation,
    /// The names given so far.
    pub naming: Naming,
    /// It may change between terms.
    pub style: Style,
    /// By level.
    parameters: Vec<Variable>,
    /// Outermost first. Each type is as seen from its own binder.
    bound: Vec<Variable>,
    nodes_left: usize,
    levels_left: usize,
    /// The unknowns whose next occurrence is to show their type.
    ascribed: Vec<Term>,
}

impl<'a> Printer<'a> {
    /// A printer for terms of the empty scope.
    pub fn new(store: &'a mut Store, notation: &'a Notation, naming: Naming, style: Style) -> Self {
        Printer {
            store,
            notation,
            naming,
            style,
            parameters: Vec::new(),
            bound: Vec::new(),
            nodes_left: 0,
            levels_left: 0,
            ascribed: Vec::new(),
        }
    }

    /// The same, for the store and the notation of `signature`.
    pub fn of(signature: &'a mut Signature, naming: Naming, style: Style) -> Self {
        Printer::new(&mut signature.store, &signature.notation, naming, style)
    }

    /// Names the parameters of the scope that the next terms live in.
    pub fn enter(&mut self, mut scope: Scope) {
        while let Some((lease, _)) = self.parameters.pop() {
            self.naming.release(lease);
        }
        let mut binders = Vec::new();
        while scope != Scope::EMPTY {
            binders.push(self.store.innermost(scope));
            scope = self.store.outer(scope);
        }
        for (hint, ty) in binders.into_iter().rev() {
            let variable = self.variable(hint, (ty != Term::NONE).then_some(ty));
            self.parameters.push(variable);
        }
    }

    /// Has the next occurrence of each of these unknowns, which have exact types, show its type.
    pub fn ascribe(&mut self, unknowns: Vec<Term>) {
        self.ascribed = unknowns;
    }

    /// `some {…} block {…}`, for a kind whose first `some` binders come before `block`.
    pub fn block(&mut self, mut schema: Term, some: usize) -> String {
        let (outer, mut words) = (self.bound.len(), Vec::new());
        loop {
            let (hint, from, to) = match self.store.view(schema) {
                View::Pi(hint, from, to) => (hint, from, to),
                View::Arrow(from, to) => (Hint::default(), from, self.store.shift(to, 1)),
                _ => break,
            };
            let ty = self.term(from);
            words.push(format!("{{{}:{ty}}}", self.bind(hint, Some(from))));
            schema = to;
        }
        self.unbind_to(outer);
        words.insert(some, "block".to_owned());
        format!("{}{}", if some > 0 { "some " } else { "" }, words.join(" "))
    }

    /// `x : A` for each parameter of the entered scope that its prefix `outer` lacks.
    pub fn parameters_beyond(&mut self, outer: Scope) -> Vec<String> {
        (self.store.depth(outer).0 as usize..self.parameters.len())
            .map(|position| {
                let (lease, ty) = &self.parameters[position];
                let (name, ty) = (lease.name.clone(), *ty);
                ty.map_or(name.clone(), |ty| format!("{name} : {}", self.term(ty)))
            })
            .collect()
    }

    /// The name of a constant or a variable.
    pub fn name(&mut self, head: Head) -> String {
        self.head(head).0
    }

    /// The premises of a rule, in the order they run, and its conclusion. Quantifiers are left out.
    pub fn rule(&mut self, mut ty: Term) -> (Vec<String>, String) {
        let (outer, mut premises) = (self.bound.len(), Vec::new());
        while let view @ (View::Pi(_, from, to) | View::Arrow(from, to)) = self.store.view(ty) {
            match view {
                View::Pi(hint, ..) => drop(self.bind(hint, Some(from))),
                _ => premises.push(self.term(from)),
            }
            ty = to;
        }
        let conclusion = self.term(ty);
        self.unbind_to(outer);
        premises.reverse();
        (premises, conclusion)
    }

    /// A type, a kind, or an object whose type is not at hand.
    pub fn term(&mut self, term: Term) -> String {
        self.line(&[("", term, None)], "")
    }

    /// An inhabitant of `classifier`.
    pub fn typed(&mut self, term: Term, classifier: Term) -> String {
        self.line(&[("", term, Some(classifier))], "")
    }

    /// `term : classifier`.
    pub fn judgment(&mut self, term: Term, classifier: Term) -> String {
        let term = self.typed(term, classifier);
        let term = match term.starts_with(['[', '{']) {
            true => format!("({term})"),
            false => term,
        };
        let classifier = self.line(&[(":", classifier, None)], "");
        let fits = term.chars().count() + classifier.chars().count() < self.style.width;
        format!("{term}{}{classifier}", if fits { " " } else { "\n  " })
    }

    /// `left = right`.
    pub fn equation(&mut self, equation: Equation) -> String {
        if let Some(goal) = self.store.goal_of(equation) {
            return self.term(goal);
        }
        self.line(
            &[("", equation.left, None), ("=", equation.right, None)],
            "",
        )
    }

    /// `c : A.` or `c : A = M.`
    pub fn declaration(&mut self, constant: Constant) -> String {
        let entry = self.store.entry(constant);
        let (mut classifier, mut value) = (entry.classifier, entry.value);
        let outer = self.bound.len();
        let hidden = match self.style.quantifiers {
            true => 0,
            false => self.hidden(constant),
        };
        for _ in 0..hidden {
            let View::Pi(hint, from, to) = self.store.view(classifier) else {
                break;
            };
            self.bind(hint, Some(from));
            classifier = to;
            value = value.map(|value| self.store.eta_body(value));
        }
        let name = format!("{} :", self.notation.name(constant));
        let mut parts = vec![(name.as_str(), classifier, None)];
        parts.extend(value.map(|value| ("=", value, Some(classifier))));
        let text = self.line(&parts, ".");
        self.unbind_to(outer);
        text
    }

    /// Lays out terms, each after its label and with its classifier if known.
    fn line(&mut self, parts: &[(&str, Term, Option<Term>)], end: &str) -> String {
        let arena = Arena::new();
        let parts: Vec<Document> = (parts.iter())
            .map(|&(label, term, classifier)| {
                let document = self.within_budget(&arena, term, classifier);
                match label {
                    "" => document,
                    _ => arena.text(label).append(" ").append(document),
                }
            })
            .collect();
        let document = arena
            .intersperse(parts, arena.line())
            .append(end)
            .nest(2)
            .group();
        let mut page = Page {
            store: self.store,
            text: String::new(),
        };
        // Only a halt cuts it short, and then the text is not used.
        let _ = document.render_fmt(self.style.width, &mut page);
        page.text
    }

    fn variable(&mut self, hint: Hint, ty: Option<Term>) -> Variable {
        let family = ty.and_then(|ty| self.store.family(ty));
        let lease = self
            .naming
            .bound(self.notation, self.notation.text(hint), family);
        (lease, ty)
    }

    fn bind(&mut self, hint: Hint, ty: Option<Term>) -> String {
        let variable = self.variable(hint, ty);
        let name = variable.0.name.clone();
        self.bound.push(variable);
        name
    }

    fn unbind_to(&mut self, binders: usize) {
        for (lease, _) in self.bound.drain(binders..).rev() {
            self.naming.release(lease);
        }
    }

    fn hidden(&self, constant: Constant) -> usize {
        match self.style.implicit {
            true => 0,
            false => self.notation.implicit(constant),
        }
    }
}
