//! Placing a checker's fault in the source, and wording it with what was written there.

mod lookalike;
mod text;
mod variables;

use treize_meta::{Fault, Related};
use treize_syntax::{Declaration, Form, Problem, Source};

use super::insertion::insertion;
use crate::diagnostic::Diagnostic;
use crate::failure::Failure;
use crate::state::State;
use text::RuleText;

/// Places `fault` in the rule that it is about, or else in `declaration`, which gave rise to it.
pub(crate) fn blame(
    state: &State,
    mut fault: Fault,
    source: &Source,
    declaration: &Declaration,
) -> Failure {
    let advice = fault.advice.take().unwrap_or_default();
    let lookalikes = advice.lookalikes.iter();
    (fault.notes).extend(lookalikes.filter_map(|alike| lookalike::note(state, alike)));
    if let Some((family, clauses)) = advice.clauses
        && let Some((text, repair)) = insertion(state, family, &clauses, (source, declaration.span))
    {
        let error = Diagnostic::rejection(fault.problem(declaration.span), Some(source));
        return Failure::Placed(error.repaired_by(text, &repair));
    }
    let rule = fault.site.and_then(|site| RuleText::of(state, site.rule));
    let (Some(site), Some(rule)) = (fault.site, rule) else {
        if let Some(culprit) = &fault.details.culprit {
            let note = format!("it has the type `{}`", culprit.variable.ty);
            fault.notes.insert(0, note);
        }
        return fault.problem_in(source, declaration.span).into();
    };
    let mut place = rule.find(site.premise, &fault.details.path);
    if let Some(culprit) = fault.details.culprit.take() {
        variables::describe(&mut fault, culprit, &rule, &mut place);
    }
    variables::own_up(&mut fault, &rule);
    let related = std::mem::take(&mut fault.details.related);
    let mut problem = fault.problem(place.span);
    for related in related {
        problem = relate(state, problem, rule.source(), related);
    }
    if let Form::Claim(claim) = &declaration.form {
        let (file, line) = (source.name(), source.position(declaration.span.start).line);
        let directive = claim.keyword();
        problem = problem.note(format!("while checking the `{directive}` at {file}:{line}"));
    }
    Failure::Placed(Diagnostic::rejection(problem, Some(rule.source())))
}

/// Adds a related place to a problem in `source`: as a label if it is there too, or else as a note.
fn relate(state: &State, problem: Problem, source: &Source, related: Related) -> Problem {
    let Related { site, path, label } = related;
    let Some(rule) = RuleText::of(state, site.rule) else {
        return problem;
    };
    if rule.stands_in(source) {
        problem.also(rule.find(site.premise, &path).span, label)
    } else {
        problem.note(format!("{label}: {}", rule.origin.line()))
    }
}
