//! Posing a goal, and taking its solutions one by one.

use treize_syntax::{Source, Span, parse_goal};

use crate::query::Query;
use crate::{Diagnostic, Session, Solution};

/// The solutions of a goal, in depth-first order. Each is searched for when it is asked for, and
/// none comes after an error.
pub struct Solutions<'a> {
    session: &'a mut Session,
    query: Option<Query>,
    source: Source,
    span: Span,
}

impl Session {
    /// Poses `A` or `D : A`, where uppercase names stand for objects to be found. The kernel
    /// checks every derivation that is named by a `D`.
    pub fn query(&mut self, goal: &str) -> Result<Solutions<'_>, Diagnostic> {
        self.pose(goal, self.options.certify)
    }

    /// Like [`Session::query`], but the kernel checks a derivation of every solution.
    pub fn prove(&mut self, goal: &str) -> Result<Solutions<'_>, Diagnostic> {
        self.pose(goal, true)
    }

    fn pose(&mut self, text: &str, certify: bool) -> Result<Solutions<'_>, Diagnostic> {
        let query = self.on_text("<goal>", text, |state, _| {
            let (tree, goal) = parse_goal(text, &|name| state.fixity(name))?;
            let query = Query::start(state, &tree, goal, &[], Query::evidence(goal, certify))?;
            Ok((query, tree.span(goal.ty)))
        });
        let (query, span) = query?;
        Ok(Solutions {
            session: self,
            query: Some(query),
            source: Source::new("<goal>", text),
            span,
        })
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut query = self.query.take()?;
        self.session.begin();
        let Session { state, options, .. } = self.session;
        let snapshot = state.snapshot();
        let outcome = state.limited(|state| {
            if !query.advance(state)? {
                return Ok(None);
            }
            let proof = query.certify(state, self.span)?;
            Ok(Some(query.solution(state, proof, options.style())))
        });
        match outcome {
            Ok(solution) => {
                self.query = solution.is_some().then_some(query);
                solution.map(Ok)
            }
            Err(failure) => {
                state.restore(snapshot);
                Some(Err(failure.diagnostic(&self.source, self.span)))
            }
        }
    }
}
