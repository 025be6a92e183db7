//! `%query`, `%querytabled` and `%solve`.

use treize_elab::Phrase;
use treize_signature::Folding;
use treize_syntax::{Definition, Expr, Goal, Name, Problem};

use super::constants::{Use, publish};
use super::context::Context;
use crate::event::Event;
use crate::explain;
use crate::failure::Failure;
use crate::query::{Query, Strategy};

/// `%query expected limit goal`: a search that stops at `limit` must find the lesser of the two.
pub(super) fn query(
    context: &mut Context,
    expected: Option<u64>,
    limit: Option<u64>,
    goal: Goal,
) -> Result<(), Failure> {
    let query = report(context, goal, Strategy::DepthFirst, limit)?;
    let (wanted, found) = (expected.into_iter().chain(limit).min(), query.found);
    let mut problem = match wanted {
        // How many solutions there are depends on how the holes are filled.
        _ if query.is_unfinished => return Ok(()),
        Some(wanted) if wanted == found => return Ok(()),
        Some(wanted) => miscount(context, wanted, found),
        None => context
            .problem(format!("expected solutions without end, found {found}"))
            .note("the first `*` stands for infinitely many; put the number there"),
    };
    if found == 0 {
        problem.notes.extend(why_not(context, &query));
    } else if let Some(wanted) = wanted
        && wanted < found
    {
        let limits = context.engine.query_limits();
        let notes = query.explain(&mut context.engine.state, limits, |state, goal, naming| {
            explain::first_difference(state, goal, naming, wanted + 1).unwrap_or_default()
        });
        problem.notes.extend(notes);
    }
    Err(problem.into())
}

/// `%querytabled expected stages goal`: the search stops once it has the answers expected.
pub(super) fn tabled(
    context: &mut Context,
    expected: Option<u64>,
    stages: Option<u64>,
    goal: Goal,
) -> Result<(), Failure> {
    // To expect none is to claim that there is no first.
    let limit = expected.map(|expected| expected.max(1));
    let found = report(context, goal, Strategy::Tabled(stages), limit)?.found;
    let expected = expected.unwrap_or(found);
    // A bound of 0 skips the query, as it does a `%query`.
    if expected == found || stages == Some(0) || context.findings.is_unfinished {
        return Ok(());
    }
    let mut problem = miscount(context, expected, found);
    if let Some(stages) = stages
        && found < expected
    {
        problem = problem.note(format!("the bound on stages is {stages}; `*` lifts it"));
    }
    Err(problem.into())
}

/// `%define`s and their `%solve`.
pub(super) fn solve(
    context: &mut Context,
    definitions: &[Definition],
    name: Option<Name>,
    ty: Expr,
) -> Result<(), Failure> {
    let value = |definition: &Definition| Phrase::Value(definition.value, definition.ty);
    let values = Vec::from_iter(definitions.iter().map(value));
    let goal = Goal { proof: None, ty };
    let mut query = start(context, goal, &values, Strategy::Certified)?;
    let is_solved = query.advance(context.engine)?;
    let state = &mut context.engine.state;
    let Some(proof) = is_solved.then(|| query.typed_proof(state)).flatten() else {
        let mut problem = context.problem("this goal has no solution");
        problem.notes = why_not(context, &query);
        return Err(problem.into());
    };
    if query.is_unfinished {
        query.source.rest_on_hole();
    }
    let (source, signature, span) = (
        &query.source,
        &mut state.signature,
        context.declaration.span,
    );
    source.require_solved(signature, span)?;
    let names = definitions.iter().map(|definition| definition.name);
    let values = source.terms[1..].iter().copied();
    let mut constants = Vec::new();
    for (name, value) in names.zip(values).chain([(name, proof)]) {
        let name = name.map(|name| name.text);
        constants.extend(source.define(signature, name, Folding::Either, value, span)?);
    }
    publish(context, &constants, Use::ByName)
}

fn start(
    context: &mut Context,
    goal: Goal,
    others: &[Phrase],
    strategy: Strategy,
) -> Result<Query, Problem> {
    let place = (&context.declaration.tree, context.declaration.span);
    let query = Query::start(context.engine, place, goal, others, strategy)?;
    context.findings.goals = query.source.goals(&mut context.engine.state.signature);
    context.findings.is_unfinished = query.is_unfinished;
    Ok(query)
}

/// Runs `goal`, and tells the listener of up to `limit` solutions.
fn report(
    context: &mut Context,
    goal: Goal,
    strategy: Strategy,
    limit: Option<u64>,
) -> Result<Query, Failure> {
    let mut query = start(context, goal, &[], strategy)?;
    if query.source.has_holes() {
        return Ok(query);
    }
    let started = Event::QueryStarted(context.text().to_owned());
    (context.listener)(started);
    let engine = &mut *context.engine;
    while limit.is_none_or(|limit| query.found < limit) && query.advance(engine)? {
        let proof = query.certify(&mut engine.state)?;
        if engine.options.answers && query.found <= engine.options.max_answers {
            let solution = query.solution(&mut engine.state, proof, engine.options.style())?;
            (context.listener)(Event::Solution(solution));
        }
    }
    (context.listener)(Event::QueryFinished(query.found));
    Ok(query)
}

fn miscount(context: &Context, expected: u64, found: u64) -> Problem {
    let plural = if expected == 1 { "" } else { "s" };
    context.problem(format!(
        "expected {expected} solution{plural}, found {found}"
    ))
}

fn why_not(context: &mut Context, query: &Query) -> Vec<String> {
    let limits = context.engine.query_limits();
    query.explain(&mut context.engine.state, limits, |state, goal, naming| {
        explain::why_not(state, goal, naming, 0)
    })
}
