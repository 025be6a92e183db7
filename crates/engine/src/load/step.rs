//! One declaration, from its syntax to a verdict. This is the only way in which a signature grows.

use std::sync::Arc;

use treize_evidence::Directive;
use treize_meta::Obligation;
use treize_syntax::{
    Claim, Declaration, Form, Parser, Problem, Source, Span, SyntaxError, run_together,
};
use treize_unify::Constant;
use treize_unify::limits::{self, Limits};

use super::recovery;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::directives::{Context, Findings, Loaded, blame, carry_out};
use crate::engine::Engine;
use crate::event::Event;
use crate::failure::Failure;
use crate::hole::Hole;
use crate::state::{State, Theorem};

/// What came of one declaration.
#[derive(Clone)]
pub struct Step {
    /// From its first token to its period.
    pub span: Span,
    /// Whether it stands.
    pub verdict: Verdict,
    /// The constants that it declared.
    pub constants: Vec<Constant>,
    /// The directive itself, if it was taken on trust.
    pub trust: Option<Diagnostic>,
    /// The holes in it.
    pub holes: Vec<Hole>,
}

/// What a step under [`Checking::Deferred`] has left unchecked.
#[derive(Default)]
pub(super) struct Debt {
    /// For the kernel.
    pub constants: Vec<Constant>,
    pub obligations: Vec<Obligation>,
}

/// Whether a declaration stands.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// A declaration or a directive was accepted.
    Accepted,
    /// A `%total` was checked and holds, or a `%prove` found a proof.
    Proved,
    /// A query went as expected.
    Answered,
    /// A theorem or a query has no error, but rests on a hole.
    Unfinished,
    /// It has no error of its own, but rests on something that failed.
    Skipped,
    /// It is wrong, or was stopped.
    Failed(Diagnostic),
}

/// What becomes of the obligations of a declaration.
#[derive(Copy, Clone, PartialEq, Eq)]
pub(super) enum Checking {
    /// If one fails, the claim is undone.
    Strict,
    /// If one fails the claim stays, marked as doubtful, so that its users are not blamed.
    Lenient,
    /// They are handed back unchecked, as are the new constants, and the verdict is the one that
    /// they would give by holding. The step has half of each limit, and leaves them the other.
    Deferred,
}

/// Text that gave no declaration, and the halt that is to blame if the text is not.
pub(super) struct Unread<'a> {
    pub error: SyntaxError<'a>,
    failure: Option<Failure>,
}

impl Step {
    fn new(span: Span, verdict: Verdict) -> Step {
        Step {
            span,
            verdict,
            constants: Vec::new(),
            trust: None,
            holes: Vec::new(),
        }
    }

    /// What a user must be told of it, even by a load that does not take it again.
    pub fn reports(&self) -> impl Iterator<Item = Event> {
        let error = match &self.verdict {
            Verdict::Failed(error) => Some(Event::Diagnostic(error.clone())),
            _ => None,
        };
        let holes = (self.holes.iter()).map(|hole| Event::Hole(hole.clone().into()));
        let trust = self.trust.clone().map(Event::Trusted);
        trust.into_iter().chain(error).chain(holes)
    }
}

impl Engine {
    /// Carries out a declaration that is parsed or built already. Its spans are of `source`. If it
    /// fails it declares nothing. `listener` hears of a query as it runs, and of the echo.
    pub fn step(
        &mut self,
        source: &Arc<Source>,
        declaration: &Declaration,
        mut listener: impl FnMut(Event),
    ) -> Step {
        self.begin();
        take(self, source, declaration, Checking::Strict, &mut listener).0
    }
}

/// The next declaration of `parser`, read within the limits.
pub(super) fn read<'a>(
    engine: &mut Engine,
    parser: &mut Parser<'a>,
) -> Option<Result<Declaration<'a>, Box<Unread<'a>>>> {
    engine.state.signature.store.clear();
    parser.set_poll(limits::fits);
    let mut parsed = None;
    let halt = (engine.limits()).enforce(|| {
        parsed = parser.next_declaration(&|name| engine.state.fixity(name));
    });
    let failure = halt.err().map(Failure::from);
    Some(parsed?.map_err(|error| Box::new(Unread { error, failure })))
}

/// The first part of `declaration`, if its `verdict` is owed to a missing period.
pub(super) fn unended<'a>(
    state: &State,
    source: &'a Source,
    declaration: &Declaration,
    verdict: &Verdict,
) -> Option<Unread<'a>> {
    match verdict {
        Verdict::Skipped => {}
        Verdict::Failed(error) if error.kind() == DiagnosticKind::Rejected => {}
        _ => return None,
    }
    let fixities = |name: &str| state.fixity(name);
    let is_declared = |name: &str| {
        state.signature.notation.lookup(name).is_some() || state.damage.lacks_name(name)
    };
    let error = run_together(source.text(), declaration.span, &fixities, &is_declared)?;
    Some(Unread {
        error,
        failure: None,
    })
}

/// The step for text that could not be read.
pub(super) fn pass_over(engine: &mut Engine, source: &Source, unread: Unread) -> Step {
    let Unread { error, failure } = unread;
    let text = source.slice(error.span);
    let verdict = match failure {
        Some(failure) => {
            Verdict::Failed(failure.diagnostic(Some(source), error.span, &engine.options.names))
        }
        None if error.problem.offered_repair().is_none()
            && recovery::lacks_operator(&engine.state, text) =>
        {
            Verdict::Skipped
        }
        None => Verdict::Failed(Diagnostic::rejection(error.problem.clone(), Some(source))),
    };
    if !is_interruption(&verdict) {
        recovery::note_unread(&mut engine.state, &error, text);
    }
    engine.state.stamp();
    Step::new(error.span, verdict)
}

pub(super) fn take(
    engine: &mut Engine,
    source: &Arc<Source>,
    declaration: &Declaration,
    checking: Checking,
    listener: &mut dyn FnMut(Event),
) -> (Step, Debt) {
    let before = engine.snapshot();
    let mut findings = Findings::default();
    let mut limits = if is_query(&declaration.form) {
        engine.query_limits()
    } else {
        engine.limits()
    };
    if checking == Checking::Deferred {
        limits = half_of(limits);
        engine.state.signature.defer_checks();
    }
    let outcome = engine.within(limits, |engine| {
        limits::check()?;
        limits::hold(declaration.tree.bytes());
        if recovery::rests_on_damage(&mut engine.state, declaration) {
            recovery::note_failure(&mut engine.state, declaration);
            return Ok(Verdict::Skipped);
        }
        let mut context = Context {
            engine,
            source,
            declaration,
            listener,
            findings: &mut findings,
            load: load_written,
        };
        carry_out(&mut context, &declaration.form)?;
        recovery::note_success(&mut engine.state, declaration);
        judge(engine, source, declaration, &findings, checking)
    });
    let mut debt = Debt::default();
    if checking == Checking::Deferred {
        debt.constants = engine.state.signature.resume_checks();
        debt.obligations = std::mem::take(&mut findings.obligations);
    }
    let goals = std::mem::take(&mut findings.goals).into_iter();
    let holes = Vec::from_iter(goals.map(|goal| Hole::new(goal, source)));
    let mut step = match outcome {
        Ok(verdict) => stand(engine, source, declaration, verdict, findings, listener),
        Err(failure) => {
            engine.restore(&before);
            let error = failure.diagnostic(Some(source), declaration.span, &engine.options.names);
            let is_excused = error.kind() == DiagnosticKind::Rejected
                && recovery::lacks_prerequisite(&engine.state, declaration);
            let verdict = if is_excused {
                Verdict::Skipped
            } else {
                Verdict::Failed(error)
            };
            if !is_interruption(&verdict) {
                recovery::note_failure(&mut engine.state, declaration);
            }
            Step::new(declaration.span, verdict)
        }
    };
    if !is_interruption(&step.verdict) {
        engine.state.holes.extend_from_slice(&holes);
        step.holes = holes;
    }
    engine.state.stamp();
    (step, debt)
}

/// Takes a strict step for each declaration of a text that the prover wrote, as far as the first
/// that does not stand. Nothing in it may be a hole, or be taken on trust.
pub(crate) fn load_written(engine: &mut Engine, text: &str) -> Result<Loaded, Diagnostic> {
    let source = Arc::new(Source::new("<proof>", text));
    let (mut parser, mut loaded) = (Parser::new(source.text()), Loaded::default());
    while let Some(parsed) = read(engine, &mut parser) {
        let step = match parsed {
            Ok(declaration) => take(engine, &source, &declaration, Checking::Strict, &mut drop).0,
            Err(unread) => pass_over(engine, &source, *unread),
        };
        let refusal =
            |message| Diagnostic::rejection(Problem::new(step.span, message), Some(&source));
        match step.verdict {
            Verdict::Failed(error) => return Err(error),
            Verdict::Skipped => return Err(refusal("this rests on something that has an error")),
            _ if step.trust.is_some() || !step.holes.is_empty() => {
                return Err(refusal("this leaves something unproved"));
            }
            Verdict::Unfinished => loaded.is_unfinished = true,
            Verdict::Accepted | Verdict::Proved | Verdict::Answered => {}
        }
        loaded.constants.extend(step.constants);
    }
    Ok(loaded)
}

fn is_query(form: &Form) -> bool {
    matches!(
        form,
        Form::Query { .. } | Form::TabledQuery { .. } | Form::Solve { .. }
    )
}

/// Two parts of a step that each keep within these would together keep within `limits`.
pub(super) fn half_of(mut limits: Limits) -> Limits {
    limits.memory /= 2;
    limits.steps = limits.steps.map(|steps| steps / 2);
    if let Some(time) = &mut limits.time {
        time.allowed /= 2;
    }
    limits
}

/// The verdict on a declaration that has been carried out.
fn judge(
    engine: &mut Engine,
    source: &Source,
    declaration: &Declaration,
    findings: &Findings,
    checking: Checking,
) -> Result<Verdict, Failure> {
    let obligations = &findings.obligations;
    let searches = matches!(
        declaration.form,
        Form::Query { .. } | Form::TabledQuery { .. } | Form::Prove(_)
    );
    if engine.options.skims && (searches || !obligations.is_empty()) {
        return Ok(Verdict::Skipped);
    }
    let rests_on_hole =
        |owed: &Obligation| owed.is_theorem() && engine.state.theory.is_unfinished(owed.family);
    let success = match declaration.form {
        _ if findings.is_unfinished || obligations.iter().any(rests_on_hole) => Verdict::Unfinished,
        _ if is_query(&declaration.form) => Verdict::Answered,
        Form::Claim(Claim::Total(..)) => Verdict::Proved,
        Form::Prove(_) if !findings.claims.is_empty() => Verdict::Proved,
        _ => Verdict::Accepted,
    };
    let State {
        signature, theory, ..
    } = &mut engine.state;
    let check = |claimed| theory.check(&mut signature.store, &signature.notation, claimed);
    let checked = match checking {
        Checking::Deferred => Ok(()),
        Checking::Strict | Checking::Lenient => obligations.iter().try_for_each(check),
    };
    let Err(fault) = checked else {
        let is_doubtful = obligations.iter().any(|met| theory.is_doubtful(met));
        return Ok(if is_doubtful {
            Verdict::Skipped
        } else {
            success
        });
    };
    let failure = blame(&engine.state, fault, source, declaration);
    if checking == Checking::Strict {
        return Err(failure);
    }
    for unmet in obligations {
        engine.state.theory.doubt(unmet);
    }
    if (obligations.iter()).any(|unmet| recovery::excuses(&engine.state, unmet.family)) {
        return Ok(Verdict::Skipped);
    }
    let error = failure.diagnostic(Some(source), declaration.span, &engine.options.names);
    Ok(Verdict::Failed(error))
}

/// The step for a declaration whose changes stay.
fn stand(
    engine: &mut Engine,
    source: &Arc<Source>,
    declaration: &Declaration,
    verdict: Verdict,
    findings: Findings,
    listener: &mut dyn FnMut(Event),
) -> Step {
    if !findings.constants.is_empty() {
        engine.state.record_file(source);
    }
    if !matches!(verdict, Verdict::Failed(_)) {
        (findings.echo.into_iter().map(Event::Declared)).for_each(listener);
    }
    let is_total = matches!(verdict, Verdict::Proved);
    if is_total || matches!(verdict, Verdict::Accepted) && !findings.claims.is_empty() {
        let (claims, is_trusted) = (findings.claims, findings.is_trusted);
        engine.state.theorems.push(Theorem {
            directive: Directive { claims, is_trusted },
            source: source.clone(),
            span: declaration.span,
            is_auxiliary: false,
        });
    }
    let trust = findings.is_trusted.then(|| {
        let words = Vec::from_iter(source.slice(declaration.span).split_whitespace());
        let problem = Problem::new(declaration.span, words.join(" "));
        Diagnostic::new(DiagnosticKind::Trusted, problem, Some(source))
    });
    Step {
        span: declaration.span,
        verdict,
        constants: findings.constants,
        trust,
        holes: Vec::new(),
    }
}

/// An interrupted declaration is as if it had not been reached.
pub(super) fn is_interruption(verdict: &Verdict) -> bool {
    matches!(verdict, Verdict::Failed(error) if error.kind() == DiagnosticKind::Interrupted)
}
