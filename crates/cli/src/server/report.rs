//! What a load prints at each level of chatter.

use std::io::{self, Write};

use treize_engine::{Diagnostic, Event, Location, Solution};

use super::STANDARD_INPUT;
use super::input::Input;
use crate::terminal::output::{self, say};

/// The least chatter at which declarations, queries and solutions are printed.
pub const CHATTER_ANSWERS: u32 = 3;

const END_OF_QUERY: &str = "____________________________________________";

pub struct Reporter {
    pub chatter: u32,
    pub input: Input,
}

impl Reporter {
    pub fn tell(&self, event: Event) {
        let answers = self.chatter >= CHATTER_ANSWERS;
        match event {
            Event::Opened(file) if self.chatter == 1 => say!("[Loading file {file} ...]"),
            Event::Opened(file) if self.chatter > 1 => say!("[Opening file {file}]"),
            Event::Closed(file) if self.chatter > 1 => say!("[Closing file {file}]"),
            Event::Warning(warning) if self.chatter > 0 => output::line(warning),
            Event::Declared(text) | Event::QueryStarted(text) if answers => output::line(text),
            Event::Solution(found) => {
                // Twelf's tabled search has a heading of its own.
                let plural = if found.is_tabled() { "s" } else { "" };
                say!("---------- Solution{plural} {} ----------", found.number());
                solution(&found);
            }
            Event::QueryFinished(_) if answers => say!("{END_OF_QUERY}\n"),
            Event::Diagnostic(problem) if self.input.has_caused(&problem) => {}
            Event::Diagnostic(problem) => output::line(for_emacs(problem)),
            Event::Hole(hole) => output::line(for_emacs(hole.diagnostic)),
            _ => {}
        }
    }
}

/// In the first line of a text that it has sent, Twelf's Emacs mode takes column 2 for the first.
/// Column 1 would send it to the line before.
fn for_emacs(mut problem: Diagnostic) -> Diagnostic {
    if let Some(Location { file, start, .. }) = problem.location_mut()
        && file == STANDARD_INPUT
        && (start.line, start.column) == (1, 1)
    {
        start.column = 2;
    }
    problem
}

pub fn solution(solution: &Solution) {
    let equation = |(name, term)| format!("{name} = {term}");
    // Twelf lists the last variable first.
    let mut bindings: Vec<_> = solution.bindings().map(equation).collect();
    bindings.reverse();
    if bindings.is_empty() {
        say!("Empty Substitution.");
    } else {
        say!("{}.", bindings.join(";\n"));
    }
    if let Some(proof) = solution.proof() {
        say!("{}.", equation(proof));
    }
    if !solution.constraints().is_empty() {
        let constraints = solution.constraints().join(";\n");
        say!("Remaining constraints:\n{constraints}.");
    }
}

/// Prints a question, with no end of line.
pub fn prompt(text: &str) {
    let mut out = io::stdout();
    if let Err(failure) = out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        output::give_up(&failure);
    }
}
