//! Making terms and looking at them.

use smallvec::SmallVec;

use crate::heap::{
    CELL_SCOPE, CELL_TYPE, CHILDREN, COUNT_SHIFT, Header, SHAPE, Summary, set_referent, tag,
};
use crate::{Constant, Hint, Level, Record, Scope, Store};

/// A handle to an object, a family or a kind in a [`Store`].
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub(crate) u32);

impl Term {
    /// Stands where there is no term yet, or none is needed.
    pub const NONE: Term = Term(0);
    /// `type`.
    pub const TYPE: Term = Term(CHILDREN);
    /// The classifier of kinds, which no source text can name.
    pub const KIND: Term = Term(2 * CHILDREN);
}

/// A few terms.
pub type Terms = SmallVec<[Term; 8]>;

/// Indices and levels below this have a ready-made term, right after [`Term::KIND`].
pub(crate) const SHARED_VARIABLES: u32 = 1024;

/// A metavariable.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Meta(pub(crate) u32);

impl From<Meta> for Term {
    fn from(meta: Meta) -> Term {
        Term(meta.0)
    }
}

/// A free variable.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Free(u32);

impl From<Free> for Term {
    fn from(free: Free) -> Term {
        Term(free.0)
    }
}

/// What an application applies.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A declared constant.
    Constant(Constant),
    /// A defined constant. Its definition is strict, so it is injective.
    Defined(Constant),
    /// A de Bruijn index.
    Bound(u32),
    /// A parameter.
    Parameter(Level),
    /// A free variable.
    Free(Free),
    /// An unsolved metavariable.
    Meta(Meta),
}

impl Head {
    #[inline]
    pub(crate) fn header(self) -> Header {
        match self {
            Head::Constant(constant) => Header::new(tag::CONSTANT, constant.0),
            Head::Defined(constant) => Header::new(tag::DEFINED, constant.0),
            Head::Bound(index) => Header::new(tag::BOUND, index),
            Head::Parameter(level) => Header::new(tag::PARAMETER, level.0),
            Head::Free(free) => Header::new(tag::FREE, free.0),
            Head::Meta(meta) => Header::new(tag::FLEX, meta.0),
        }
    }
}

/// A term's rigid head, in one word. Terms with different keys cannot be unified.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key(pub u32);

impl Key {
    /// The key of a term whose head is not known.
    pub const ANY: Key = Key(0);

    /// The key of every application of a declared constant.
    #[inline]
    pub fn of(constant: Constant) -> Key {
        Key(Head::Constant(constant).header().0)
    }

    /// The constant, given the key of one.
    #[inline]
    pub fn head(self) -> Head {
        Head::Constant(Constant(Header(self.0).payload()))
    }

    /// Whether terms with these keys might unify.
    #[inline]
    pub fn admits(self, other: Key) -> bool {
        self == other || self == Key::ANY || other == Key::ANY
    }
}

/// One level of a resolved term.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum View {
    /// A head with its [arguments](Store::arguments), of which there may be none.
    Apply(Head),
    /// `[x] M`.
    Lambda(Hint, Term),
    /// `{x:A} B`.
    Pi(Hint, Term, Term),
    /// `A -> B`, which binds no variable.
    Arrow(Term, Term),
    /// `type`.
    Type,
    /// See [`Term::KIND`].
    Kind,
}

impl Store {
    /// The top level of `term`, which must be [resolved](Store::resolve).
    #[inline(always)]
    pub fn view(&self, term: Term) -> View {
        let header = self.header(term);
        let child = |index| self.argument(term, index);
        match header.tag() {
            tag::CONSTANT => View::Apply(Head::Constant(Constant(header.payload()))),
            tag::DEFINED => View::Apply(Head::Defined(Constant(header.payload()))),
            tag::BOUND => View::Apply(Head::Bound(header.payload())),
            tag::PARAMETER => View::Apply(Head::Parameter(Level(header.payload()))),
            tag::FREE => View::Apply(Head::Free(Free(self.referent(term).0))),
            tag::FLEX => View::Apply(Head::Meta(Meta(self.referent(term).0))),
            tag::LAMBDA => View::Lambda(Hint(header.payload()), child(0)),
            tag::PI => View::Pi(Hint(header.payload()), child(0), child(1)),
            tag::ARROW => View::Arrow(child(0), child(1)),
            tag::TYPE => View::Type,
            tag::KIND => View::Kind,
            _ => unreachable!("only resolved terms are viewed"),
        }
    }

    /// Resolves `term` and views the result.
    #[inline]
    pub fn inspect(&mut self, term: Term) -> (Term, View) {
        let term = self.resolve(term);
        (term, self.view(term))
    }

    /// The number of arguments of a resolved application.
    #[inline]
    pub fn arity(&self, term: Term) -> usize {
        (self.word(term.0 + SHAPE) >> COUNT_SHIFT) as usize
    }

    /// The arguments of a resolved application.
    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        &self.words[(term.0 + CHILDREN) as usize..][..self.arity(term)]
    }

    /// One argument of a resolved application.
    #[inline]
    pub fn argument(&self, term: Term, index: usize) -> Term {
        self.words[(term.0 + CHILDREN) as usize + index]
    }

    /// Whether `term` surely holds no unsolved metavariable.
    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        !self.summary(term).open
    }

    /// Whether `term` surely has no loose index.
    #[inline]
    pub fn is_closed(&self, term: Term) -> bool {
        self.summary(term).is_closed_under(0)
    }

    /// Whether `term` surely has no index that reaches past so many binders.
    #[inline]
    pub fn is_closed_under(&self, term: Term, binders: u32) -> bool {
        self.summary(term).is_closed_under(binders)
    }

    /// `head M1 … Mn`, asking `argument` for each `Mi` in turn.
    #[inline]
    pub fn build(
        &mut self,
        head: Head,
        arity: usize,
        argument: impl FnMut(&mut Store, usize) -> Term,
    ) -> Term {
        let shared = |number: u32, offset: u32| Term((3 + 2 * number + offset) * CHILDREN);
        let summary = match head {
            Head::Meta(Meta(cell)) | Head::Free(Free(cell)) if arity == 0 => return Term(cell),
            Head::Bound(index) if arity == 0 && index < SHARED_VARIABLES => {
                return shared(index, 0);
            }
            Head::Parameter(Level(level)) if arity == 0 && level < SHARED_VARIABLES => {
                return shared(level, 1);
            }
            Head::Constant(_) | Head::Defined(_) | Head::Free(_) => Summary::default(),
            Head::Bound(index) => Summary::new(false, index + 1, 0),
            Head::Parameter(level) => Summary::new(false, 0, level.0),
            Head::Meta(meta) => self.summary(meta.into()),
        };
        let term = self.node(head.header(), summary, arity, argument);
        if let Head::Meta(Meta(cell)) | Head::Free(Free(cell)) = head {
            set_referent(&mut self.words[term.0 as usize..], Term(cell));
        }
        term
    }

    /// Whether `term` surely lives in `scope`.
    #[inline]
    pub fn is_within(&self, term: Term, scope: Scope) -> bool {
        self.summary(term).is_within(self.depth(scope).0)
    }

    /// `head arguments`.
    #[inline]
    pub fn application(&mut self, head: Head, arguments: &[Term]) -> Term {
        self.build(head, arguments.len(), |_, index| arguments[index])
    }

    /// `head`, with no arguments.
    #[inline]
    pub fn atom(&mut self, head: Head) -> Term {
        self.application(head, &[])
    }

    /// `[x] body`.
    pub fn lambda(&mut self, hint: Hint, body: Term) -> Term {
        let summary = self.summary(body).bind();
        self.fixed(Header::new(tag::LAMBDA, hint.0), summary, &[body])
    }

    /// `{x:from} to`.
    pub fn pi(&mut self, hint: Hint, from: Term, to: Term) -> Term {
        let summary = self.summary(from).join(self.summary(to).bind());
        self.fixed(Header::new(tag::PI, hint.0), summary, &[from, to])
    }

    /// `from -> to`.
    pub fn arrow(&mut self, from: Term, to: Term) -> Term {
        let summary = self.summary(from).join(self.summary(to));
        self.fixed(Header::new(tag::ARROW, 0), summary, &[from, to])
    }

    /// A new metavariable, with `scope ⊢ ty : type`.
    #[inline]
    pub fn meta(&mut self, scope: Scope, ty: Term) -> Term {
        let summary = Summary::new(true, 0, self.depth(scope).0);
        self.cell(tag::FLEX, summary, scope.0.into(), ty)
    }

    /// A new free variable, with `⊢ ty : type`.
    pub fn free(&mut self, ty: Term) -> Term {
        self.has_free = true;
        self.cell(tag::FREE, Summary::default(), Term::NONE, ty)
    }

    /// The type of a metavariable or a free variable, given as a term with no arguments.
    pub fn type_of_unknown(&self, unknown: Term) -> Term {
        Term(self.word(unknown.0 + CELL_TYPE))
    }

    /// The metavariable that the resolved `term` is, with no arguments.
    #[inline]
    pub fn as_meta(&self, term: Term) -> Option<Meta> {
        self.is_unsolved_cell(term).then_some(Meta(term.0))
    }

    /// The scope that a metavariable was born in.
    #[inline]
    pub fn scope_of(&self, meta: Meta) -> Scope {
        Scope(Record::from(Term(self.word(meta.0 + CELL_SCOPE))))
    }

    /// The key of a resolved term.
    #[inline]
    pub fn key(&self, term: Term) -> Key {
        let header = self.header(term);
        match header.tag() {
            tag::CONSTANT | tag::PARAMETER => Key(header.0),
            tag::DEFINED => self.constants[header.payload() as usize].key,
            _ => Key::ANY,
        }
    }
}
