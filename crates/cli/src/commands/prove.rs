//! `treize prove`: a proof, as text to paste.

use std::path::Path;

use treize_engine::{Attempt, Diagnostic, DiagnosticKind, Engine, Event, History, Wish, Worth};
use treize_render::wording::counted;

use super::unfinished;
use crate::arguments::Prove;
use crate::setup::Setup;
use crate::source::Source;
use crate::status::Status;
use crate::terminal::{output, progress};

pub fn run(setup: &Setup, request: &Prove) -> Status {
    let mut engine = setup.engine();
    engine.options.allow_unsafe = request.preload.trust.allow_unsafe;
    if let Some(depth) = request.depth {
        engine.options.effort.depth = depth;
    }
    if let Some(splits) = request.splits {
        engine.options.effort.splits = splits;
    }
    let wish = Wish {
        families: [vec![request.family.clone()], request.with.clone()].concat(),
        on: request.on.clone(),
        blocks: request.worlds.clone(),
    };
    let outcome = progress::during("proving", || {
        afresh(engine, &request.preload.sources(), wish)
    });
    match outcome {
        Ok(attempt) => show(&attempt, &format!("treize refute {}", request.family)),
        Err(error) => {
            output::diagnostic(&error);
            hint_at_order("prove", &request.family);
            match error.kind() {
                DiagnosticKind::Unreadable => Status::Trouble,
                _ => Status::Rejected,
            }
        }
    }
}

/// Loads into the empty `engine` what `sources` have before the place of the proof, and searches
/// there. The files may be unfinished, so only their first error is shown.
pub fn afresh(
    mut engine: Engine,
    sources: &[Source],
    mut wish: Wish,
) -> Result<Attempt, Diagnostic> {
    let names = Vec::from_iter(wish.families.iter().map(String::as_str));
    let site = engine.site(&Source::project(sources)?, &names, None)?;
    wish.families = site.families;
    if wish.blocks.is_empty() {
        wish.blocks = site.blocks;
    }
    (engine.options.answers, engine.options.echo) = (false, false);
    let mut first_error = None;
    History::default().load(&mut engine, site.before, &mut |event| {
        if let Event::Diagnostic(error) = event {
            first_error.get_or_insert(error);
        }
    });
    match first_error {
        Some(error) if error.kind() == DiagnosticKind::Interrupted => return Err(error),
        Some(error) => unfinished::warn_of(&error),
        None => {}
    }
    engine.prove(&wish)
}

/// Prints the text, and why it is no proof if it is none. `refute` is the command to try then.
pub fn show(attempt: &Attempt, refute: &str) -> Status {
    output::line(&attempt.text);
    match &attempt.worth {
        Worth::Proved => return Status::Accepted,
        &Worth::GaveUp(open_cases) => output::error(format_args!(
            "gave up on {}: the statement may need a lemma, or be false, which `{refute}` may show",
            counted(open_cases as u64, "case", "cases")
        )),
        Worth::Refused(reason) => output::error(format_args!(
            "the search found this proof, but the checkers refuse it:\n{}",
            reason.trim_end()
        )),
    }
    Status::Rejected
}

/// For one who has put a file where `command` takes its family.
pub fn hint_at_order(command: &str, family: &str) {
    if Path::new(family).is_file() {
        output::complain(format_args!(
            "hint: the family comes before the files: treize {command} FAMILY {family}"
        ));
    }
}
