//! Tabled queries, from a file and from a prompt.

use treize_search::Tabling;
use treize_syntax::{Goal, Problem, Span, parse_goal};

use crate::declare::Declarer;
use crate::failure::Failure;
use crate::query::Query;
use crate::state::State;
use crate::{Event, Options, Session, Summary};

/// How tabled queries compare goals, to read or to change.
pub fn tabling(session: &mut Session) -> &mut Tabling {
    &mut session.state.tabling
}

/// Reports every answer of `goal` by tabled search, as it is found.
pub fn query_tabled(session: &mut Session, goal: &str, listener: &mut dyn FnMut(Event)) -> Summary {
    let options = Options {
        answers: true,
        ..session.options.clone()
    };
    let outcome = session.on_text("<goal>", goal, |state, span| {
        let (tree, goal) = parse_goal(goal, &|name| state.fixity(name))?;
        let query = Query::start_tabled(state, &tree, goal, None)?;
        report(query, None, state, &options, span, listener)
    });
    let mut summary = Summary::default();
    match outcome {
        Ok(_) => summary.queries = 1,
        Err(diagnostic) => {
            summary.errors = 1;
            listener(Event::Diagnostic(diagnostic));
        }
    }
    summary
}

impl Declarer<'_> {
    /// `%querytabled expected stages goal`: the search stops once it has the answers expected.
    pub fn query_tabled(
        &mut self,
        expected: Option<u64>,
        stages: Option<u64>,
        goal: Goal,
    ) -> Result<(), Failure> {
        let span = self.declaration.span;
        let query = Query::start_tabled(self.state, &self.declaration.tree, goal, stages)?;
        let started = Event::QueryStarted(self.text().to_owned());
        (self.listener)(started);
        // To expect none is to claim that there is no first.
        let limit = expected.map(|it| it.max(1));
        let found = report(query, limit, self.state, self.options, span, self.listener)?;
        // A bound of 0 skips the query, as it does a `%query`.
        if stages == Some(0) {
            return Ok(());
        }
        let Some(expected) = expected.filter(|&it| it != found) else {
            return Ok(());
        };
        let plural = if expected == 1 { "" } else { "s" };
        let message = format!("expected {expected} solution{plural}, found {found}");
        let problem = Problem::new(span, message);
        Err(match stages {
            Some(stages) if found < expected => {
                problem.note(format!("the bound on stages is {stages}; `*` lifts it"))
            }
            _ => problem,
        }
        .into())
    }
}

/// Reports up to `limit` answers, each checked by the kernel, and counts them.
fn report(
    mut query: Query,
    limit: Option<u64>,
    state: &mut State,
    options: &Options,
    span: Span,
    listener: &mut dyn FnMut(Event),
) -> Result<u64, Failure> {
    while limit.is_none_or(|limit| query.found < limit) && query.advance(state)? {
        let proof = query.certify(state, span)?;
        if options.answers {
            let solution = query.solution(state, proof, options.style());
            listener(Event::Solution(solution));
        }
    }
    listener(Event::QueryFinished(query.found));
    Ok(query.found)
}
