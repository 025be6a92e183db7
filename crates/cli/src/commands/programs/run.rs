//! `treize loop run`: the outputs of one call.

use treize_loop::run::{self, Argument, Failure};

use super::{Outcome, accept, open, read, rejected, trouble};
use crate::arguments::ProgramFile;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output::{self, say};

pub fn run(setup: &Setup, file: &ProgramFile, name: &str, arguments: &[Argument]) -> Outcome {
    let source = read(&file.path)?;
    let program = file.parse(&source).map_err(rejected)?;
    let mut engine = open(setup.engine(), &file.rules)?;
    let types = accept(&mut engine, Some(&file.rules), &source, &program, |it| {
        it.types()
    })?;
    let names = Vec::from_iter(types.iter().map(|(constant, _)| &*constant.name.text));
    let Some(position) = names.iter().rposition(|&it| it == name) else {
        let (file, names) = (&source.name, names.join("`, `"));
        output::error(format_args!(
            "`{file}` has no constant `{name}`, only `{names}`"
        ));
        return Err(Status::Trouble);
    };
    let outputs = run::run(
        &mut engine,
        &program,
        position,
        &types[position].1,
        arguments,
    );
    let outputs = outputs.map_err(|failure| match failure {
        Failure::Misuse(problem) => rejected(source.diagnostic(problem)).max(Status::Trouble),
        Failure::Stuck(problem) => rejected(source.diagnostic(problem)),
        Failure::Undecided(diagnostic) => trouble(diagnostic),
        Failure::Halted(halt) => trouble(treize_engine::Diagnostic::halted(
            halt,
            &engine.options.names,
        )),
    })?;
    for (name, value) in outputs {
        say!("{} = {value}", name.text);
    }
    Ok(Status::Accepted)
}
