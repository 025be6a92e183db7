//! The observer behind traces and profiles.

use std::ops::ControlFlow;

use treize_print::{Naming, Notation, Printer, Style};
use treize_search::{Call, CallNumber, Observer, Used};
use treize_unify::{Constant, Halt, Store};

use crate::internal::{Counts, Resume, Watch};

/// A goal that has been called and not given up.
struct Live {
    number: CallNumber,
    /// A position among the live goals.
    parent: Option<usize>,
    depth: usize,
    family: Option<Constant>,
    clause: Option<Used>,
    solved: bool,
    /// As it was called. It is empty if there is no trace.
    text: String,
}

#[derive(Copy, Clone, Default, PartialEq, Eq)]
enum Pace {
    #[default]
    Running,
    Stepping,
    /// Silent below this depth.
    Over(usize),
}

/// What is remembered of a search between its runs.
#[derive(Default)]
pub(crate) struct Progress {
    /// In the order they were called.
    goals: Vec<Live>,
    present: Option<usize>,
    pace: Pace,
    /// The length of the texts of the goals.
    text: usize,
}

pub(crate) struct Follower<'a> {
    pub progress: &'a mut Progress,
    pub watch: &'a mut Watch,
    pub notation: &'a Notation,
    pub naming: Naming,
}

impl Follower<'_> {
    /// Gives up the goals from position `kept` on.
    pub fn give_up(&mut self, kept: usize) {
        for position in (kept..self.progress.goals.len()).rev() {
            self.count(self.progress.goals[position].clause, |it| {
                &mut it.backtracks
            });
            if !self.progress.goals[position].solved {
                self.tell(position, "fail", None);
            }
            self.progress.text -= self.progress.goals[position].text.len();
            self.progress.goals.pop();
        }
    }

    fn count(&mut self, clause: Option<Used>, counter: fn(&mut Counts) -> &mut u64) {
        if let (Some(Used::Rule(rule)), Some(profile)) = (clause, &mut self.watch.profile) {
            *counter(profile.entry(rule).or_default()) += 1;
        }
    }

    fn position(&self, number: CallNumber) -> usize {
        self.progress
            .goals
            .partition_point(|goal| goal.number < number)
    }

    fn text(&mut self, store: &mut Store, call: Call) -> String {
        if self.watch.trace.is_none() {
            return String::new();
        }
        let style = Style {
            nodes: 60,
            ..Style::ONE_LINE
        };
        let mut printer = Printer::new(store, self.notation, self.naming.clone(), style);
        printer.enter(call.scope);
        printer.term(call.atom)
    }

    /// Shows a line about a goal, if it is asked for, and pauses if that is.
    fn tell(&mut self, position: usize, port: &str, text: Option<&str>) {
        const DEEPEST_INDENT: usize = 20;
        let Some(trace) = &mut self.watch.trace else {
            return;
        };
        let goal = &self.progress.goals[position];
        let rule = match goal.clause {
            Some(Used::Rule(rule)) if port != "fail" => Some(rule),
            _ => None,
        };
        let is_among = |constant: Option<Constant>, names: &[String]| {
            constant.is_some_and(|it| names.iter().any(|name| name == self.notation.name(it)))
        };
        let pauses = match self.progress.pace {
            Pace::Stepping => true,
            Pace::Over(depth)
                if goal.depth > depth || matches!(port, "use" | "retry") && goal.depth == depth =>
            {
                return;
            }
            Pace::Over(_) => true,
            Pace::Running if port == "call" => is_among(goal.family, &trace.breakpoints),
            Pace::Running => port == "use" && is_among(rule, &trace.breakpoints),
        };
        let shown = trace.shown.as_ref().is_some_and(|names| {
            names.is_empty() || is_among(goal.family, names) || is_among(rule, names)
        });
        if pauses || shown {
            let indent = "  ".repeat(goal.depth.min(DEEPEST_INDENT));
            trace.console.show(&format!(
                "{:>3} {indent}{port:<5} {}",
                goal.depth,
                text.unwrap_or(&goal.text)
            ));
        }
        if pauses {
            self.progress.pace = match trace.console.pause() {
                Resume::Over if !goal.solved && port != "fail" => Pace::Over(goal.depth),
                Resume::Step | Resume::Over => Pace::Stepping,
                Resume::Continue => Pace::Running,
                Resume::Abort => Halt::Interrupted.raise(),
            };
        }
    }
}

impl Observer for Follower<'_> {
    fn call(&mut self, store: &mut Store, call: Call) -> ControlFlow<()> {
        let (parent, text) = (self.progress.present, self.text(store, call));
        self.progress.text += text.len();
        store.require(size_of_val(&self.progress.goals[..]) + self.progress.text);
        self.progress.goals.push(Live {
            number: call.number,
            parent,
            depth: parent.map_or(0, |it| self.progress.goals[it].depth + 1),
            family: store.target(call.atom),
            clause: None,
            solved: false,
            text,
        });
        self.tell(self.progress.goals.len() - 1, "call", None);
        ControlFlow::Continue(())
    }

    fn attempt(&mut self, _: &mut Store, goal: CallNumber, clause: Used, matched: bool) {
        let position = self.position(goal);
        self.give_up(position + 1);
        // Backtracking into a solved goal reopens it, and the goals that it was part of.
        let mut reopened = Some(position);
        while let Some(goal) = reopened
            .map(|it| &mut self.progress.goals[it])
            .filter(|it| it.solved)
        {
            (goal.solved, reopened) = (false, goal.parent);
        }
        if let given_up @ Some(_) = self.progress.goals[position].clause.take() {
            self.count(given_up, |it| &mut it.backtracks);
            self.tell(position, "retry", None);
        }
        self.count(Some(clause), |it| &mut it.tries);
        if !matched {
            return self.count(Some(clause), |it| &mut it.backtracks);
        }
        (self.progress.goals[position].clause, self.progress.present) =
            (Some(clause), Some(position));
        let name = match clause {
            Used::Rule(rule) => self.notation.name(rule),
            Used::Hypothesis(_) => "a hypothesis",
            Used::Solver => "the solver",
        };
        self.tell(position, "use", Some(name));
    }

    fn exit(&mut self, store: &mut Store, call: Call) {
        let (position, text) = (self.position(call.number), self.text(store, call));
        let goal = &mut self.progress.goals[position];
        (goal.solved, self.progress.present) = (true, goal.parent);
        self.count(self.progress.goals[position].clause, |it| &mut it.successes);
        self.tell(position, "exit", Some(&text));
    }
}
