//! The results in the report's notation and in words, for someone who has the report open.

use treize_engine::Solution;
use treize_loop::notation;
use treize_loop::reproduce::{Answer, Event, NOT_PROVED, Part, Run};
use treize_loop::rules::Rules;

use crate::terminal::output::{self, say};

/// The columns that a type may take, after its label.
const WIDTH: usize = 72;

const EXAMPLES: &str = "\
Crolard, TR-LACL-2011-5. Search finds each derivation, and the kernel checks it.
ID is the dependent type system for imperative programs, and FD that for their
functional translations. IS and FS are the simple systems.

The examples, under the printed rules (--rules report)";

pub fn print(event: Event) {
    match event {
        Event::Diagnostic(problem) => output::diagnostic(&problem),
        Event::Part(part) => output::line(heading(part)),
        Event::Example(example) => say!("\n  {}", example.title),
        Event::Derived {
            step,
            solution,
            found_type,
            ..
        } => {
            if !solution.as_ref().is_some_and(Solution::is_certified) {
                row(step.system, "NO DERIVATION THAT THE KERNEL ACCEPTS");
            } else if let Some(found_type) = found_type {
                let label = match step.answer {
                    Answer::Type => format!("in {}", step.system),
                    _ => "translated".to_owned(),
                };
                row(&label, &notation::block(&found_type, WIDTH));
            } else if step.answer == Answer::Nothing {
                let label = format!("in {}", step.system);
                row(&label, "the translated program has that type");
            }
        }
        Event::Computed { run, .. } => match run {
            Some(Run { value, .. }) => row("returns", &value.to_string()),
            None => row("returns", "NO VALUE"),
        },
        Event::Variant {
            example,
            is_rejected,
        } => {
            let verdict = if is_rejected { "rejected" } else { "ACCEPTED" };
            say!("  {verdict}  {}: {}", example.original, example.title);
        }
        Event::Queries { rules, summary } => {
            let verdict = if summary.is_ok() { "passed" } else { "FAILED" };
            let rules = match rules {
                Rules::Report => "printed",
                Rules::Repaired => "repaired",
            };
            say!("  {verdict:8}  {} under the {rules} rules", summary.queries);
        }
        Event::Stated { theorem, .. } => {
            say!("  {:20}  {}", theorem.family, hanging(theorem.words, 24));
        }
        Event::Total { is_proved: false } => say!("{:24}NOT PROVED", ""),
        Event::Built { size: None, .. } => say!("{:24}IT FAILS ON ITS EXAMPLE", ""),
        Event::Total { .. } | Event::Built { .. } => {}
        Event::Certified { certified, left } => {
            if left == 0 {
                say!("\n  Proved total and certified: {certified} theorems, lemmas included.");
            } else {
                say!(
                    "\n  NOT CERTIFIED: {left} of {} theorems.",
                    certified + left
                );
            }
            say!("  {}", hanging(NOT_PROVED, 2));
        }
    }
}

fn heading(part: Part) -> &'static str {
    match part {
        Part::Examples => EXAMPLES,
        Part::WrongVariants => "\nWrong variants, which must have no type",
        Part::Queries => "\nQueries on the figures' types, the errata and the rules",
        Part::Theorems => "\nTheorems, under the repaired rules (--rules repaired)",
    }
}

fn row(label: &str, text: &str) {
    say!("    {label:11} {}", hanging(text, 16));
}

/// Sets the later lines of `text` at `column`, where its first starts.
fn hanging(text: &str, column: usize) -> String {
    text.replace('\n', &format!("\n{:column$}", ""))
}
