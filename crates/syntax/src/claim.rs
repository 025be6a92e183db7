//! The directives of the metatheory, as written.

use crate::{Expr, Name, Span};

/// The mode of one argument.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// `+`: ground when the family is called.
    Input,
    /// `-`: ground when the call returns.
    Output,
    /// `-1`: an output that the inputs determine.
    Unique,
    /// `*`: anything.
    Any,
}

impl Polarity {
    /// How it is written.
    pub fn sign(self) -> &'static str {
        match self {
            Polarity::Input => "+",
            Polarity::Output => "-",
            Polarity::Unique => "-1",
            Polarity::Any => "*",
        }
    }
}

/// The modes of one family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ModePattern<'a> {
    /// `a +X -Y`, for the explicit arguments.
    Short(Name<'a>, Vec<(Polarity, Name<'a>)>),
    /// `+{X:A} -{Y:B} a X Y`, as the type `{X:A} {Y:B} a X Y` and the mode of each binder.
    Full(Expr, Vec<Polarity>),
}

/// `(a X _)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallPattern<'a> {
    /// The family.
    pub family: Name<'a>,
    /// Names for its explicit arguments.
    pub arguments: Vec<Option<Name<'a>>>,
    /// The whole.
    pub span: Span,
}

/// A measure built from arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order<A> {
    /// One argument, ordered by subterms.
    Argument(A),
    /// `{O1 … On}`.
    Lexicographic(Vec<Order<A>>),
    /// `[O1 … On]`.
    Simultaneous(Vec<Order<A>>),
}

impl<A> Order<A> {
    /// From left to right.
    pub fn arguments(&self) -> Vec<&A> {
        let (mut pending, mut arguments) = (vec![self], Vec::new());
        while let Some(order) = pending.pop() {
            match order {
                Order::Argument(argument) => arguments.push(argument),
                Order::Lexicographic(parts) | Order::Simultaneous(parts) => {
                    pending.extend(parts.iter().rev());
                }
            }
        }
        arguments
    }

    /// The same order on other arguments.
    pub fn try_map<B, E>(
        &self,
        change: &mut impl FnMut(&A) -> Result<B, E>,
    ) -> Result<Order<B>, E> {
        let mut all = |parts: &[Order<A>]| {
            parts
                .iter()
                .map(|it| it.try_map(change))
                .collect::<Result<_, E>>()
        };
        Ok(match self {
            Order::Argument(argument) => Order::Argument(change(argument)?),
            Order::Lexicographic(parts) => Order::Lexicographic(all(parts)?),
            Order::Simultaneous(parts) => Order::Simultaneous(all(parts)?),
        })
    }
}

/// `X` or `(X1 … Xn)`: an argument of each call pattern, and where that is written.
pub type Mutual<'a> = (Vec<Name<'a>>, Span);

/// How two measures compare.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<`.
    Less,
    /// `<=`.
    LessOrEqual,
    /// `=`.
    Equal,
}

/// `some {X:A} … block {x:B} …`.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct BlockSchema {
    /// How many binders come before `block`.
    pub some: usize,
    /// All the binders, as a kind.
    pub binders: Expr,
}

/// `%prove bound order calls`, or `%establish` likewise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Challenge<'a> {
    /// How deep a term of the proof may be.
    pub bound: u32,
    /// What the induction is on.
    pub order: Order<Mutual<'a>>,
    /// The theorems.
    pub calls: Vec<CallPattern<'a>>,
    /// Whether the proof stays in the signature, as that of a `%prove` does.
    pub is_kept: bool,
}

impl<'a> Challenge<'a> {
    /// The families that it names.
    pub fn names(&self) -> Vec<Name<'a>> {
        self.calls.iter().map(|call| call.family).collect()
    }
}

/// A directive that states or checks a property of families.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim<'a> {
    /// `%mode`.
    Mode(Vec<ModePattern<'a>>),
    /// `%unique`.
    Unique(Vec<ModePattern<'a>>),
    /// `%covers`.
    Covers(Vec<ModePattern<'a>>),
    /// `%block b : some … block …`.
    Block(Name<'a>, BlockSchema),
    /// `%block b = (b1 | b2)`.
    BlockUnion(Name<'a>, Vec<Name<'a>>),
    /// `%worlds (b1 | b2) (a _)`.
    Worlds(Vec<Name<'a>>, Vec<CallPattern<'a>>),
    /// `%terminates`.
    Terminates(Order<Mutual<'a>>, Vec<CallPattern<'a>>),
    /// `%total`.
    Total(Order<Mutual<'a>>, Vec<CallPattern<'a>>),
    /// `%reduces`.
    Reduces([Order<Mutual<'a>>; 2], Relation, Vec<CallPattern<'a>>),
    /// `%subord (a b)`: objects of `a` may occur in those of `b`.
    Subordinate(Vec<[Name<'a>; 2]>),
    /// `%freeze`.
    Freeze(Vec<Name<'a>>),
    /// `%thaw`.
    Thaw(Vec<Name<'a>>),
    /// `%assert`.
    Assert(Vec<CallPattern<'a>>),
    /// `%theorem`.
    Theorem {
        /// The family that it declares.
        name: Name<'a>,
        /// Those of `forallG`.
        contexts: Vec<BlockSchema>,
        /// All its quantifiers.
        kind: Expr,
        /// How many of them are `forall*`.
        implicit: usize,
        /// The mode of each.
        polarities: Vec<Polarity>,
    },
}

impl<'a> Claim<'a> {
    /// The word that it begins with.
    pub fn keyword(&self) -> &'static str {
        match self {
            Claim::Mode(_) => "%mode",
            Claim::Unique(_) => "%unique",
            Claim::Covers(_) => "%covers",
            Claim::Block(..) | Claim::BlockUnion(..) => "%block",
            Claim::Worlds(..) => "%worlds",
            Claim::Terminates(..) => "%terminates",
            Claim::Total(..) => "%total",
            Claim::Reduces(..) => "%reduces",
            Claim::Subordinate(_) => "%subord",
            Claim::Freeze(_) => "%freeze",
            Claim::Thaw(_) => "%thaw",
            Claim::Assert(_) => "%assert",
            Claim::Theorem { .. } => "%theorem",
        }
    }

    /// The families and blocks that it names outside its terms.
    pub fn names(&self) -> Vec<Name<'a>> {
        let families =
            |calls: &[CallPattern<'a>]| calls.iter().map(|it| it.family).collect::<Vec<_>>();
        match self {
            Claim::Mode(modes) | Claim::Unique(modes) | Claim::Covers(modes) => {
                let short = modes.iter().filter_map(|mode| match mode {
                    ModePattern::Short(family, _) => Some(*family),
                    ModePattern::Full(..) => None,
                });
                short.collect()
            }
            Claim::BlockUnion(_, names) | Claim::Freeze(names) | Claim::Thaw(names) => {
                names.clone()
            }
            Claim::Worlds(blocks, calls) => [families(calls), blocks.clone()].concat(),
            Claim::Terminates(_, calls)
            | Claim::Total(_, calls)
            | Claim::Reduces(.., calls)
            | Claim::Assert(calls) => families(calls),
            Claim::Subordinate(pairs) => pairs.concat(),
            Claim::Block(..) | Claim::Theorem { .. } => Vec::new(),
        }
    }
}
