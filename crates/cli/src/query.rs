//! `treize query`: one goal from the shell.

use treize::{Diagnostic, Session};

use crate::arguments::Query;
use crate::output;
use crate::pictures;
use crate::status::Status;
use crate::{progress, watching};

pub fn run(query: &Query) -> Status {
    let mut session = crate::limits::session();
    session.options_mut().answers = false;
    session.options_mut().allow_unsafe = query.preload.trust.allow_unsafe;
    for source in query.preload.sources() {
        let summary = source.load(&mut session, output::errors_only);
        if !summary.is_ok() {
            return Status::of(&summary);
        }
    }
    session.options_mut().answers = true;
    session.options_mut().certify = query.certify;
    watching::start(&mut session, &query.watching);
    let outcome = progress::during("searching", || solve(&mut session, query));
    watching::finish(&mut session, &query.watching);
    outcome.unwrap_or_else(|problem| {
        output::diagnostic(&problem);
        Status::Rejected
    })
}

fn solve(session: &mut Session, query: &Query) -> Result<Status, Diagnostic> {
    let mut status = Status::Rejected;
    if let Some(depth) = query.tree {
        if pictures::tree(session, &query.goal, depth)? {
            status = Status::Accepted;
        }
        return Ok(status);
    }
    for solution in session.query(&query.goal)?.take(query.solutions) {
        match query.solutions {
            1 => output::solution(&solution?),
            _ => output::numbered(&solution?),
        }
        status = Status::Accepted;
    }
    if status == Status::Rejected {
        output::exhausted(0);
        watching::why_not(session, &query.goal, 0);
    }
    Ok(status)
}
