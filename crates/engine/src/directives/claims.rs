//! Stating the directives of the metatheory, and taking things on trust.

use treize_elab::Phrase;
use treize_meta::Obligation;
use treize_print::{Naming, Style};
use treize_syntax::{BlockSchema, CallPattern, Claim, Form, Name, Problem};

use super::context::{CarryOut, Context};
use super::drafts::declare_contexts;
use crate::failure::Failure;
use crate::state::{Block, ContextSchema};

/// Records `claim` as true. Its obligations are left in the findings, for the step to see to.
pub(super) fn claim(context: &mut Context, claim: &Claim) -> Result<(), Failure> {
    match claim {
        Claim::Thaw(_) => take_on_trust(context, "%thaw")?,
        Claim::Assert(_) => take_on_trust(context, "%assert")?,
        _ => {}
    }
    context.findings.obligations = state(context, claim)?;
    Ok(())
}

/// `%assert`: a family with a mode is total on trust. One with none says nothing to trust.
fn assert(context: &mut Context, call: &CallPattern) -> Result<(), Failure> {
    let state = &context.engine.state;
    let family = state.signature.declared_family(call.family)?;
    if state.theory.mode(family).is_none() || state.is_total(family) {
        return Ok(());
    }
    let blocks = declare_contexts(context.engine, &[family], context.load)?.names;
    let state = &mut context.engine.state;
    let unchecked = state.theory.assert(family, &blocks);
    state.program.make_total([family]);
    (context.findings.claims).extend(state.theory.claimed(&unchecked));
    Ok(())
}

/// `%trustme`: a claim is recorded unchecked. Anything that is refused is passed over, as in
/// Twelf, unless it is about a family that does not exist.
pub(super) fn trust(
    context: &mut Context,
    form: &Form,
    carry_out: CarryOut,
) -> Result<(), Failure> {
    take_on_trust(context, "%trustme")?;
    let before = context.engine.snapshot();
    let outcome = if let Form::Claim(claim) = form {
        for name in claim.names() {
            if !context.engine.state.theory.is_block(name.text) {
                context.engine.state.signature.constant(name)?;
            }
        }
        state(context, claim).map(|obligations| {
            for unchecked in &obligations {
                context.engine.state.theory.trust(unchecked);
            }
        })
    } else {
        carry_out(context, form)
    };
    if let Err(Failure::Refused(_) | Failure::Placed(_)) = outcome {
        context.engine.restore(&before);
        context.findings.constants.clear();
        context.findings.echo.clear();
        return Ok(());
    }
    outcome
}

fn take_on_trust(context: &mut Context, directive: &str) -> Result<(), Problem> {
    let options = &context.engine.options;
    if !options.allow_unsafe {
        let problem = context.problem(format!("`{directive}` is unsafe"));
        return Err(problem.note(format!("allow it with {}", options.names.allow_unsafe)));
    }
    context.findings.is_trusted = true;
    Ok(())
}

fn state(context: &mut Context, claim: &Claim) -> Result<Vec<Obligation>, Failure> {
    let (state, declaration) = (&mut context.engine.state, context.declaration);
    let signature = &mut state.signature;
    let obligations = (state.theory).state(
        signature,
        &declaration.tree,
        claim,
        context.source,
        declaration.span,
    )?;
    if let Claim::Theorem { name, implicit, .. } = *claim {
        (state.program).add_family(signature.constant(name)?, implicit);
    }
    let totalities = obligations.iter().filter(|claimed| claimed.is_totality());
    (state.program).make_total(totalities.map(|totality| totality.family));
    let claims = obligations
        .iter()
        .filter_map(|owed| state.theory.claimed(owed));
    context.findings.claims = claims.collect();
    match claim {
        Claim::Assert(calls) => calls.iter().try_for_each(|call| assert(context, call))?,
        Claim::Theorem { name, contexts, .. } => record_contexts(context, *name, contexts)?,
        _ => record_block(context, claim)?,
    }
    Ok(obligations)
}

/// Keeps a `%block` as reconstructed, for listings of the signature.
fn record_block(context: &mut Context, claim: &Claim) -> Result<(), Problem> {
    let (name, body) = match claim {
        Claim::Block(name, schema) => (name.text, format!(": {}", written(context, *schema)?)),
        Claim::BlockUnion(name, parts) => {
            let parts = Vec::from_iter(parts.iter().map(|part| part.text));
            (name.text, format!("= ({})", parts.join(" | ")))
        }
        _ => return Ok(()),
    };
    let state = &mut context.engine.state;
    state.blocks.push(Block {
        name: name.to_owned(),
        declaration: format!("%block {name} {body}."),
        position: state.signature.origins().len(),
    });
    Ok(())
}

/// Keeps the `forallG` of the theorem `name`, for whatever comes to prove it.
fn record_contexts(
    context: &mut Context,
    name: Name,
    schemas: &[BlockSchema],
) -> Result<(), Problem> {
    let family = context.engine.state.signature.constant(name)?;
    for &schema in schemas {
        let text = written(context, schema)?;
        (context.engine.state.contexts).push(ContextSchema { family, text });
    }
    Ok(())
}

/// `some … block …`, as reconstructed.
fn written(context: &mut Context, schema: BlockSchema) -> Result<String, Problem> {
    let source = context.reconstruct(Phrase::Classifier(schema.binders))?;
    let mut printer = (context.engine.state).printer(Naming::default(), Style::ONE_LINE);
    Ok(printer.block(source.terms[0].term, schema.some))
}
