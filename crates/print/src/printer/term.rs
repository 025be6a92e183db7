//! One term as a document. Printing follows types, to annotate λs and to η-expand.

use pretty::DocAllocator;
use treize_syntax::Fixity;
use treize_unify::{Head, Hint, Telescope, Term, Terms, View, deeper, limits};

use super::{Printer, Word};
use crate::layout::{Arena, Document, Form, Place, Side};
use crate::page::lay_out;
use crate::sink::{Sink, Tag, Tagged};

impl<S: Sink> Printer<'_, S> {
    /// A term that is too large is cut off at an even depth, so that no one part crowds out the rest.
    pub(super) fn within_budget<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        term: Term,
        classifier: Option<Term>,
        place: Place,
    ) -> Document<'d> {
        let ascribed = self.ascribed.clone();
        let mut attempt = |levels| {
            (self.nodes_left, self.levels_left) = (self.style.nodes, levels);
            self.ascribed.clone_from(&ascribed);
            let document = self.document(arena, term, classifier, place);
            let fits = self.nodes_left > 0 && limits::check().is_ok();
            (document, fits)
        };
        let (whole, fits) = attempt(usize::MAX);
        if fits {
            return whole;
        }
        let mut levels = 1;
        while let (_, true) = attempt(levels + 1) {
            levels += 1;
        }
        let (shortened, _) = attempt(levels);
        shortened
    }

    fn document<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        term: Term,
        classifier: Option<Term>,
        place: Place,
    ) -> Document<'d> {
        let term = self.store.simplify(term);
        let (term, view) = self.store.inspect(term);
        let is_leaf = matches!(view, View::Apply(_)) && self.store.arity(term) == 0;
        if limits::check().is_err() || self.nodes_left == 0 || self.levels_left == 0 && !is_leaf {
            return arena.text("…");
        }
        // A term that is small as a DAG may be astronomical as text.
        const BYTES_PER_NODE: usize = 400;
        limits::poll();
        let printed = self.style.nodes - self.nodes_left;
        if printed % (1 << 12) == (1 << 12) - 1 {
            self.store.fits(printed * BYTES_PER_NODE);
        }
        self.nodes_left -= 1;
        let levels = self.levels_left;
        self.levels_left = levels.saturating_sub(1);
        let document = self.node(arena, term, classifier, place);
        self.levels_left = levels;
        document
    }

    fn node<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        term: Term,
        classifier: Option<Term>,
        place: Place,
    ) -> Document<'d> {
        let function = classifier.and_then(|ty| match self.store.expose(ty).1 {
            View::Pi(hint, from, to) => Some((hint, from, to)),
            View::Arrow(from, to) => Some((Hint::default(), from, self.store.shift(to, 1))),
            _ => None,
        });
        if self.is_terse
            && let Some((short, head)) = self.eta_short(term)
        {
            return deeper(|| self.application(arena, short, head, place));
        }
        deeper(|| match (self.store.inspect(term), function) {
            ((_, View::Lambda(hint, body)), _) => {
                let (from, to) = function.map(|(_, from, to)| (from, to)).unzip();
                self.binder(arena, ["[", "]"], (hint, from), (body, to), place)
            }
            ((term, View::Apply(_)), Some((hint, from, to))) => {
                let body = self.store.eta_body(term);
                self.binder(
                    arena,
                    ["[", "]"],
                    (hint, Some(from)),
                    (body, Some(to)),
                    place,
                )
            }
            ((term, View::Apply(head)), None) => self.application(arena, term, head, place),
            ((_, View::Pi(_, from, to)), _) if self.is_terse && !self.store.mentions(to, 0) => {
                let to = self.store.renumber(to, |index| index - 1);
                let arrow = self.store.arrow(from, to);
                self.node(arena, arrow, None, place)
            }
            ((_, View::Pi(hint, from, to)), _) => {
                self.binder(arena, ["{", "}"], (hint, Some(from)), (to, None), place)
            }
            ((_, View::Arrow(from, to)), _) => {
                let from = self.document(arena, from, None, place.operand(Form::Arrow, Side::Left));
                let to = self.document(arena, to, None, place.operand(Form::Arrow, Side::Right));
                let parts = from
                    .append(place.gap(Form::Arrow, arena))
                    .append("-> ")
                    .append(to);
                place.enclose(Form::Arrow, parts)
            }
            ((_, View::Type), _) => arena.text("type"),
            ((_, View::Kind), _) => arena.text("kind"),
        })
    }

    /// `term` as an application and its head, if it is one or is the η-expansion of a head.
    fn eta_short(&mut self, term: Term) -> Option<(Term, Head)> {
        match self.store.inspect(term) {
            (term, View::Apply(head)) => Some((term, head)),
            (term, View::Lambda(..)) => match self.store.eta_head(term)? {
                Head::Meta(meta) => Some((meta.into(), Head::Meta(meta))),
                head @ (Head::Bound(_) | Head::Parameter(_)) => Some((self.store.atom(head), head)),
                _ => None,
            },
            _ => None,
        }
    }

    /// The name of the parameter of a block that heads `term`, and how many arguments pick it.
    fn block_parameter(&mut self, term: Term, head: Head) -> Option<(String, usize)> {
        let (true, Head::Constant(projection)) = (self.is_terse, head) else {
            return None;
        };
        let some = self.notation.implicit(projection);
        let instance = *self.store.arguments(term).get(some)?;
        let instance = self.store.resolve(instance);
        let name = self.naming.parameter(projection, instance)?;
        Some((name.to_owned(), some + 1))
    }

    fn binder<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        [open, close]: [&'static str; 2],
        (hint, ty): (Hint, Option<Term>),
        (body, classifier): (Term, Option<Term>),
        place: Place,
    ) -> Document<'d> {
        let inner = place.operand(Form::Binder, Side::Left);
        let is_bare = self.is_terse && open == "[";
        let annotation = ty.filter(|_| !is_bare).map(|ty| {
            arena
                .text(":")
                .append(self.document(arena, ty, None, inner))
        });
        let name = self.bind(hint, ty).document::<S>(arena);
        let body = self.document(
            arena,
            body,
            classifier,
            place.operand(Form::Binder, Side::Right),
        );
        self.unbind_to(self.bound.len() - 1);
        let binder = name.append(annotation).enclose(open, close);
        place.enclose(
            Form::Binder,
            binder.append(place.gap(Form::Binder, arena)).append(body),
        )
    }

    /// A head's name, and its type if that can be relied on.
    pub(super) fn head(&mut self, head: Head) -> (Word, Option<Term>) {
        // The two sides of a clash may mention variables whose binders are not at hand.
        let stray = |text| (Word { text, tag: None }, None);
        match head {
            Head::Meta(meta) => (self.unknown(meta.into()), None),
            Head::Free(free) => {
                let ty = self.store.type_of_unknown(free.into());
                (self.unknown(free.into()), Some(ty))
            }
            Head::Constant(literal) if literal.literal_index().is_some() => {
                let spelling = self.store.solver().map(|solver| solver.spell(literal));
                let (text, tag) = (spelling.unwrap_or_default(), Some(Tag::Constant(literal)));
                (Word { text, tag }, None)
            }
            Head::Constant(constant) | Head::Defined(constant) => {
                let name = self.notation.name(constant);
                let text = if self.notation.is_shadowed(constant) {
                    format!("%{name}%")
                } else {
                    name.to_owned()
                };
                let tag = Some(Tag::Constant(constant));
                (
                    Word { text, tag },
                    Some(self.store.entry(constant).classifier),
                )
            }
            Head::Parameter(level) => match self.parameters.get(level.0 as usize - 1) {
                Some(parameter) => (parameter.word(), parameter.ty),
                None => stray(format!("x{}", level.0)),
            },
            Head::Bound(index) => match self.bound.iter().rev().nth(index as usize) {
                Some(variable) => {
                    let ty = variable.ty.map(|ty| self.store.shift(ty, index + 1));
                    (variable.word(), ty)
                }
                None => stray(format!("y{}", index as usize - self.bound.len() + 1)),
            },
        }
    }

    fn unknown(&mut self, unknown: Term) -> Word {
        let name = self.naming.unknown(self.store, self.notation, unknown);
        Word {
            text: name.to_owned(),
            tag: Some(Tag::Unknown),
        }
    }

    /// `(name : ty)`, which no line breaks.
    fn ascription<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        name: Document<'d>,
        ty: Term,
    ) -> Document<'d> {
        let ty = self.document(arena, ty, None, Place::WHOLE);
        let line: Tagged = lay_out(self.store, &ty, usize::MAX >> 1);
        let pieces = line.pieces().map(|(piece, tag)| {
            let text = piece.to_owned();
            Word { text, tag }.document::<S>(arena)
        });
        name.append(" : ").append(arena.concat(pieces)).parens()
    }

    fn application<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        term: Term,
        head: Head,
        place: Place,
    ) -> Document<'d> {
        let (word, classifier) = self.head(head);
        // A hole that is written may mention whatever is in scope, so it takes no arguments.
        if self.is_terse && matches!(head, Head::Meta(_)) && word.text.starts_with('?') {
            return word.document::<S>(arena);
        }
        let mut name = word.document::<S>(arena);
        if let Head::Meta(meta) = head
            && let Some(position) = self
                .ascribed
                .iter()
                .position(|&unknown| unknown == meta.into())
        {
            let ty = self.store.type_of_unknown(self.ascribed.remove(position));
            name = self.ascription(arena, name, ty);
        }
        let (mut hidden, fixity) = match head {
            Head::Constant(constant) | Head::Defined(constant) => {
                let hidden = self.hidden(constant);
                let as_declared = hidden == self.notation.implicit(constant);
                (
                    hidden,
                    self.notation.fixity(constant).filter(|_| as_declared),
                )
            }
            _ => (0, None),
        };
        if let Some((parameter, picking)) = self.block_parameter(term, head) {
            (name, hidden) = (arena.text(parameter), picking);
        }
        let mut telescope = Telescope::new(classifier.unwrap_or(Term::TYPE));
        let mut arguments = Vec::new();
        for (index, argument) in Terms::from_slice(self.store.arguments(term))
            .into_iter()
            .enumerate()
        {
            if index >= hidden {
                arguments.push((argument, telescope.domain(self.store).map(|(_, ty)| ty)));
            }
            telescope.supply(self.store, argument);
        }
        let operands = match fixity {
            Some(Fixity::Infix(..)) => 2,
            _ => 1,
        };
        let function_place = place.operand(Form::Application, Side::Left);
        let (function, rest) = match (fixity, arguments.split_at_checked(operands)) {
            (Some(fixity), Some((operands, rest))) => {
                let place = if rest.is_empty() {
                    place
                } else {
                    function_place
                };
                (self.operation(arena, name, fixity, operands, place), rest)
            }
            _ => (name, &arguments[..]),
        };
        if rest.is_empty() {
            return function;
        }
        let form = if rest.len() == 1 {
            Form::Wrapper
        } else {
            Form::Application
        };
        let argument_place = place.operand(form, Side::Right);
        let mut parts = function;
        for &(argument, ty) in rest {
            let mut argument = self.document(arena, argument, ty, argument_place);
            if let Some(ty) = ty
                && self.ascribes_arguments
                && hidden > 0
            {
                self.ascribes_arguments = false;
                argument = self.ascription(arena, argument, ty);
                self.ascribes_arguments = true;
            }
            parts = parts.append(place.gap(form, arena)).append(argument);
        }
        place.enclose(form, parts)
    }

    fn operation<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        name: Document<'d>,
        fixity: Fixity,
        operands: &[(Term, Option<Term>)],
        place: Place,
    ) -> Document<'d> {
        let form = Form::Operator(fixity);
        let mut operand = |index: usize, side| {
            let (term, ty) = operands[index];
            self.document(arena, term, ty, place.operand(form, side))
        };
        let parts = match fixity {
            Fixity::Prefix(_) => name.append(" ").append(operand(0, Side::Right)),
            Fixity::Postfix(_) => operand(0, Side::Left).append(" ").append(name),
            Fixity::Infix(..) => {
                let left = operand(0, Side::Left).append(place.gap(form, arena));
                left.append(name)
                    .append(" ")
                    .append(operand(1, Side::Right))
            }
        };
        place.enclose(form, parts)
    }
}
