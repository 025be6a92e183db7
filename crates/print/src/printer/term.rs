//! One term as a document. Printing follows types, to annotate λs and to η-expand.

use pretty::{Arena, DocAllocator};
use treize_syntax::Fixity;
use treize_unify::{Head, Hint, Telescope, Term, Terms, View, deeper, limits};

use super::Printer;
use crate::layout::{Document, Form, Place, Side};

impl Printer<'_> {
    /// A term that is too large is cut off at an even depth, so that no one part crowds out the rest.
    pub(super) fn within_budget<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        term: Term,
        classifier: Option<Term>,
    ) -> Document<'d> {
        let ascribed = self.ascribed.clone();
        let mut attempt = |levels| {
            (self.nodes_left, self.levels_left) = (self.style.nodes, levels);
            self.ascribed.clone_from(&ascribed);
            (
                self.document(arena, term, classifier, Place::WHOLE),
                self.nodes_left > 0 && limits::check().is_ok(),
            )
        };
        if let (whole, true) = attempt(usize::MAX) {
            return whole;
        }
        let levels = (2..).take_while(|&levels| attempt(levels).1).last();
        attempt(levels.unwrap_or(1)).0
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
        let function = classifier.and_then(|it| match self.store.expose(it).1 {
            View::Pi(hint, from, to) => Some((hint, from, to)),
            View::Arrow(from, to) => Some((Hint::default(), from, self.store.shift(to, 1))),
            _ => None,
        });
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

    fn binder<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        [open, close]: [&'static str; 2],
        (hint, ty): (Hint, Option<Term>),
        (body, classifier): (Term, Option<Term>),
        place: Place,
    ) -> Document<'d> {
        let inner = place.operand(Form::Binder, Side::Left);
        let annotation = ty.map(|ty| {
            arena
                .text(":")
                .append(self.document(arena, ty, None, inner))
        });
        let name = self.bind(hint, ty);
        let body = self.document(
            arena,
            body,
            classifier,
            place.operand(Form::Binder, Side::Right),
        );
        self.unbind_to(self.bound.len() - 1);
        let binder = arena.text(name).append(annotation).enclose(open, close);
        place.enclose(
            Form::Binder,
            binder.append(place.gap(Form::Binder, arena)).append(body),
        )
    }

    /// A head's name, and its type if that can be relied on.
    pub(super) fn head(&mut self, head: Head) -> (String, Option<Term>) {
        let mut unknown = |it| {
            self.naming
                .unknown(self.store, self.notation, it)
                .to_owned()
        };
        match head {
            Head::Meta(meta) => (unknown(meta.into()), None),
            Head::Free(free) => (
                unknown(free.into()),
                Some(self.store.type_of_unknown(free.into())),
            ),
            Head::Constant(literal) if literal.literal_index().is_some() => (
                self.store
                    .solver()
                    .map(|it| it.spell(literal))
                    .unwrap_or_default(),
                None,
            ),
            Head::Constant(constant) | Head::Defined(constant) => {
                let name = self.notation.name(constant);
                let name = match self.notation.is_shadowed(constant) {
                    true => format!("%{name}%"),
                    false => name.to_owned(),
                };
                (name, Some(self.store.entry(constant).classifier))
            }
            // The two sides of a clash may mention variables whose binders are not at hand.
            Head::Parameter(level) => match self.parameters.get(level.0 as usize - 1) {
                Some((lease, ty)) => (lease.name.clone(), *ty),
                None => (format!("x{}", level.0), None),
            },
            Head::Bound(index) => match self.bound.iter().rev().nth(index as usize) {
                Some((lease, ty)) => (
                    lease.name.clone(),
                    ty.map(|it| self.store.shift(it, index + 1)),
                ),
                None => (format!("y{}", index as usize - self.bound.len() + 1), None),
            },
        }
    }

    fn application<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        term: Term,
        head: Head,
        place: Place,
    ) -> Document<'d> {
        let (mut name, classifier) = self.head(head);
        if let Head::Meta(meta) = head
            && let Some(position) = self.ascribed.iter().position(|&it| it == meta.into())
        {
            let ty = self.store.type_of_unknown(self.ascribed.remove(position));
            let ty = self.document(arena, ty, None, Place::WHOLE);
            name = format!("({name} : {})", ty.pretty(usize::MAX >> 1));
        }
        let (hidden, fixity) = match head {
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
            _ => (arena.text(name), &arguments[..]),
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
        let parts = rest.iter().fold(function, |parts, &(argument, ty)| {
            parts.append(place.gap(form, arena)).append(self.document(
                arena,
                argument,
                ty,
                argument_place,
            ))
        });
        place.enclose(form, parts)
    }

    fn operation<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        name: String,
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
            Fixity::Prefix(_) => arena.text(name).append(" ").append(operand(0, Side::Right)),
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
