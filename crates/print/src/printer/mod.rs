//! Terms, declarations and rules as text.

mod term;

use std::marker::PhantomData;

use pretty::DocAllocator;
use treize_signature::{Notation, Signature};
use treize_unify::{Constant, Equation, Head, Hint, Scope, Store, Term, View};
use unicode_width::UnicodeWidthStr;

use crate::layout::{Arena, Document, Place};
use crate::naming::{Lease, Naming};
use crate::page::lay_out;
use crate::sink::{Sink, Tag};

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

/// A parameter or a bound variable.
struct Variable {
    lease: Lease,
    /// That of its [`Tag::Binder`].
    number: u32,
    ty: Option<Term>,
}

impl Variable {
    fn word(&self) -> Word {
        Word {
            text: self.lease.name.clone(),
            tag: Some(Tag::Binder(self.number)),
        }
    }
}

/// A name as it is printed.
struct Word {
    text: String,
    tag: Option<Tag>,
}

impl Word {
    fn document<'d, S: Sink>(self, arena: &'d Arena<'d>) -> Document<'d> {
        match self.tag {
            Some(tag) if S::KEEPS_TAGS => arena.text(self.text).annotate(tag),
            _ => arena.text(self.text),
        }
    }

    fn text<S: Sink>(self) -> S {
        let mut text = S::default();
        text.write(&self.text, self.tag);
        text
    }
}

/// Prints terms that share their variables, each into a new `S`.
pub struct Printer<'a, S = String> {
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
    is_terse: bool,
    /// See [`Printer::ascribe_arguments`].
    ascribes_arguments: bool,
    /// How many variables have been bound so far.
    binders: u32,
    sink: PhantomData<S>,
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
            is_terse: false,
            ascribes_arguments: false,
            binders: 0,
            sink: PhantomData,
        }
    }

    /// The same, for the store and the notation of `signature`.
    pub fn of(signature: &'a mut Signature, naming: Naming, style: Style) -> Self {
        Printer::new(&mut signature.store, &signature.notation, naming, style)
    }

    /// The same printer, for terms as people write them: η-short, with no type on a λ, and with
    /// an arrow for a quantifier that binds nothing.
    #[must_use]
    pub fn terse(mut self) -> Self {
        self.is_terse = true;
        self
    }

    /// The same printer, for another kind of text.
    pub fn with_sink<S: Sink>(self) -> Printer<'a, S> {
        Printer {
            store: self.store,
            notation: self.notation,
            naming: self.naming,
            style: self.style,
            parameters: self.parameters,
            bound: self.bound,
            nodes_left: self.nodes_left,
            levels_left: self.levels_left,
            ascribed: self.ascribed,
            is_terse: self.is_terse,
            ascribes_arguments: self.ascribes_arguments,
            binders: self.binders,
            sink: PhantomData,
        }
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
            words.push(format!("{{{}:{ty}}}", self.bind(hint, Some(from)).text));
            schema = to;
        }
        self.unbind_to(outer);
        words.insert(some, "block".to_owned());
        format!("{}{}", if some > 0 { "some " } else { "" }, words.join(" "))
    }
}

impl<S: Sink> Printer<'_, S> {
    /// Names the parameters of the scope that the next terms live in.
    pub fn enter(&mut self, mut scope: Scope) {
        while let Some(parameter) = self.parameters.pop() {
            self.naming.release(parameter.lease);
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

    /// Has each argument of a constant with implicit arguments show its type, so that
    /// reconstruction finds the same ones again.
    pub fn ascribe_arguments(&mut self) {
        self.ascribes_arguments = true;
    }

    /// `x : A` for each parameter of the entered scope that its prefix `outer` lacks.
    pub fn parameters_beyond(&mut self, outer: Scope) -> Vec<S> {
        let mut texts = Vec::new();
        for position in self.store.depth(outer).0 as usize..self.parameters.len() {
            let parameter = &self.parameters[position];
            let mut text: S = parameter.word().text();
            if let Some(ty) = parameter.ty {
                text.write(" : ", None);
                text.append(&self.term(ty));
            }
            texts.push(text);
        }
        texts
    }

    /// The name and the type of each parameter of the entered scope, which must have types.
    pub fn parameters(&mut self) -> Vec<(S, S)> {
        let typed = |parameter: &Variable| Some((parameter.word().text(), parameter.ty?));
        let parameters = Vec::from_iter(self.parameters.iter().filter_map(typed));
        Vec::from_iter((parameters.into_iter()).map(|(name, ty)| (name, self.term(ty))))
    }

    /// The name of a constant or a variable.
    pub fn name(&mut self, head: Head) -> S {
        let (word, _) = self.head(head);
        word.text()
    }

    /// The premises of a rule, in the order they run, and its conclusion. Quantifiers are left out.
    pub fn rule(&mut self, mut ty: Term) -> (Vec<S>, S) {
        let (outer, mut premises) = (self.bound.len(), Vec::new());
        loop {
            ty = match self.store.view(ty) {
                View::Pi(hint, from, to) => {
                    self.bind(hint, Some(from));
                    to
                }
                View::Arrow(from, to) => {
                    premises.push(self.term(from));
                    to
                }
                _ => break,
            };
        }
        let conclusion = self.term(ty);
        self.unbind_to(outer);
        premises.reverse();
        (premises, conclusion)
    }

    /// A type, a kind, or an object whose type is not at hand.
    pub fn term(&mut self, term: Term) -> S {
        let arena = Arena::new();
        let document = self.whole(&arena, term, None);
        self.finish(document)
    }

    /// The same, in parentheses unless it is a name.
    pub fn argument(&mut self, term: Term) -> S {
        let arena = Arena::new();
        let document = self.within_budget(&arena, term, None, Place::ARGUMENT);
        self.finish(document)
    }

    /// A type as it stands beside an arrow.
    pub fn premise(&mut self, ty: Term) -> S {
        match self.store.view(ty) {
            View::Pi(..) | View::Arrow(..) => self.argument(ty),
            _ => self.term(ty),
        }
    }

    /// An inhabitant of `classifier`.
    pub fn typed(&mut self, term: Term, classifier: Term) -> S {
        let arena = Arena::new();
        let document = self.whole(&arena, term, Some(classifier));
        self.finish(document)
    }

    /// `term : classifier`.
    pub fn judgment(&mut self, term: Term, classifier: Term) -> S {
        let arena = Arena::new();
        let term = self.within_budget(&arena, term, Some(classifier), Place::ASCRIBED);
        let classifier = arena
            .text(": ")
            .append(self.whole(&arena, classifier, None));
        let (mut text, classifier) = (self.finish(term), self.finish(classifier));
        let fits = text.as_ref().width() + classifier.as_ref().width() < self.style.width;
        text.write(if fits { " " } else { "\n  " }, None);
        text.append(&classifier);
        text
    }

    /// `left = right`.
    pub fn equation(&mut self, equation: Equation) -> S {
        if let Some(goal) = self.store.goal_of(equation) {
            return self.term(goal);
        }
        let arena = Arena::new();
        let left = self.whole(&arena, equation.left, None);
        let right = self.whole(&arena, equation.right, None);
        self.finish(left.append(arena.line()).append("= ").append(right))
    }

    /// The type or kind of `constant`, as it is declared.
    pub fn classifier_of(&mut self, constant: Constant) -> S {
        let (outer, mut classifier) = (self.bound.len(), self.store.entry(constant).classifier);
        for _ in 0..self.hidden(constant) {
            if let View::Pi(hint, from, to) = self.store.view(classifier) {
                self.bind(hint, Some(from));
                classifier = to;
            }
        }
        let text = self.term(classifier);
        self.unbind_to(outer);
        text
    }

    /// `c : A.` or `c : A = M.`
    pub fn declaration(&mut self, constant: Constant) -> S {
        let entry = self.store.entry(constant);
        let (mut classifier, mut value) = (entry.classifier, entry.value);
        let outer = self.bound.len();
        let hidden = if self.style.quantifiers {
            0
        } else {
            self.hidden(constant)
        };
        for _ in 0..hidden {
            let View::Pi(hint, from, to) = self.store.view(classifier) else {
                break;
            };
            self.bind(hint, Some(from));
            classifier = to;
            value = value.map(|value| self.store.eta_body(value));
        }
        let arena = Arena::new();
        let name = Word {
            text: self.notation.name(constant).to_owned(),
            tag: Some(Tag::Constant(constant)),
        };
        let mut document = name.document::<S>(&arena).append(" : ");
        document = document.append(self.whole(&arena, classifier, None));
        if let Some(value) = value {
            let value = self.whole(&arena, value, Some(classifier));
            document = document.append(arena.line()).append("= ").append(value);
        }
        self.unbind_to(outer);
        self.finish(document.append("."))
    }

    fn whole<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        term: Term,
        classifier: Option<Term>,
    ) -> Document<'d> {
        self.within_budget(arena, term, classifier, Place::WHOLE)
    }

    /// Lays `document` out, with every line but the first indented.
    fn finish(&self, document: Document) -> S {
        lay_out(self.store, &document.nest(2).group(), self.style.width)
    }

    fn variable(&mut self, hint: Hint, ty: Option<Term>) -> Variable {
        let family = ty.and_then(|ty| self.store.family(ty));
        let wish = self.notation.text(hint);
        self.binders = self.binders.wrapping_add(1);
        Variable {
            lease: self.naming.bound(self.notation, wish, family),
            number: self.binders,
            ty,
        }
    }

    fn bind(&mut self, hint: Hint, ty: Option<Term>) -> Word {
        let variable = self.variable(hint, ty);
        let word = variable.word();
        self.bound.push(variable);
        word
    }

    fn unbind_to(&mut self, binders: usize) {
        for variable in self.bound.drain(binders..).rev() {
            self.naming.release(variable.lease);
        }
    }

    fn hidden(&self, constant: Constant) -> usize {
        if self.style.implicit {
            0
        } else {
            self.notation.implicit(constant)
        }
    }
}
