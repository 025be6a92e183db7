//! Having the prover write a proof, and believing only what the checkers say of its text.

use treize_prover::{Conjecture, Effort, Unsuitable, prove};
use treize_unify::{Constant, limits};

use super::context::{Load, Loaded};
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::engine::Engine;
use crate::failure::Failure;

/// How the search for a proof has ended.
pub(crate) enum Ending {
    /// The text is in the signature.
    Accepted(Loaded),
    /// The text has a hole for each of so many cases.
    GaveUp(usize),
    /// The text seemed a proof, and a checker refuses it for this reason.
    Refused(String),
    /// The prover cannot begin, for this reason. There is no text.
    Unsuitable(String),
}

/// The blocks that stand for the `forallG` of some theorems.
pub(crate) struct Contexts {
    pub names: Vec<String>,
    /// Their declarations, a line each.
    pub text: String,
}

/// Declares a block for each schema that one of `families` has in its `forallG`.
pub(crate) fn declare_contexts(
    engine: &mut Engine,
    families: &[Constant],
    load: Load,
) -> Result<Contexts, Failure> {
    let state = &engine.state;
    let (mut names, mut text, mut seen) = (Vec::new(), String::new(), Vec::new());
    for schema in &state.contexts {
        if !families.contains(&schema.family) || seen.contains(&&schema.text) {
            continue;
        }
        let stem = format!("{}/block", state.signature.notation.name(schema.family));
        let (mut name, mut number) = (stem.clone(), 1);
        while state.theory.is_block(&name) || names.contains(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        text += &format!("%block {name} : {}.\n", schema.text);
        names.push(name);
        seen.push(&schema.text);
    }
    load(engine, &text).map_err(Failure::Relayed)?;
    Ok(Contexts { names, text })
}

/// Searches for a proof, and gives its text. Only one that is accepted changes the signature.
pub(crate) fn attempt(
    engine: &mut Engine,
    conjecture: &Conjecture,
    effort: &Effort,
    load: Load,
) -> Result<(String, Ending), Failure> {
    let outcome = prove(engine.state.workbench(), conjecture, effort);
    limits::check()?;
    let draft = match outcome {
        Ok(draft) => draft,
        Err(Unsuitable(reason)) => return Ok((String::new(), Ending::Unsuitable(reason))),
    };
    let plainest = draft.texts.first().cloned().unwrap_or_default();
    if draft.open_cases > 0 {
        return Ok((plainest, Ending::GaveUp(draft.open_cases)));
    }
    // The most explicit spelling leaves the least to chance, so its fault is the one to tell.
    let mut last = (plainest, Ending::Refused("it is empty".to_owned()));
    for text in draft.texts {
        let before = engine.snapshot();
        match accept(engine, &text, &conjecture.families, load)? {
            Ok(loaded) => return Ok((text, Ending::Accepted(loaded))),
            Err(reason) => last = (text, Ending::Refused(reason)),
        }
        engine.restore(&before);
    }
    Ok(last)
}

/// Loads and certifies `text`, which must prove `families`, or gives the reason to refuse it.
fn accept(
    engine: &mut Engine,
    text: &str,
    families: &[Constant],
    load: Load,
) -> Result<Result<Loaded, String>, Failure> {
    let before = engine.snapshot();
    let loaded = match load(engine, text) {
        Ok(loaded) => loaded,
        Err(error) if is_verdict(&error) => return Ok(Err(error.render(false))),
        Err(halt) => return Err(Failure::Relayed(halt)),
    };
    if loaded.is_unfinished {
        return Ok(Ok(loaded));
    }
    let is_proved = |&family: &Constant| {
        let theorems = engine.state.theorems_since(&before).iter();
        let mut claims = theorems.flat_map(|theorem| &theorem.directive.claims);
        claims.any(|claimed| claimed.is_total && claimed.family == family)
    };
    if !families.iter().all(is_proved) {
        return Ok(Err("it lacks a `%total`".to_owned()));
    }
    Ok(match engine.certify_since(&before)? {
        Some(reason) => Err(format!("it is not certified: {reason}")),
        None => Ok(loaded),
    })
}

fn is_verdict(error: &Diagnostic) -> bool {
    matches!(
        error.kind(),
        DiagnosticKind::Rejected | DiagnosticKind::Internal
    )
}
