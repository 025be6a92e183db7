//! Declarations as written.

use crate::{Challenge, Claim, Expr, Fixity, Span, Tree};

/// An identifier and where it stands.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    /// Its spelling.
    pub text: &'a str,
    /// Its place.
    pub span: Span,
}

impl Name<'_> {
    /// Whether it starts with `A` to `Z` or `_`, and so may be a free variable.
    pub fn is_uppercase(&self) -> bool {
        matches!(self.text.as_bytes(), [b'A'..=b'Z' | b'_', ..])
    }
}

/// `c : A = M` or `c = M`.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Definition<'a> {
    /// The name defined, or `None` for `_`.
    pub name: Option<Name<'a>>,
    /// The type, if it is given.
    pub ty: Option<Expr>,
    /// What the name stands for.
    pub value: Expr,
}

/// `D : A` or `A`.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Goal<'a> {
    /// The variable that is to receive the proof.
    pub proof: Option<Name<'a>>,
    /// The type to inhabit.
    pub ty: Expr,
}

/// The directive that a definition stands under.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    /// None.
    Plain,
    /// `%abbrev`.
    Abbreviation,
    /// `%clause`.
    Clause,
}

/// What a declaration says. Its terms are in the [`Declaration::tree`] beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form<'a> {
    /// `c : A`, also after `%abbrev` or `%clause`.
    Constant {
        /// The constant.
        name: Name<'a>,
        /// Its type or kind.
        ty: Expr,
    },
    /// `c : A = M` or `c = M`.
    Definition(DefinitionKind, Definition<'a>),
    /// `%infix`, `%prefix` or `%postfix`.
    Fixity(Name<'a>, Fixity),
    /// `%name a X x`, where either preference may be a list in parentheses, even an empty one.
    NamePreference {
        /// The type family.
        family: Name<'a>,
        /// Names for its existential variables, all uppercase.
        existential: Vec<&'a str>,
        /// Names for its parameters.
        universal: Vec<&'a str>,
    },
    /// `%query expected limit goal`.
    Query {
        /// How many solutions there must be, or `None` for `*`.
        expected: Option<u64>,
        /// How many to look for, or `None` for `*`.
        limit: Option<u64>,
        /// What to solve.
        goal: Goal<'a>,
    },
    /// `%querytabled expected stages goal`.
    TabledQuery {
        /// How many answers to look for, or `None` for `*`.
        expected: Option<u64>,
        /// How many stages to run at most, or `None` for `*`.
        stages: Option<u64>,
        /// What to solve.
        goal: Goal<'a>,
    },
    /// `%tabled a`.
    Tabled(Name<'a>),
    /// `%keepTable a`.
    KeepTable(Name<'a>),
    /// `%solve c : A`, after any number of `%define`.
    Solve {
        /// The `%define`s, in order.
        definitions: Vec<Definition<'a>>,
        /// The name for the proof, or `None` for `_`.
        name: Option<Name<'a>>,
        /// What to solve.
        goal: Expr,
    },
    /// `%deterministic a b`.
    Deterministic(Vec<Name<'a>>),
    /// `%use domain`.
    Use(Name<'a>),
    /// `%mode`, `%total` and the like.
    Claim(Claim<'a>),
    /// `%prove` or `%establish`.
    Prove(Challenge<'a>),
    /// `%trustme`, and what follows it.
    Trusted(Box<Form<'a>>),
    /// A goal typed at a prompt. Only [`Parser::next_phrase`](crate::Parser::next_phrase) gives one.
    Goal(Goal<'a>),
}

/// Everything up to a period.
#[derive(Clone, Debug)]
pub struct Declaration<'a> {
    /// What it says.
    pub form: Form<'a>,
    /// The terms that `form` refers to.
    pub tree: Tree<'a>,
    /// From its first token to its period, inclusive.
    pub span: Span,
}
