//! The report's results, found by search and checked by the kernel.

mod answers;
mod errata;
mod event;
mod examples;
mod page;
mod theorems;

use treize_engine::{Diagnostic, Engine, Files, Solution, Strategy};

use self::answers::Answers;
use self::event::loading;
pub use self::event::{Event, Part, Run};
pub use self::examples::{Answer, Example, Step};
use self::examples::{CORRECT, WRONG};
pub use self::page::page;
pub use self::theorems::{NOT_PROVED, THEOREMS, Theorem};
use crate::answer;
use crate::rules::{self, Rules};

/// Tells `listener` of each result as it is found, and says whether all were as expected. The work
/// is done in [siblings](Engine::sibling) of `model`.
pub fn reproduce(
    model: &Engine,
    builtin: &dyn Files,
    listener: &mut dyn FnMut(Event),
) -> Result<bool, Diagnostic> {
    let load = |configuration, listener: &mut dyn FnMut(Event)| {
        let mut engine = model.sibling();
        let summary = rules::load(&mut engine, builtin, configuration, loading(listener));
        (engine, summary)
    };

    // The queries say which type each figure must have, so loading them checks that.
    let (mut engine, printed) = load(Rules::Report.with_properties(), listener);
    if !printed.is_ok() {
        return Ok(false);
    }
    let mut expected = true;
    listener(Event::Part(Part::Examples));
    for example in CORRECT {
        listener(Event::Example(example));
        expected &= derive(&mut engine, example, listener)?;
    }

    listener(Event::Part(Part::WrongVariants));
    for example in WRONG {
        let is_rejected = has_no_type(&mut engine, example)?;
        listener(Event::Variant {
            example,
            is_rejected,
        });
        expected &= is_rejected;
    }

    listener(Event::Part(Part::Queries));
    let (_, repaired) = load(Rules::Repaired.with_properties(), listener);
    for (rules, summary) in [(Rules::Report, printed), (Rules::Repaired, repaired)] {
        expected &= summary.is_ok();
        listener(Event::Queries { rules, summary });
    }

    listener(Event::Part(Part::Theorems));
    let (mut engine, proofs) = load(theorems::CONFIGURATION, listener);
    expected &= proofs.is_ok() && theorems::check(&mut engine, listener)?;
    Ok(expected)
}

/// Takes the example through its steps, and says whether the kernel accepted them all and any
/// value is the one that is due.
fn derive(
    engine: &mut Engine,
    example: &'static Example,
    listener: &mut dyn FnMut(Event),
) -> Result<bool, Diagnostic> {
    let mut answers = Answers::default();
    for step in example.all_steps() {
        let solution = answers.derive(engine, step, example, |solutions| {
            solutions.next().transpose()
        })?;
        let is_as_expected;
        if step.answer == Answer::Value {
            let run = solution.and_then(|solution| run_of(&solution, &answers));
            is_as_expected = run.map(|run| run.value) == example.value;
            listener(Event::Computed { step, run });
        } else {
            is_as_expected = solution.as_ref().is_some_and(Solution::is_certified);
            listener(Event::Derived {
                example,
                step,
                solution,
                found_type: answers.found_type(engine, step.answer),
            });
        }
        if !is_as_expected {
            return Ok(false);
        }
    }
    Ok(true)
}

fn run_of(solution: &Solution, answers: &Answers) -> Option<Run> {
    if !solution.is_certified() {
        return None;
    }
    let numeral = answers.get(Answer::Value.variable()?)?;
    Some(Run {
        value: answer::number(numeral)?,
        size: solution.size()?,
    })
}

/// Says whether the search for the example's type ends without finding one.
fn has_no_type(engine: &mut Engine, example: &Example) -> Result<bool, Diagnostic> {
    let [typing, ..] = example.steps;
    let mut solutions = engine.pose(&typing.goal(example), Strategy::DepthFirst)?;
    Ok(solutions.next().transpose()?.is_none())
}
