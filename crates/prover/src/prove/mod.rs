//! The search for an inductive proof, after Schürmann and Pfenning (1998).
//!
//! A case has what is given and what is wanted. Three steps work on it: the machine
//! fills what is wanted from what is given; an appeal to a lemma or to the
//! induction hypothesis gives more; a split makes a case for each form of a variable.
//! `strategy` puts them in order, and `induction` chooses what is to get smaller.
//!
//! What is given is rigid, as free variables, and what is sought is metavariables. A step that
//! fails is undone. One that succeeds keeps its terms in the scratch, until the proof is written.

mod appeal;
mod auxiliary;
mod case;
mod clause;
mod copy;
mod fill;
mod hole;
mod induction;
mod prover;
mod smaller;
mod split;
mod strategy;
mod witness;
mod worlds;
mod write;

use treize_syntax::{Order, Polarity};
use treize_unify::Constant;

pub use self::hole::{Filling, Gap, fill};
use self::prover::Prover;
use crate::Workbench;

/// What is to be proved.
#[derive(Clone, Debug, Default)]
pub struct Conjecture {
    /// One family, or several mutual ones. Each has a mode. Their own rules are not looked at.
    pub families: Vec<Constant>,
    /// For each family its order, all of one form. Arguments count from 0, the implicit ones too,
    /// though none of those can be measured.
    /// If there is none, one is looked for.
    pub order: Option<Vec<Order<usize>>>,
    /// The names of the blocks that its contexts are made of.
    pub blocks: Vec<String>,
}

/// How far the search goes. It always ends.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct Effort {
    /// How many rules deep an output may be, above what is given.
    pub depth: u32,
    /// How often a variable, and then its parts, may be split into several cases.
    pub splits: u32,
    /// How many appeals to the induction hypothesis may be made between two splits.
    pub appeals: u32,
    /// Whether the outputs are looked for before the induction hypothesis is used, as well as after.
    pub fills_first: bool,
    /// The most goals that one try of one case may call.
    pub steps: u64,
}

impl Default for Effort {
    fn default() -> Effort {
        Effort {
            depth: 10,
            splits: 2,
            appeals: 10,
            fills_first: true,
            steps: 2_000_000,
        }
    }
}

/// A proof that nothing has checked yet.
#[derive(Clone, Debug)]
pub struct Draft {
    /// How many cases have holes. If there are any, the search has given up.
    pub open_cases: usize,
    /// Its lemmas, blocks, clauses, `%worlds` and `%total`, spelt with ever more types. The first
    /// reads best, but reconstruction may not find the implicit arguments that were meant.
    pub texts: Vec<String>,
}

/// Why a statement is none that a proof can be written for.
#[derive(Clone, Debug)]
pub struct Unsuitable(pub String);

/// Looks for a proof, with every total family as a lemma. After a halt it gives up at once.
pub fn prove(
    mut bench: Workbench,
    conjecture: &Conjecture,
    effort: &Effort,
) -> Result<Draft, Unsuitable> {
    for &family in &conjecture.families {
        require_plain_mode(&bench, family)?;
    }
    for (&family, order) in conjecture
        .families
        .iter()
        .zip(conjecture.order.iter().flatten())
    {
        let implicit = bench.signature.notation.implicit(family);
        if order
            .arguments()
            .into_iter()
            .any(|&position| position < implicit)
        {
            let reason = "a `%total` cannot measure an implicit argument; make it explicit";
            return Err(Unsuitable(reason.to_owned()));
        }
    }
    let blocks = worlds::blocks(&mut bench, &conjecture.blocks)?;
    if conjecture.families.is_empty() {
        return Err(Unsuitable("there is nothing to prove".to_owned()));
    }
    let mut prover = Prover::new(bench, &conjecture.families, &blocks, *effort);
    let induction = prover.best_induction(conjecture.order.clone());
    if induction.open_cases() == 0
        && let Some(hidden) = write::hidden_constant(&mut prover, &induction)
    {
        let name = prover.bench.signature.notation.name(hidden);
        return Err(Unsuitable(format!(
            "the proof cannot be written: it needs an earlier `{name}`, whose name has been declared again"
        )));
    }
    Ok(Draft {
        open_cases: induction.open_cases(),
        texts: write::texts(&mut prover, &induction),
    })
}

fn require_plain_mode(bench: &Workbench, family: Constant) -> Result<(), Unsuitable> {
    let name = bench.signature.notation.name(family);
    match bench.theory.mode(family) {
        None => Err(Unsuitable(format!("`{name}` needs a `%mode` first"))),
        Some(mode) if mode.contains(&Polarity::Any) => Err(Unsuitable(format!(
            "`{name}` states no theorem, since an argument has the mode `*`"
        ))),
        Some(_) => Ok(()),
    }
}
