//! Programs as they are written. The simple system uses a part of the same trees.

use std::rc::Rc;

use treize_syntax::Span;

use crate::{deeper, sources};

/// Which pair of the report's type systems a program is written for.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum System {
    /// IS and FS.
    Simple,
    /// ID and FD.
    Dependent,
}

/// An occurrence of a name.
#[derive(Clone, Debug)]
pub struct Name {
    /// Its spelling.
    pub text: Rc<str>,
    /// Where it stands.
    pub span: Span,
}

impl Name {
    /// A name that is not from the source.
    pub fn new(text: impl Into<Rc<str>>) -> Name {
        Name {
            text: text.into(),
            span: Span::default(),
        }
    }
}

/// A function symbol of arithmetic.
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Function {
    Succ,
    Pred,
    F32,
    Add,
    Sub,
    Mult,
}

impl Function {
    /// Every function symbol.
    pub const ALL: [Function; 6] = [
        Self::Succ,
        Self::Pred,
        Self::F32,
        Self::Add,
        Self::Sub,
        Self::Mult,
    ];

    /// The one that a program writes as `spelling`.
    pub fn named(spelling: &str) -> Option<Function> {
        (Self::ALL.into_iter()).find(|function| function.spelling() == spelling)
    }

    /// How a program writes it.
    pub fn spelling(self) -> &'static str {
        match self {
            Self::F32 => "F32",
            _ => self.constant(),
        }
    }

    /// Its name in the signature.
    pub fn constant(self) -> &'static str {
        match self {
            Self::Succ => "succ",
            Self::Pred => "pred",
            Self::F32 => "f32",
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mult => "mult",
        }
    }

    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        match self {
            Self::Succ | Self::Pred | Self::F32 => 1,
            Self::Add | Self::Sub | Self::Mult => 2,
        }
    }
}

/// A term of arithmetic, as found in types.
#[derive(Clone, Debug)]
pub enum Individual {
    /// `succ` so many times over 0.
    Numeral(usize),
    /// `n`.
    Variable(Name),
    /// `add(i,j)`.
    Apply(Function, Vec<Individual>),
}

impl Drop for Individual {
    /// Each `inc` adds a level, so an answer can be as deep as its program is long.
    fn drop(&mut self) {
        if let Individual::Apply(_, arguments) = self {
            deeper(|| arguments.clear());
        }
    }
}

/// A type. `~(ψs)` is the procedure type with the one output `bot`.
#[derive(Clone, Debug)]
pub enum Type {
    /// `top`.
    Top,
    /// `bot`.
    Bottom,
    /// A propositional variable.
    Atom(Name),
    /// `nat(i)`, or the simple `nat`.
    Nat(Option<Individual>),
    /// `i = j`.
    Equal(Individual, Individual),
    /// `proc forall n ([ψs] out φ)`.
    Procedure {
        /// The `forall`s, outermost first.
        binders: Vec<Name>,
        /// The types of the arguments.
        inputs: Vec<Type>,
        /// The types of the results.
        output: Output,
    },
}

/// `exists n exists m [items]`.
#[derive(Clone, Debug)]
pub struct Exists<T> {
    /// Outermost first.
    pub binders: Vec<Name>,
    /// What stands in the brackets.
    pub items: Vec<T>,
    /// All of it.
    pub span: Span,
}

/// The types of a procedure's results.
pub type Output = Exists<Type>;

/// The types that some variables must end with.
pub type Postcondition = Exists<Declaration>;

/// `x:ψ`.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// `x`.
    pub name: Name,
    /// `ψ`.
    pub type_: Type,
    /// All of it.
    pub span: Span,
}

/// An expression.
#[derive(Clone, Debug)]
pub struct Expression {
    /// Its form.
    pub kind: ExpressionKind,
    /// All of it, with any parentheses around it.
    pub span: Span,
}

/// The forms of expression.
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    /// `x`.
    Variable(Name),
    /// `*`.
    Star,
    /// `42`.
    Numeral(usize),
    /// `i = j`, by an axiom.
    Axiom(Individual, Individual),
    /// `proc header`.
    Procedure(Box<Procedure>),
    /// `e{i}`.
    Instance(Box<Expression>, Individual),
    /// `e <: {n/φ}{i}`. The first binder of the output is `n`.
    Continuation(Box<Expression>, Output, Individual),
    /// `e :> {n/ψ}[e']`.
    Coerce(Box<Coercion<Expression, Type>>),
}

/// `subject :> {binder/pattern}[proof]`.
#[derive(Clone, Debug)]
pub struct Coercion<Subject, Pattern> {
    /// What is given another type.
    pub subject: Subject,
    /// Marks the places in the pattern that change.
    pub binder: Name,
    /// The subject's type, with holes.
    pub pattern: Pattern,
    /// Proves `new = old`.
    pub proof: Expression,
}

/// `forall n [inputs] out outputs { body }`.
#[derive(Clone, Debug)]
pub struct Procedure {
    /// The `forall`s, outermost first.
    pub binders: Vec<Name>,
    /// The parameters.
    pub inputs: Vec<Declaration>,
    /// The results.
    pub outputs: Postcondition,
    /// The body.
    pub body: Sequence,
}

/// A sequence. It is a list, so that length is not depth.
#[derive(Clone, Debug)]
pub struct Sequence {
    /// Each scopes over the rest, and the ending.
    pub statements: Vec<Statement>,
    /// `(s :> {n/θ}[e])`, if it ends so.
    pub coercion: Option<Box<Coercion<Sequence, Postcondition>>>,
    /// That coercion with its parentheses, or else the token that follows the sequence.
    pub end: Span,
}

/// A command without its `;`, or a prefix of a sequence.
#[derive(Clone, Debug)]
pub struct Statement {
    /// Its form.
    pub kind: StatementKind,
    /// All of it.
    pub span: Span,
}

/// The forms of statement.
#[derive(Clone, Debug)]
pub enum StatementKind {
    /// `cst x = e`.
    Constant(Name, Expression),
    /// `var x := e`. For `var x`, it is a `*` with the span of `x`.
    Variable(Name, Expression),
    /// `x := e`.
    Assign(Name, Expression),
    /// `inc(x)`.
    Increment(Name),
    /// `dec(x)`.
    Decrement(Name),
    /// `e(es; xs)`.
    Call(Expression, Vec<Expression>, Vec<Name>),
    /// `{ s } θ`, or with a label `k: { s } θ`.
    Block(Option<Name>, Sequence, Postcondition),
    /// `jump(e, es) θ`.
    Jump(Expression, Vec<Expression>, Postcondition),
    /// `for …`.
    For(Box<Loop>),
    /// `?n.`
    Unpack(Name),
    /// `[i in θ]`.
    Witness(Individual, Postcondition),
}

/// `for counter:nat(index) := 0 until bound { body } invariant`.
#[derive(Clone, Debug)]
pub struct Loop {
    /// The constant that counts.
    pub counter: Name,
    /// Its value, in the types of the body and the invariant. The simple system has none.
    pub index: Option<Name>,
    /// How many times the body runs.
    pub bound: Expression,
    /// The body.
    pub body: Sequence,
    /// It has no binders.
    pub invariant: Postcondition,
}

/// `cst name = value;` at the top of a file.
#[derive(Clone, Debug)]
pub struct Constant {
    /// It may hide an earlier constant.
    pub name: Name,
    /// Its definition.
    pub value: Expression,
    /// The identifiers in the value, bound there or not, each at its first occurrence.
    pub mentions: Vec<Name>,
}

impl Constant {
    /// Whether it is from an included file, and not the main file's own.
    pub fn is_included(&self) -> bool {
        sources::is_included(self.name.span)
    }
}

/// A place where an abbreviation was expanded.
#[derive(Clone, Debug)]
pub struct Use {
    /// Its name and arguments.
    pub span: Span,
    /// The name in its definition.
    pub definition: Name,
}

/// A file with all that it includes. Its spans are those of its [`Sources`](crate::Sources).
#[derive(Clone, Debug)]
pub struct Program {
    /// The syntax that it was read in.
    pub system: System,
    /// The included ones come first.
    pub constants: Vec<Constant>,
    /// The trees have no other trace of abbreviations.
    pub uses: Vec<Use>,
}
