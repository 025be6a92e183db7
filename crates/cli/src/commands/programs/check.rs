//! `treize loop check`: the type of each constant, and a verdict.

use serde_json::{Value, json};
use treize_engine::Diagnostic;
use treize_loop::check::{Checker, Verdict};
use treize_loop::{Failure, notation, results};

use super::{Outcome, failed, read};
use crate::arguments::{Format, ProgramFile};
use crate::commands::json;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output;

pub fn run(setup: &Setup, file: &ProgramFile, format: Format) -> Outcome {
    let sources = read(&file.path)?;
    let program = match file.parse(&sources) {
        Ok(program) => program,
        Err(error) => return Ok(conclude(format, "ill-typed", Vec::new(), Some(error))),
    };
    let mut engine = file.open(setup)?;
    let judged = Checker::new(&mut engine, &program)
        .and_then(|mut checker| Ok((checker.verdict()?, checker)));
    let (verdict, mut checker) = match judged {
        Ok(judged) => judged,
        Err(error) => return Err(failed(Failure::Undecided(error), &engine, &sources)),
    };
    let mut constants = Vec::new();
    for (constant, type_) in checker.types() {
        if constant.is_included() {
            continue;
        }
        let name = &*constant.name.text;
        match format {
            Format::Text => output::line(results::typing(constant, &type_)),
            Format::Json => {
                constants.push(json!({ "name": name, "type": notation::line(&type_, &[]) }))
            }
        }
    }
    let word = match verdict {
        Verdict::Accepted => "accepted",
        Verdict::IllTyped(_) => "ill-typed",
        Verdict::BadTranslation(_) => "bad-translation",
    };
    let problem = checker.problem(&verdict, &sources, file.builtin());
    let error = problem.map(|problem| sources.diagnostic(problem));
    Ok(conclude(format, word, constants, error))
}

fn conclude(
    format: Format,
    verdict: &str,
    constants: Vec<Value>,
    error: Option<Diagnostic>,
) -> Status {
    match format {
        Format::Text => error.iter().for_each(output::diagnostic),
        Format::Json => {
            let errors = error.iter().map(json::diagnostic).collect::<Value>();
            output::line(json!({ "verdict": verdict, "constants": constants, "errors": errors }));
        }
    }
    Status::accepted_if(error.is_none())
}
