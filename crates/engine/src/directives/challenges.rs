//! `%prove` and `%establish`.

use treize_prover::{Conjecture, Effort};
use treize_syntax::{Challenge, Problem};
use treize_unify::Constant;

use super::context::Context;
use super::drafts::{Ending, attempt, declare_contexts};
use crate::failure::Failure;

pub(super) fn prove(context: &mut Context, challenge: &Challenge) -> Result<(), Failure> {
    let (state, span) = (&context.engine.state, context.declaration.span);
    let mut inductions = state.theory.inductions(&state.signature, challenge)?;
    inductions.retain(|&(family, _)| !state.is_total(family));
    let (families, orders): (Vec<_>, Vec<_>) = inductions.into_iter().unzip();
    let Some(&first) = families.first() else {
        context.echo_as_written();
        return Ok(());
    };
    for &family in &families {
        (state.theory.require_open(&state.signature.notation, family))
            .map_err(|fault| fault.problem_in(context.source, span))?;
    }

    let before = context.engine.snapshot();
    let contexts = declare_contexts(context.engine, &families, context.load)?;
    let conjecture = Conjecture {
        families,
        order: Some(orders),
        blocks: contexts.names,
    };
    let effort = Effort {
        depth: challenge.bound,
        ..context.engine.options.effort
    };
    let (text, ending) = attempt(context.engine, &conjecture, &effort, context.load)?;
    let text = contexts.text + text.trim_end();
    let loaded = match ending {
        Ending::Accepted(loaded) => loaded,
        Ending::Unsuitable(reason) => return Err(context.problem(reason).into()),
        Ending::GaveUp(_) => return Err(gave_up(context, first, &text).into()),
        Ending::Refused(reason) => {
            let problem = context.problem("the search found a proof that the checkers refuse");
            return Err(problem.note(reason).note(format!("it is:\n{text}")).into());
        }
    };

    context.findings.is_unfinished = loaded.is_unfinished;
    context.echo_as_written();
    if context.engine.options.echo {
        context.findings.echo.push(text);
    }
    if !challenge.is_kept {
        context.engine.restore(&before);
        return Ok(());
    }
    let state = &mut context.engine.state;
    state.attribute(&before, first, context.source, span);
    context.findings.constants = loaded.constants;
    // The last `%total` becomes this directive's own, which its step records.
    if !loaded.is_unfinished
        && let Some(theorem) = state.theorems.pop()
    {
        context.findings.claims = theorem.directive.claims;
    }
    Ok(())
}

fn gave_up(context: &Context, family: Constant, text: &str) -> Problem {
    let name = context.engine.state.signature.notation.name(family);
    (context.problem(format!("found no proof of `{name}`")))
        .note(format!("the search got this far:\n{text}"))
        .note("it may be false, or need a lemma, another order or a greater bound")
}
