//! Having a proof written, for a front end to show.

use treize_prover::Conjecture;
use treize_syntax::{Order, Problem, Source, Span};
use treize_unify::Constant;

use crate::diagnostic::Diagnostic;
use crate::directives::{Ending, attempt, declare_contexts};
use crate::engine::Engine;
use crate::failure::Failure;
use crate::load::load_written;
use crate::state::State;

/// What is to be proved.
#[derive(Clone, Debug, Default)]
pub struct Wish {
    /// Families with modes. Several are proved by mutual induction.
    pub families: Vec<String>,
    /// The input of each to do induction on: its name in the `%mode`, or its position from 1. With
    /// none, the prover chooses.
    pub on: Vec<String>,
    /// The blocks of their worlds. With none, those of their `forallG` count.
    pub blocks: Vec<String>,
}

/// What came of a search for a proof.
#[derive(Clone, Debug)]
pub struct Attempt {
    /// Clauses and directives, to stand where the search was made. It ends in no line break.
    pub text: String,
    /// What they are worth.
    pub worth: Worth,
}

/// What the text of an [`Attempt`] is worth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Worth {
    /// The checkers and the checker of certificates have accepted it.
    Proved,
    /// The search gave up on so many cases, which have holes.
    GaveUp(usize),
    /// The search took it for a proof, but it is refused for this reason.
    Refused(String),
}

impl Engine {
    /// Searches for a proof from the theorems so far. The signature stays as it is.
    pub fn prove(&mut self, wish: &Wish) -> Result<Attempt, Diagnostic> {
        let before = self.snapshot();
        let outcome = self.ask(&Source::new("", ""), Span::default(), |engine| {
            grant(engine, wish)
        });
        self.restore(&before);
        outcome.map_err(Diagnostic::unplaced)
    }
}

fn grant(engine: &mut Engine, wish: &Wish) -> Result<Attempt, Failure> {
    let state = &engine.state;
    let families = wish.families.iter().map(|name| provable(state, name));
    let families = families.collect::<Result<Vec<_>, _>>()?;
    let order = induction(&mut engine.state, &families, &wish.on)?;
    let (mut blocks, mut text) = (Vec::new(), String::new());
    for block in &wish.blocks {
        if !engine.state.theory.is_block(block) {
            return Err(complaint(format!("`{block}` is not a block")).into());
        }
        if !blocks.contains(block) {
            blocks.push(block.clone());
        }
    }
    if blocks.is_empty() {
        let contexts = declare_contexts(engine, &families, load_written)?;
        (blocks, text) = (contexts.names, contexts.text);
    }
    let conjecture = Conjecture {
        families,
        order,
        blocks,
    };
    let effort = engine.options.effort;
    let (proof, ending) = attempt(engine, &conjecture, &effort, load_written)?;
    let worth = match ending {
        Ending::Accepted(loaded) if loaded.is_unfinished => {
            Worth::Refused("it rests on a hole".to_owned())
        }
        Ending::Accepted(_) => Worth::Proved,
        Ending::GaveUp(open_cases) => Worth::GaveUp(open_cases),
        Ending::Refused(reason) => Worth::Refused(reason),
        Ending::Unsuitable(reason) => return Err(complaint(reason).into()),
    };
    text += proof.trim_end();
    Ok(Attempt { text, worth })
}

/// The family `name`, if it can be given a proof.
fn provable(state: &State, name: &str) -> Result<Constant, Problem> {
    let (family, notation) = (state.family_named(name)?, &state.signature.notation);
    if state.theory.mode(family).is_none() {
        return Err(complaint(format!("`{name}` needs a `%mode` first"))
            .note("a `%mode` marks each argument as an input, `+`, or an output, `-`"));
    }
    if let Some(incomplete) = state.incomplete_below(family) {
        let lower = notation.name(incomplete);
        return Err(complaint(format!(
            "`{name}` is about `{lower}`, of which a rule has an error"
        )));
    }
    (state.theory.require_open(notation, family))
        .map_err(|fault| fault.problem(Span::default()))?;
    Ok(family)
}

/// The order that has an argument of each family, if those are given.
fn induction(
    state: &mut State,
    families: &[Constant],
    on: &[String],
) -> Result<Option<Vec<Order<usize>>>, Problem> {
    if on.is_empty() {
        return Ok(None);
    }
    if on.len() != families.len() {
        let names = families
            .iter()
            .map(|&family| state.signature.notation.name(family));
        let names = Vec::from_iter(names).join("`, `");
        return Err(complaint(format!(
            "the induction needs one argument of each of `{names}`"
        )));
    }
    let order = |(&family, argument): (&Constant, &String)| {
        let (store, notation) = (&mut state.signature.store, &state.signature.notation);
        let position = state.theory.input(store, notation, family, argument);
        position
            .map(Order::Argument)
            .map_err(|fault| fault.problem(Span::default()))
    };
    families
        .iter()
        .zip(on)
        .map(order)
        .collect::<Result<_, _>>()
        .map(Some)
}

fn complaint(message: String) -> Problem {
    Problem::new(Span::default(), message)
}
