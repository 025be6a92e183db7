//! `treize reproduce`: the report's examples, found by search and checked by the kernel.

mod examples;
mod page;
mod theorems;

use std::path::Path;

use treize_engine::{Diagnostic, Engine, Solution, Strategy, Summary};

use self::examples::{CORRECT, Example, RUN, Step, WRONG};
use crate::builtin::{Embedded, Rules};
use crate::commands::render;
use crate::setup::Setup;
use crate::status::Status;
use crate::terminal::output::{self, say};

/// The variable that stands for a translated program, which is too long to show.
const TRANSLATION: &str = "T";

/// What fills the holes of a [`Step`]: the hole's name, and a term.
type Answers = Vec<(String, String)>;

pub fn run(setup: &Setup, html: Option<&Path>) -> Status {
    let reproduced = reproduce(setup).unwrap_or_else(|problem| {
        output::diagnostic(&problem);
        false
    });
    if reproduced {
        say!("Everything is as expected.");
    } else {
        output::error("the report's results were not reproduced");
    }
    match html {
        Some(path) if reproduced => write_page(setup, path),
        _ => Status::accepted_if(reproduced),
    }
}

fn write_page(setup: &Setup, path: &Path) -> Status {
    match page::draw(setup) {
        Ok(Some(page)) => return render::replace(path, &page),
        Ok(None) => output::error("a derivation for the page was not found"),
        Err(problem) => output::diagnostic(&problem),
    }
    Status::Rejected
}

fn reproduce(setup: &Setup) -> Result<bool, Diagnostic> {
    // The queries say which type each figure must have, so loading them checks that.
    let (mut engine, printed) = load(setup, Rules::Report.with_properties());
    if !printed.is_ok() {
        return Ok(false);
    }
    say!("Crolard, TR-LACL-2011-5: each derivation is found by search and checked by the kernel.");
    let mut expected = true;
    for example in CORRECT {
        say!("\n{}", example.title);
        expected &= derive(&mut engine, example)?;
    }
    say!("\nWrong variants, which must have no derivation");
    for example in WRONG {
        expected &= refute(&mut engine, example)?;
    }

    say!("\nAll the queries, the witnesses of the errata, and the properties of the rules");
    let (_, repaired) = load(setup, Rules::Repaired.with_properties());
    for (rules, summary) in [(Rules::Report, &printed), (Rules::Repaired, &repaired)] {
        let verdict = if summary.is_ok() { "passed" } else { "FAILED" };
        let file = rules.with_properties();
        say!("  {file:22} {} queries {verdict}", summary.queries);
    }

    say!("\nUnder the repaired rules, every well-typed program has a well-typed translation");
    let (mut engine, proofs) = load(setup, theorems::CONFIGURATION);
    expected &= proofs.is_ok() && theorems::report(&mut engine)?;
    say!("");
    Ok(expected && repaired.is_ok())
}

fn load(setup: &Setup, configuration: &str) -> (Engine, Summary) {
    let mut engine = setup.engine();
    engine.options.answers = false;
    let summary = engine.load_from(&Embedded, configuration, output::errors_only);
    engine.options.answers = true;
    (engine, summary)
}

/// Takes the example through its steps, and says whether the kernel accepted them all.
fn derive(engine: &mut Engine, example: &Example) -> Result<bool, Diagnostic> {
    let mut answers = Answers::new();
    for step in example.steps {
        let heading = format!(
            "  {:9} {:35}",
            step.system,
            goal(step, example, &[]).replace(['{', '}'], "")
        );
        let Some(solution) = engine
            .pose(&goal(step, example, &answers), Strategy::Certified)?
            .next()
        else {
            say!("{heading} NO DERIVATION");
            return Ok(false);
        };
        let solution = solution?;
        let (true, Some(size)) = (solution.is_certified(), solution.size()) else {
            say!("{heading} NOT CERTIFIED\n{solution}");
            return Ok(false);
        };
        say!("{heading} {size:6} rules, kernel: accepted");
        for (name, term) in solution.bindings() {
            if name != TRANSLATION {
                say!("{:12}{name} = {}", "", indented(term));
            }
            answers.push((name.to_owned(), term.to_owned()));
        }
    }
    match example.value {
        Some(due) => compute(engine, &goal(&RUN, example, &answers), due),
        None => Ok(true),
    }
}

/// Sets the later lines of `text` in from the column that its first starts in.
fn indented(text: &str) -> String {
    text.replace('\n', "\n                ")
}

/// The first solution of `goal`, if the kernel accepts it.
fn certified(engine: &mut Engine, goal: &str) -> Result<Option<Solution>, Diagnostic> {
    let solution = engine.pose(goal, Strategy::Certified)?.next().transpose()?;
    Ok(solution.filter(Solution::is_certified))
}

/// Searches for the number `N` of `goal`, and says whether it is the one that is due.
fn compute(engine: &mut Engine, goal: &str, due: usize) -> Result<bool, Diagnostic> {
    let solution = certified(engine, goal)?;
    let run = solution.and_then(|it| Some((it.size()?, successors(it.binding("N")?))));
    let Some((size, value)) = run else {
        say!("  {:9} NO VALUE", RUN.system);
        return Ok(false);
    };
    let heading = format!("T computes {value}");
    say!(
        "  {:9} {heading:35} {size:6} rules, kernel: accepted",
        RUN.system
    );
    Ok(value == due)
}

/// The number that `s (s ... zero)` stands for.
fn successors(numeral: &str) -> usize {
    let words = numeral.split(|it: char| !it.is_alphanumeric());
    words.filter(|&word| word == "s").count()
}

/// Says whether the search for the example's type ends without finding one.
fn refute(engine: &mut Engine, example: &Example) -> Result<bool, Diagnostic> {
    let mut solutions =
        engine.pose(&goal(&example.steps[0], example, &[]), Strategy::DepthFirst)?;
    let rejected = solutions.next().transpose()?.is_none();
    let verdict = if rejected { "rejected" } else { "ACCEPTED" };
    say!("  {:22} {verdict}: {}", example.program, example.title);
    Ok(rejected)
}

fn goal(step: &Step, example: &Example, answers: &[(String, String)]) -> String {
    let goal = step.goal.replace("{program}", example.program);
    answers.iter().fold(goal, |goal, (name, term)| {
        goal.replace(&format!("{{{name}}}"), &format!("({term})"))
    })
}
