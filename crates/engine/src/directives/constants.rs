//! Declarations and definitions.

use treize_elab::Phrase;
use treize_signature::{Folding, Origin};
use treize_syntax::{Definition, DefinitionKind, Expr, Name};
use treize_unify::Constant;

use super::blame::blame;
use super::context::Context;
use crate::failure::Failure;

/// Whether search tries a new object.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(super) enum Use {
    AsRule,
    ByName,
}

pub(super) fn declare(context: &mut Context, name: Name, ty: Expr) -> Result<(), Failure> {
    let source = context.reconstruct(Phrase::Classifier(ty))?;
    let (signature, span) = (
        &mut context.engine.state.signature,
        context.declaration.span,
    );
    let constant = source.declare(signature, name.text, source.terms[0].term, span)?;
    publish(context, &[constant], Use::AsRule)
}

pub(super) fn define(
    context: &mut Context,
    kind: DefinitionKind,
    definition: Definition,
) -> Result<(), Failure> {
    let source = context.reconstruct(Phrase::Value(definition.value, definition.ty))?;
    let (folding, usage) = match kind {
        DefinitionKind::Plain => (Folding::Folded, Use::ByName),
        DefinitionKind::Abbreviation => (Folding::Expanded, Use::ByName),
        DefinitionKind::Clause => (Folding::Folded, Use::AsRule),
    };
    let (signature, span) = (
        &mut context.engine.state.signature,
        context.declaration.span,
    );
    let name = definition.name.map(|name| name.text);
    let constant = source.define(signature, name, folding, source.terms[0], span)?;
    publish(context, constant.as_slice(), usage)
}

/// Tells the store, the program and the theory of constants that the kernel has admitted.
pub(super) fn publish(
    context: &mut Context,
    constants: &[Constant],
    usage: Use,
) -> Result<(), Failure> {
    let (state, options) = (&mut context.engine.state, &context.engine.options);
    state.signature.publish();
    for &constant in constants {
        let is_object = state.signature.is_object(constant);
        let is_rule = is_object && usage == Use::AsRule;
        if is_rule {
            state.program.add_rule(constant);
        } else if !is_object {
            let implicit = state.signature.notation.implicit(constant);
            state.program.add_family(constant, implicit);
        }
        state.signature.record(Origin {
            constant,
            source: context.source.clone(),
            span: context.declaration.span,
        });
        let (signature, theory) = (&mut state.signature, &mut state.theory);
        let admitted = match theory.admit(signature, constant, is_rule) {
            Ok(Some(owed)) if signature.defers_checks() || options.skims => {
                context.findings.obligations.push(owed);
                Ok(())
            }
            Ok(Some(owed)) => theory.check(&mut signature.store, &signature.notation, &owed),
            outcome => outcome.map(drop),
        };
        if let Err(fault) = admitted {
            return Err(blame(state, fault, context.source, context.declaration));
        }
        context.findings.constants.push(constant);
        if options.echo {
            (context.findings.echo).push(state.listing(constant, options.style()));
        }
    }
    Ok(())
}
