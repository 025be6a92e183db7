//! `treize cases`: what a proof still lacks, as text to paste.

use treize_engine::{Diagnostic, Engine};

use super::unfinished;
use crate::arguments::Cases;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output::{self, say};

/// The files are unfinished, so their errors are shown only if the question cannot be answered.
pub fn run(setup: &Setup, cases: &Cases) -> Status {
    let mut engine = setup.engine();
    let Some(errors) = unfinished::load(&mut engine, &cases.preload) else {
        return Status::Trouble;
    };
    let (family, on) = (&cases.family, cases.on.as_deref());
    let status = match (&cases.rule, on) {
        (Some(rule), Some(variable)) => split(&mut engine, family, rule, variable),
        _ => list(&mut engine, family, on),
    };
    let is_lost = |engine: &mut Engine| match &cases.rule {
        Some(rule) => engine.find_rule(family, rule).is_none(),
        None => engine.cases(family, None).is_err(),
    };
    if let (Status::Rejected, Some(first)) = (status, errors.first())
        && is_lost(&mut engine)
    {
        unfinished::warn_of(first);
    }
    status
}

/// Prints the missing cases of `family`. All that it prints on standard output loads.
pub fn list(engine: &mut Engine, family: &str, on: Option<&str>) -> Status {
    let cases = match engine.cases(family, on) {
        Ok(cases) => cases,
        Err(error) => return refuse(&error),
    };
    cases.missing.iter().for_each(output::line);
    if cases.missing.is_empty() {
        let world = if cases.has_worlds {
            ""
        } else {
            " in the empty context; it has no `%worlds` yet"
        };
        say!("% `{family}` covers its inputs{world}.");
    } else if cases.lacks_rule {
        output::warning(format_args!(
            "a rule of `{family}` has an error, so its case counts as missing"
        ));
    }
    Status::Accepted
}

/// Prints the clauses that replace a rule, given by its name or its line.
pub fn split(engine: &mut Engine, family: &str, rule: &str, variable: &str) -> Status {
    let Some(found) = engine.find_rule(family, rule) else {
        output::error(format_args!(
            "`{family}` has no rule with the name or the line `{rule}`"
        ));
        return Status::Rejected;
    };
    match engine.split(found, variable) {
        Ok(clauses) if clauses.is_empty() => {
            say!("% `{variable}` can have no value, so the rule can be deleted.");
        }
        Ok(clauses) => clauses.iter().for_each(output::line),
        Err(error) => return refuse(&error),
    }
    Status::Accepted
}

fn refuse(error: &Diagnostic) -> Status {
    output::diagnostic(error);
    Status::Rejected
}
