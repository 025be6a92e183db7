//! The results as they are encoded: each goal in LF, its answer and the size of its derivation.

use treize_engine::Solution;
use treize_loop::reproduce::{Answer, Event, NOT_PROVED, Part, Run, Step};

use crate::terminal::output::{self, say};

pub fn print(event: Event) {
    match event {
        Event::Diagnostic(problem) => output::diagnostic(&problem),
        Event::Part(part) => output::line(heading(part)),
        Event::Example(example) => say!("\n{}", example.title),
        Event::Derived {
            example,
            step,
            solution,
            ..
        } => derived(step, &step.goal(example), solution),
        Event::Computed { step, run } => match run {
            Some(Run { value, size }) => {
                row(step.system, &format!("T computes {value}"), &accepted(size))
            }
            None => say!("  {:9} NO VALUE", step.system),
        },
        Event::Variant {
            example,
            is_rejected,
        } => {
            let verdict = if is_rejected { "rejected" } else { "ACCEPTED" };
            say!("  {:22} {verdict}: {}", example.program, example.title);
        }
        Event::Queries { rules, summary } => {
            let verdict = if summary.is_ok() { "passed" } else { "FAILED" };
            let file = rules.with_properties();
            say!("  {file:22} {} queries {verdict}", summary.queries);
        }
        Event::Stated { theorem, statement } => {
            say!("  {:9} {}", theorem.system, indented(&statement))
        }
        Event::Total { is_proved } => {
            row("", "%total", if is_proved { "proved" } else { "FAILED" })
        }
        Event::Certified { certified, left } => {
            let verdict = if left == 0 {
                "certified"
            } else {
                "NOT ALL CERTIFIED"
            };
            row(
                "All",
                &format!("with their lemmas, {} theorems", certified + left),
                verdict,
            );
            say!("  {}", NOT_PROVED.replace('\n', "\n  "));
        }
        Event::Built { example, size } => {
            let verdict = size.map_or_else(|| "NO DERIVATION".to_owned(), accepted);
            let subject = format!("run on {example}, it builds");
            row("", &subject, &verdict);
        }
    }
}

fn heading(part: Part) -> &'static str {
    match part {
        Part::Examples => {
            "Crolard, TR-LACL-2011-5: each derivation is found by search and checked by the kernel.\n\
             The examples and their wrong variants are under the printed rules."
        }
        Part::WrongVariants => "\nWrong variants, which must have no derivation",
        Part::Queries => {
            "\nAll the queries, the witnesses of the errata, and the properties of the rules"
        }
        Part::Theorems => "\nTheorems, under the repaired rules",
    }
}

fn derived(step: &Step, goal: &str, solution: Option<Solution>) {
    let Some(solution) = solution else {
        return row(step.system, goal, "NO DERIVATION");
    };
    let (true, Some(size)) = (solution.is_certified(), solution.size()) else {
        return row(step.system, goal, &format!("NOT CERTIFIED\n{solution}"));
    };
    row(step.system, goal, &accepted(size));
    // A translation is too long to show.
    if step.answer != Answer::Translation {
        for (name, term) in solution.bindings() {
            say!("{:12}{name} = {}", "", indented(term));
        }
    }
}

fn row(system: &str, subject: &str, verdict: &str) {
    say!("  {system:9} {subject:35} {verdict}");
}

fn accepted(size: u64) -> String {
    format!("{size:6} rules, kernel: accepted")
}

/// Sets the later lines of `text` in from the column that its first starts in.
fn indented(text: &str) -> String {
    text.replace('\n', "\n                ")
}
