//! Internal to treize: checks proofs of theorems about an LF signature.
//!
//! A proof is a total program: it splits variables into cases, calls lemmas, and returns a
//! derivation. Checking one takes no search. `docs/certificates.md` gives the logic, and why it is
//! sound. The modules are best read in the order below.
//!
//! One invariant runs through them. Fix a context Ψ in the theorem's worlds, and ground inputs. At
//! the point of the program that those inputs reach, there is an *assignment* θ that gives each
//! variable of the [`Case`] a ground object of its type in Ψ, and each instance one of Ψ's blocks,
//! such that the case's solutions and facts hold and its inputs become those inputs.
//!
//! The steps are public, so that whoever writes a proof can follow what the checker will see.
//! Only [`Checker::check`] vouches for anything.

mod budget;
mod statement;

mod families;
mod term;

mod canonical;
mod proof;

mod case;
mod typing;

mod unify;

mod size;
mod split;

mod call;
mod check;

mod read;

pub use budget::{Refusal, Result, STACK, descend, set_budget};
pub use call::Answer;
pub use canonical::Checker;
pub use case::{Case, Mark};
pub use check::{Checked, conclude};
pub use families::Theory;
pub use proof::{BlockUse, Call, Choice, Facts, Lemma, Program, Proof};
pub use read::{Certificate, FORMAT, Name, Notation, VERSION};
pub use size::{Fact, Object, Part, Sum};
pub use statement::{
    Block, BlockId, Bound, Claim, Measure, MeasureId, Polarity, Statement, Statements, TheoremId,
};
pub use term::{Head, Instance, Node, Telescope, Term, Variable};
pub use unify::Outcome;
