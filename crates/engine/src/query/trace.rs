//! The observer behind traces and profiles.

use std::ops::ControlFlow;

use treize_print::{Naming, Printer, Style};
use treize_search::{Call, CallNumber, Observer, Used};
use treize_signature::Notation;
use treize_unify::{Constant, Store, limits};

use crate::observers::{Counts, Observers, Resume};

/// A goal that has been called and not given up.
struct LiveGoal {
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

/// What has happened to a goal.
#[derive(Copy, Clone, PartialEq, Eq)]
enum Port {
    Call,
    Use,
    Retry,
    Exit,
    Fail,
}

impl Port {
    fn name(self) -> &'static str {
        match self {
            Port::Call => "call",
            Port::Use => "use",
            Port::Retry => "retry",
            Port::Exit => "exit",
            Port::Fail => "fail",
        }
    }
}

/// What is remembered of a search between its runs.
#[derive(Default)]
pub(super) struct CallStack {
    /// In the order they were called.
    goals: Vec<LiveGoal>,
    present: Option<usize>,
    pace: Pace,
    /// The length of the texts of the goals.
    text: usize,
}

pub(super) struct Tracer<'a> {
    pub calls: &'a mut CallStack,
    pub observers: &'a mut Observers,
    pub notation: &'a Notation,
    pub naming: Naming,
}

impl Tracer<'_> {
    /// Gives up the goals from position `kept` on.
    pub fn give_up(&mut self, kept: usize) {
        for position in (kept..self.calls.goals.len()).rev() {
            self.count(self.calls.goals[position].clause, |counts| {
                &mut counts.backtracks
            });
            if !self.calls.goals[position].solved {
                self.tell(position, Port::Fail, None);
            }
            self.calls.text -= self.calls.goals[position].text.len();
            self.calls.goals.pop();
        }
    }

    fn count(&mut self, clause: Option<Used>, counter: fn(&mut Counts) -> &mut u64) {
        if let (Some(Used::Rule(rule)), Some(profile)) = (clause, &mut self.observers.profile) {
            *counter(profile.entry(rule).or_default()) += 1;
        }
    }

    fn position(&self, number: CallNumber) -> usize {
        self.calls
            .goals
            .partition_point(|goal| goal.number < number)
    }

    fn text(&mut self, store: &mut Store, call: Call) -> String {
        if self.observers.trace.is_none() {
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
    fn tell(&mut self, position: usize, port: Port, text: Option<&str>) {
        const DEEPEST_INDENT: usize = 20;
        let Some(trace) = &mut self.observers.trace else {
            return;
        };
        if limits::check().is_err() {
            return;
        }
        let goal = &self.calls.goals[position];
        let rule = match goal.clause {
            Some(Used::Rule(rule)) if port != Port::Fail => Some(rule),
            _ => None,
        };
        let is_among = |constant: Option<Constant>, names: &[String]| {
            constant.is_some_and(|constant| {
                names
                    .iter()
                    .any(|name| name == self.notation.name(constant))
            })
        };
        let pauses = match self.calls.pace {
            Pace::Stepping => true,
            Pace::Over(depth)
                if goal.depth > depth
                    || matches!(port, Port::Use | Port::Retry) && goal.depth == depth =>
            {
                return;
            }
            Pace::Over(_) => true,
            Pace::Running if port == Port::Call => is_among(goal.family, &trace.breakpoints),
            Pace::Running => port == Port::Use && is_among(rule, &trace.breakpoints),
        };
        let shown = trace.shown.as_ref().is_some_and(|names| {
            names.is_empty() || is_among(goal.family, names) || is_among(rule, names)
        });
        if pauses || shown {
            let indent = "  ".repeat(goal.depth.min(DEEPEST_INDENT));
            trace.console.show(&format!(
                "{:>3} {indent}{:<5} {}",
                goal.depth,
                port.name(),
                text.unwrap_or(&goal.text)
            ));
        }
        if pauses {
            self.calls.pace = match trace.console.pause() {
                Resume::Over if !goal.solved && port != Port::Fail => Pace::Over(goal.depth),
                Resume::Step | Resume::Over => Pace::Stepping,
                Resume::Continue => Pace::Running,
                Resume::Abort => {
                    limits::interrupt();
                    Pace::Running
                }
            };
        }
    }
}

impl Observer for Tracer<'_> {
    fn call(&mut self, store: &mut Store, call: Call) -> ControlFlow<()> {
        let (parent, text) = (self.calls.present, self.text(store, call));
        self.calls.text += text.len();
        store.fits(size_of_val(&self.calls.goals[..]) + self.calls.text);
        self.calls.goals.push(LiveGoal {
            number: call.number,
            parent,
            depth: parent.map_or(0, |parent| self.calls.goals[parent].depth + 1),
            family: store.target(call.atom),
            clause: None,
            solved: false,
            text,
        });
        self.tell(self.calls.goals.len() - 1, Port::Call, None);
        ControlFlow::Continue(())
    }

    fn attempt(&mut self, _: &mut Store, goal: CallNumber, clause: Used, matched: bool) {
        let position = self.position(goal);
        self.give_up(position + 1);
        // Backtracking into a solved goal reopens it, and the goals that it was part of.
        let mut reopened = Some(position);
        while let Some(position) = reopened
            && let goal = &mut self.calls.goals[position]
            && goal.solved
        {
            goal.solved = false;
            reopened = goal.parent;
        }
        if let given_up @ Some(_) = self.calls.goals[position].clause.take() {
            self.count(given_up, |counts| &mut counts.backtracks);
            self.tell(position, Port::Retry, None);
        }
        self.count(Some(clause), |counts| &mut counts.tries);
        if !matched {
            return self.count(Some(clause), |counts| &mut counts.backtracks);
        }
        self.calls.goals[position].clause = Some(clause);
        self.calls.present = Some(position);
        let name = match clause {
            Used::Rule(rule) => self.notation.name(rule),
            Used::Hypothesis(_) => "a hypothesis",
            Used::Solver => "the solver",
        };
        self.tell(position, Port::Use, Some(name));
    }

    fn exit(&mut self, store: &mut Store, call: Call) {
        let (position, text) = (self.position(call.number), self.text(store, call));
        let goal = &mut self.calls.goals[position];
        (goal.solved, self.calls.present) = (true, goal.parent);
        self.count(self.calls.goals[position].clause, |counts| {
            &mut counts.successes
        });
        self.tell(position, Port::Exit, Some(&text));
    }
}
