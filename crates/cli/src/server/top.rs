//! `top` and `Table.top`: goals at a prompt, until an interrupt or the end of the input.

use std::time::Instant;

use treize_engine::{Diagnostic, Strategy};

use super::Server;
use super::input::{Input, Stop};
use super::report::{self, CHATTER_ANSWERS};
use crate::terminal::output::{self, say};

impl Server {
    pub(super) fn top(&mut self, solve: fn(&mut Server, &str)) {
        loop {
            report::prompt("?- ");
            match self.input.phrase() {
                Ok(goal) => solve(self, &goal),
                Err(Stop::Interrupt) => return say!("\ninterrupt"),
                Err(Stop::End) => return say!(""),
            }
        }
    }

    pub(super) fn solve(&mut self, goal: &str) {
        self.engine.options.answers = true;
        let mut solutions = match self.engine.pose(goal, Strategy::DepthFirst) {
            Ok(solutions) => solutions,
            Err(problem) => return complain(&self.input, problem),
        };
        if self.chatter >= CHATTER_ANSWERS {
            say!("Solving...");
        }
        loop {
            let start = Instant::now();
            let next = solutions.next();
            self.timers.solving += start.elapsed();
            match next {
                None => return say!("No more solutions"),
                Some(Err(problem)) => return complain(&self.input, problem),
                Some(Ok(found)) => report::solution(&found),
            }
            report::prompt("More? ");
            let answer = self.input.line().unwrap_or_default();
            if !answer.trim_start().starts_with(['y', 'Y', ';']) {
                return;
            }
        }
    }

    pub(super) fn solve_tabled(&mut self, goal: &str) {
        let start = Instant::now();
        let outcome = (self.engine.pose(goal, Strategy::Tabled(None))).and_then(|mut answers| {
            answers.try_for_each(|answer| answer.map(|found| report::solution(&found)))
        });
        match outcome {
            Ok(()) => say!("No more solutions"),
            Err(problem) => complain(&self.input, problem),
        }
        self.timers.solving += start.elapsed();
    }
}

/// Prints an error in a goal, as one in standard input.
fn complain(input: &Input, mut problem: Diagnostic) {
    if input.has_caused(&problem) {
        return;
    }
    if let Some(location) = problem.location_mut() {
        location.file = super::STANDARD_INPUT.to_owned();
    }
    output::line(problem);
}
