//! Traces, the stepper, profiles and explanations. All go to standard error.

use treize_engine::{Console, Engine, Resume, Strategy, Trace};

use crate::arguments::Watching;
use crate::terminal::lines::read_line;
use crate::terminal::{output, progress};

/// Reads the stepper's commands from standard input, a line at a time.
struct Stepper;

impl Console for Stepper {
    fn show(&mut self, line: &str) {
        output::complain(line);
    }

    fn pause(&mut self) -> Resume {
        loop {
            let answer = progress::suspend(|| {
                output::prompt("step? ");
                read_line()
            });
            return match answer.ok().flatten().as_deref().map(str::trim) {
                Some("" | "s") => Resume::Step,
                Some("o") => Resume::Over,
                Some("c") => Resume::Continue,
                Some("a") | None => Resume::Abort,
                Some(_) => {
                    self.show("Enter or s: step.  o: step over.  c: continue.  a: abort.");
                    continue;
                }
            };
        }
    }
}

/// Changes what is traced and where to pause. With neither left, searches run unwatched.
pub fn change_trace(engine: &mut Engine, change: impl FnOnce(&mut Trace)) {
    let watch = &mut engine.observers;
    let off = || Trace {
        shown: None,
        breakpoints: Vec::new(),
        console: Box::new(Stepper),
    };
    let mut trace = watch.trace.take().unwrap_or_else(off);
    change(&mut trace);
    watch.trace = (trace.shown.is_some() || !trace.breakpoints.is_empty()).then_some(trace);
}

/// Applies `--trace` and `--profile` to the searches from here on.
pub fn start(engine: &mut Engine, watching: &Watching) {
    change_trace(engine, |trace| trace.shown.clone_from(&watching.trace));
    if watching.profile {
        engine.observers.start_profile();
    }
}

/// Prints the profile, if one was asked for: the busiest rules first.
pub fn finish(engine: &mut Engine, watching: &Watching) {
    if !watching.profile {
        return;
    }
    let mut rows = engine.take_profile();
    rows.sort_by_key(|(_, counts)| std::cmp::Reverse(counts.tries));
    output::complain(format_args!(
        "{:>10} {:>10} {:>10}  rule",
        "tries", "successes", "backtracks"
    ));
    for (rule, counts) in rows.iter().filter(|(_, counts)| counts.tries > 0) {
        output::complain(format_args!(
            "{:>10} {:>10} {:>10}  {rule}",
            counts.tries, counts.successes, counts.backtracks
        ));
    }
    let unused: Vec<&str> = rows
        .iter()
        .filter(|(_, counts)| counts.successes == 0)
        .map(|(rule, _)| rule.as_str())
        .collect();
    if !unused.is_empty() {
        output::complain(format_args!("Never used: {}", unused.join(" ")));
    }
}

/// Says why `goal` has no solution. Each `level` says more.
pub fn why_not(engine: &mut Engine, goal: &str, level: u32) {
    let solutions = engine.pose(goal, Strategy::Certified);
    match solutions.and_then(|solutions| solutions.why_not(level)) {
        Ok(lines) if lines.is_empty() => output::complain("  the search is too long to explain"),
        Ok(lines) => lines
            .iter()
            .for_each(|line| output::complain(format_args!("  {line}"))),
        Err(problem) => output::diagnostic(&problem),
    }
}
