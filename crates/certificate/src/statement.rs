//! What theorems say.

use treize_kernel::Constant;

/// A position in [`Statements::blocks`].
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(pub usize);

/// A position in [`Statements::measures`].
#[derive(Copy, Clone, Debug, PartialEq, Eq, Hash)]
pub struct MeasureId(pub usize);

/// A position in [`Statements::theorems`].
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TheoremId(pub usize);

/// `some {X:A}… block {x:B}…`.
#[derive(Copy, Clone, Debug)]
pub struct Block {
    /// A family whose kind has these binders, so that the kernel has checked them.
    pub schema: Constant,
    /// How many of them come before `block`.
    pub some: usize,
}

/// A size of objects. It counts the families that one of these is subordinate to.
///
/// `|λx. M| = |M|`, and `|h M1 … Mn|` is `1 + |M1| + … + |Mn|` if its family counts, and else 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measure(pub Vec<Constant>);

/// The part that an argument of a family plays in a theorem.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Polarity {
    /// It is given.
    Input,
    /// It exists, or for [`Claim::Unique`] it is determined by the inputs.
    Output,
    /// Nothing is said of it. Only [`Claim::Unique`] has these.
    Ignored,
}

/// The two kinds of theorem.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    /// For all inputs there are outputs, and a derivation that relates them.
    Total,
    /// Any two derivations with the same inputs have the same outputs.
    Unique,
}

/// `|small| < |large|` or `|small| ≤ |large|`, of two arguments by position.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Bound {
    pub measure: MeasureId,
    pub small: usize,
    pub large: usize,
    pub is_strict: bool,
}

/// A claim about a family, in every context in its worlds.
///
/// A context is *in the worlds* if it has disjoint instances of the blocks, to which all its
/// variables belong whose families are subordinate to this one.
#[derive(Clone, Debug)]
pub struct Statement {
    /// What is claimed.
    pub claim: Claim,
    /// A declared family.
    pub family: Constant,
    /// One for each of its arguments.
    pub mode: Vec<Polarity>,
    /// The blocks.
    pub worlds: Vec<BlockId>,
    /// What else holds of the inputs and the outputs that exist.
    pub bounds: Vec<Bound>,
    /// Whether it has no proof.
    pub is_assumed: bool,
    /// Each call goes down in `(group, sizes of order…, rank)`, compared lexicographically.
    pub group: usize,
    /// Inputs by position. For [`Claim::Unique`], the position after the last is a derivation.
    pub order: Vec<(MeasureId, usize)>,
    /// See [`Statement::group`].
    pub rank: usize,
}

/// All that a certificate says, beside its signature.
#[derive(Clone, Debug, Default)]
#[allow(missing_docs)]
pub struct Statements {
    pub blocks: Vec<Block>,
    pub measures: Vec<Measure>,
    pub theorems: Vec<Statement>,
}
