//! Proofs, as data. Nothing here is trusted until it is checked.

use treize_kernel::Constant;

use crate::statement::{BlockId, TheoremId};
use crate::term::{Term, Variable};

/// The proof of one theorem.
#[derive(Clone, Debug)]
pub struct Proof {
    /// All that it calls, itself included if it recurs.
    pub lemmas: Vec<Lemma>,
    /// It starts with a variable for each input.
    pub body: Program,
}

/// A theorem that a proof calls, and why a context of the caller is one of its own.
#[derive(Clone, Debug)]
pub struct Lemma {
    /// The theorem.
    pub theorem: TheoremId,
    /// For each block of the caller that it lacks, in order, how that divides into its blocks. The
    /// context of these is the binders of the caller's block.
    pub divisions: Vec<Vec<BlockUse>>,
}

/// Some variables of a context make an instance of a block.
#[derive(Clone, Debug)]
pub struct BlockUse {
    /// The block.
    pub block: BlockId,
    /// The values of its `some` variables, in the whole context.
    pub some: Vec<Term>,
    /// For each of its declarations, a position in the context, from the outermost.
    pub declarations: Vec<usize>,
}

/// What to do with the variables at hand.
#[derive(Clone, Debug)]
pub enum Program {
    /// `case X of …`, with a branch for each head that does not clash.
    Split(Variable, Vec<(Choice, Program)>),
    /// `let outputs = lemma inputs in …`. Nothing follows a uniqueness whose equations clash.
    Call(Call, Option<Box<Program>>),
    /// The derivation, and why each bound holds. A proof of uniqueness has neither.
    Return(Option<Term>, Vec<Facts>),
}

/// The head of a canonical object.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    /// The variable of one of its own λs, from the outermost.
    Local(usize),
    /// A variable of Ψ: this declaration in some instance of this block.
    Parameter(BlockId, usize),
    /// A constant.
    Constant(Constant),
}

/// A use of a lemma, in an extension of Ψ.
#[derive(Clone, Debug)]
pub struct Call {
    /// A position among the proof's lemmas.
    pub lemma: usize,
    /// The types that extend Ψ, each under those before it. The rest of the call is under all.
    pub assumptions: Vec<Term>,
    /// How those divide into the lemma's blocks.
    pub blocks: Vec<BlockUse>,
    /// The inputs, or for a uniqueness the two derivations.
    pub arguments: Vec<Term>,
    /// Within a group, why the sizes of the order do not grow, up to one that shrinks.
    pub descent: Vec<Facts>,
}

/// The bounds of earlier calls that an inequality follows from, numbered as they came.
pub type Facts = Vec<usize>;
