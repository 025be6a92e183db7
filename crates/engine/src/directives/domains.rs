//! `%use`.

use std::sync::Arc;

use treize_domains::{Domain, Role, Sort};
use treize_syntax::Polarity::{Any, Input, Output};
use treize_syntax::{Name, Parser, Polarity, Problem, Source};
use treize_unify::Constant;

use super::context::{CarryOut, Context};
use crate::failure::Failure;
use crate::state::State;

/// Installs the domain `name` after the one that it needs, unless it is there already.
pub(super) fn install(
    context: &mut Context,
    name: Name,
    carry_out: CarryOut,
) -> Result<(), Failure> {
    let Some(domain) = named(name.text) else {
        let known = Vec::from_iter(Domain::ALL.iter().map(|domain| domain.name));
        let problem = Problem::new(name.span, format!("there is no domain `{}`", name.text));
        return Err(problem
            .note(format!("there are {}", known.join(", ")))
            .into());
    };
    let installed = context.engine.state.domains.last();
    if installed.is_some_and(|installed| installed.has(domain)) {
        return Ok(());
    }
    if let Some(base) = domain.needs.and_then(named) {
        let text = base.name;
        install(context, Name { text, ..name }, carry_out)?;
        require_unshadowed(&context.engine.state, base, name)?;
    }
    declare_constants(context, domain, carry_out)?;
    Ok(attach_solver(&mut context.engine.state, domain, name)?)
}

fn named(name: &str) -> Option<&'static Domain> {
    Domain::ALL.iter().find(|domain| domain.name == name)
}

/// The solver's meaning must not be given to rules about other constants of the same names.
fn require_unshadowed(state: &State, base: &Domain, directive: Name) -> Result<(), Problem> {
    for &(name, role) in base.roles {
        let own = (state.domains.last()).map(|installed| installed.constant(base.sort, role));
        if state.signature.notation.lookup(name) != own {
            let message = format!("this domain needs `{name}`, which has been shadowed");
            return Err(Problem::new(directive.span, message));
        }
    }
    Ok(())
}

fn declare_constants(
    context: &mut Context,
    domain: &Domain,
    carry_out: CarryOut,
) -> Result<(), Failure> {
    let source = Arc::new(Source::new(format!("<{}>", domain.name), domain.text));
    let mut parser = Parser::new(domain.text);
    while let Some(parsed) = parser.next_declaration(&|name| context.engine.state.fixity(name)) {
        let outcome = parsed
            .map_err(|error| error.problem.into())
            .and_then(|declaration| {
                let mut inner = Context {
                    load: context.load,
                    engine: context.engine,
                    source: &source,
                    declaration: &declaration,
                    listener: context.listener,
                    findings: context.findings,
                };
                carry_out(&mut inner, &declaration.form)
            });
        if let Err(failure @ Failure::Refused(_)) = outcome {
            let names = &context.engine.options.names;
            return Err(Failure::Placed(failure.diagnostic(
                Some(&source),
                source.span(),
                names,
            )));
        }
        outcome?;
    }
    Ok(())
}

fn attach_solver(
    state: &mut State,
    domain: &'static Domain,
    directive: Name,
) -> Result<(), Problem> {
    let (mut constants, mut operators) = (Vec::<Constant>::new(), Vec::new());
    for &(text, role) in domain.roles {
        let constant = state.signature.constant(Name { text, ..directive })?;
        match role {
            Role::Operator(_) => operators.push(constant),
            Role::Sort | Role::Relation(_) | Role::Prove(_) => {
                state.program.make_foreign(constant);
                state
                    .theory
                    .make_foreign(constant, modes(domain.sort, text));
            }
            Role::Shift(_) | Role::Weaken | Role::Proof(_) => {}
        }
        constants.push(constant);
    }
    let mut domains = state.domains.last().cloned().unwrap_or_default();
    Arc::make_mut(&mut domains).install(domain, &constants);
    state
        .signature
        .set_solver(Some(domains.clone()), &operators);
    state.domains.push(domains);
    Ok(())
}

/// The modes of a solver's relation. One that may wait on its unknowns needs nothing ground, and
/// makes nothing ground.
fn modes(sort: Sort, relation: &str) -> &'static [&'static [Polarity]] {
    match (sort, relation) {
        (Sort::Word, "+" | "*") => &[
            &[Input, Input, Output],
            &[Input, Output, Input],
            &[Output, Input, Input],
        ],
        (Sort::Word, "prove+" | "prove*" | "prove/") => &[&[Any; 4]],
        (Sort::Word, "/") => &[&[Input, Input, Output]],
        (_, ">" | ">=") => &[&[Any, Any]],
        _ => &[],
    }
}
