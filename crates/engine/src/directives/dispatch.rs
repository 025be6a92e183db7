//! From a form to what it does. A new directive gets its line here.

use treize_search::Program;
use treize_syntax::{Form, Name, Problem};
use treize_unify::Constant;

use super::context::Context;
use super::{challenges, claims, constants, domains, notation, queries};
use crate::failure::Failure;

/// Carries out `form`, which is the context's declaration or a part of it.
pub(crate) fn carry_out(context: &mut Context, form: &Form) -> Result<(), Failure> {
    context.engine.state.signature.store.clear();
    match *form {
        Form::Constant { name, ty } => return constants::declare(context, name, ty),
        Form::Definition(kind, definition) => return constants::define(context, kind, definition),
        Form::Use(name) => return domains::install(context, name, carry_out),
        Form::Trusted(ref form) => return claims::trust(context, form, carry_out),
        Form::Query { .. } | Form::TabledQuery { .. } | Form::Prove(_)
            if context.engine.options.skims => {}
        Form::Prove(ref challenge) => return challenges::prove(context, challenge),
        Form::Query {
            expected,
            limit,
            goal,
        } => return queries::query(context, expected, limit, goal),
        Form::TabledQuery {
            expected,
            stages,
            goal,
        } => return queries::tabled(context, expected, stages, goal),
        Form::Solve {
            ref definitions,
            name,
            goal,
        } => return queries::solve(context, definitions, name, goal),
        Form::Goal(_) => return Err(context.problem("a goal in a file needs `%query`").into()),

        Form::Claim(ref claim) => claims::claim(context, claim)?,
        Form::Fixity(name, fixity) => notation::fixity(context, name, fixity)?,
        Form::NamePreference {
            family,
            ref existential,
            ref universal,
        } => notation::prefer(context, family, existential, universal)?,
        Form::Deterministic(ref names) => mark(context, names, Program::make_deterministic)?,
        Form::Tabled(name) => mark(context, &[name], Program::make_tabled)?,
        // Keeping a table could only save time, so each query makes its own.
        Form::KeepTable(name) => mark(context, &[name], |_, _| {})?,
    }
    context.echo_as_written();
    Ok(())
}

/// Changes how the families of these names are searched. Twelf takes an object too, to no effect.
fn mark(
    context: &mut Context,
    names: &[Name],
    change: fn(&mut Program, Constant),
) -> Result<(), Problem> {
    let state = &mut context.engine.state;
    for &name in names {
        let constant = state.signature.constant(name)?;
        if !state.signature.is_object(constant) {
            change(&mut state.program, constant);
        }
    }
    Ok(())
}
