//! What treize's own front ends need beyond the public API. It is no part of that API, and may
//! change in any release.

mod configuration;
mod incremental;
mod limits;
mod listings;
mod outline;
mod tree;
mod watch;

use std::ops::Range;
use std::rc::Rc;

pub use treize_search::Tabling;
use treize_search::{Evidence, Used};
use treize_syntax::{Problem, Source, Span, parse_goal};
use treize_unify::{Entry, Scope, Term};

pub use self::configuration::configuration_roots;
pub use self::incremental::Incremental;
pub(crate) use self::incremental::Milestone;
pub use self::limits::{Halt, deeper, has_headroom, stopped};
pub use self::listings::{
    block_declaration, declarations, domain_names, listed_files, subordination,
};
pub use self::outline::{Derivation, Inference, Item, Outline, Role, derivation, outline};
use self::tree::Copier;
pub use self::tree::{Head, Tree};
pub use self::watch::{Console, Counts, Resume, Trace, Watch, profile, watch};
use crate::query::Query;
pub use crate::tabled::{query_tabled, tabling};
use crate::why::Inquest;
use crate::{Diagnostic, DiagnosticKind, Session};

/// A goal on the way to a failure.
#[derive(Clone, Debug)]
pub struct Step {
    /// The goal, as it was called.
    pub goal: Rc<Tree>,
    /// The rule whose premise is the next step. A hypothesis and the last step have none.
    pub rule: Option<String>,
    /// The same goal with the outputs that it does have, if it fails only for those it was given.
    pub found: Option<Rc<Tree>>,
}

/// The chain of failed goals from `goal` down to the most telling one. It is empty if `goal` has
/// a solution, or takes too long to fail.
pub fn explain(session: &mut Session, goal: &str) -> Result<Vec<Step>, Diagnostic> {
    session.on_text("<goal>", goal, |state, _| {
        let (tree, goal) = parse_goal(goal, &|name| state.fixity(name))?;
        let goal = Query::start(state, &tree, goal, &[], Evidence::Derivation)?
            .source
            .terms[0]
            .term;
        let (mut steps, mut copier) = (Vec::new(), Copier::default());
        let Some(mut inquest) = Inquest::open(state, goal) else {
            return Ok(steps);
        };
        while let Some(failed) = inquest.goal(state) {
            let scope = failed.call.scope;
            steps.push(Step {
                goal: copier.copy(&mut state.signature, scope, failed.call.atom),
                rule: match failed.clause {
                    Some(Used::Rule(rule)) => Some(state.signature.notation.name(rule).to_owned()),
                    _ => None,
                },
                // It is made after the mark, but may look old to its own search.
                found: inquest
                    .close(state)
                    .map(|it| Copier::default().copy(&mut state.signature, scope, it)),
            });
        }
        steps.reverse();
        Ok(steps)
    })
}

/// Lines that tell why `goal` has no solution. Each `level`, from 0, shows more.
pub fn why_not(session: &mut Session, goal: &str, level: u32) -> Result<Vec<String>, Diagnostic> {
    session.on_text("<goal>", goal, |state, _| {
        let (tree, goal) = parse_goal(goal, &|name| state.fixity(name))?;
        let source = Query::start(state, &tree, goal, &[], Evidence::Derivation)?.source;
        Ok(crate::why::why_not(
            state,
            source.terms[0].term,
            &source.naming(),
            level,
        ))
    })
}

/// What the constant `name` is defined as.
pub fn value(session: &mut Session, name: &str) -> Option<Rc<Tree>> {
    part(session, name, |entry| entry.value)
}

/// The type or kind of the constant `name`.
pub fn classifier(session: &mut Session, name: &str) -> Option<Rc<Tree>> {
    part(session, name, |entry| Some(entry.classifier))
}

fn part(session: &mut Session, name: &str, pick: fn(Entry) -> Option<Term>) -> Option<Rc<Tree>> {
    let signature = &mut session.state.signature;
    let term = pick(signature.store.entry(signature.notation.lookup(name)?))?;
    Some(Copier::default().copy(signature, Scope::EMPTY, term))
}

/// The names of the rules of `family`, in order.
pub fn rules(session: &Session, family: &str) -> Vec<String> {
    let signature = &session.state.signature;
    let family = signature
        .notation
        .lookup(family)
        .filter(|&it| !signature.is_object(it));
    let rules = family.map_or(&[][..], |it| session.state.theory.rules(it));
    rules
        .iter()
        .map(|&rule| signature.notation.name(rule).to_owned())
        .collect()
}

/// An error at the bytes `range` of the text called `name`.
pub fn diagnostic(
    name: &str,
    text: &str,
    range: Range<usize>,
    message: String,
    notes: Vec<String>,
) -> Diagnostic {
    let [start, end] =
        [range.start, range.end.max(range.start)].map(|it| u32::try_from(it).unwrap_or(u32::MAX));
    let problem = Problem {
        span: Span { start, end },
        message,
        notes,
    };
    Diagnostic::new(
        DiagnosticKind::Rejected,
        problem,
        Some(&Source::new(name, text)),
    )
}

/// The text of a file, in whichever common encoding it was saved.
pub fn decode(bytes: &[u8]) -> String {
    Source::from_bytes("", bytes).text().to_owned()
}
