//! `treize query`: one goal from the shell.

use treize::{Diagnostic, Session};

use crate::arguments::Query;
use crate::output;
use crate::status::Status;

pub fn run(query: &Query) -> Status {
    let mut session = Session::new();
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
    solve(&mut session, query).unwrap_or_else(|problem| {
        output::diagnostic(&problem);
        Status::Rejected
    })
}

fn solve(session: &mut Session, query: &Query) -> Result<Status, Diagnostic> {
    let mut status = Status::Rejected;
    for solution in session.query(&query.goal)?.take(query.solutions) {
        match query.solutions {
            1 => output::solution(&solution?),
            _ => output::numbered(&solution?),
        }
        status = Status::Accepted;
    }
    if status == Status::Rejected {
        output::exhausted(0);
    }
    Ok(status)
}
