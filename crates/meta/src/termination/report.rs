//! The messages of termination and reduction errors.

use treize_print::{Naming, Printer, Style};
use treize_syntax::{Order, Relation};
use treize_unify::{Constant, deeper};

use super::context::Object;
use super::formula::Comparison;
use super::rules::RuleChecker;
use super::subterm::STEPS;
use crate::checker::Fault;
use crate::clause::Atom;
use crate::rule::Source;

/// Why a comparison must hold.
#[derive(Copy, Clone)]
pub(super) enum Duty {
    /// For a recursive call to be a step down.
    Call { caller: Atom, callee: Atom },
    /// For the conclusion to satisfy a reduction.
    Conclusion(Atom),
    /// For the head of a hypothesis to satisfy one.
    Hypothesis(Atom),
}

impl RuleChecker<'_> {
    pub fn unordered(&self, family: Constant) -> Fault {
        let (rule, family) = (self.cited(), self.notation.name(family));
        Fault::new(format!("{rule} depends on `{family}`, which is not known to terminate"))
            .note(format!("check `{family}` first with `%terminates` or `%total`, or in this directive if they call each other"))
    }

    pub fn unrelated(&mut self, caller: Atom, callee: Atom) -> Fault {
        let rule = match self.source {
            Source::Declared(_) => format!("a hypothesis of {}", self.cited()),
            Source::Hypothesis(..) => self.cited(),
        };
        let [from, to] = [caller.family, callee.family].map(|family| self.notation.name(family));
        let fault = Fault::new(format!(
            "{rule} lets `{from}` call `{to}`, which may call it back"
        ));
        calls(fault, &mut self.printer(), caller, callee)
            .note(format!("check `{from}` and `{to}` in one directive"))
    }

    pub fn unproved(&mut self, goal: &Comparison, duty: Duty) -> Fault {
        let rule = self.cited();
        let message = match duty {
            Duty::Call { .. } if goal.relation == Relation::Less => {
                format!("a recursive call in {rule} is not known to be smaller")
            }
            Duty::Call { .. } => format!("a recursive call in {rule} may be larger"),
            Duty::Conclusion(_) => format!("{rule} is not known to satisfy the reduction"),
            Duty::Hypothesis(head) => {
                let family = self.notation.name(head.family);
                format!("a hypothesis of {rule} is not known to satisfy a reduction of `{family}`")
            }
        };
        self.explain(Fault::new(message), goal, duty)
    }

    pub fn undecided(&mut self, goal: &Comparison, duty: Duty) -> Fault {
        let rule = self.cited();
        let fault = Fault::new(format!(
            "a comparison in {rule} was not decided within {STEPS} steps"
        ));
        self.explain(fault, goal, duty)
    }

    fn explain(&mut self, fault: Fault, goal: &Comparison, duty: Duty) -> Fault {
        let known = std::mem::take(&mut self.known);
        let printer = &mut self.printer();
        let fault = match duty {
            Duty::Call { caller, callee } => calls(fault, printer, caller, callee),
            Duty::Conclusion(head) => {
                fault.note(format!("conclusion: {}", printer.term(head.term)))
            }
            Duty::Hypothesis(head) => {
                fault.note(format!("hypothesis: {}", printer.term(head.term)))
            }
        };
        let fault = fault.note(format!("needed: {}", comparison(printer, goal)));
        known.iter().fold(fault, |fault, fact| {
            fault.note(format!("known: {}", comparison(printer, fact)))
        })
    }

    fn cited(&self) -> String {
        self.source.cite(self.notation, "this rule")
    }

    fn printer(&mut self) -> Printer<'_> {
        let scope = self.context.scope();
        let mut printer = Printer::new(
            self.context.store,
            self.notation,
            Naming::default(),
            Style::BRIEF,
        );
        printer.enter(scope);
        printer
    }
}

fn calls(fault: Fault, printer: &mut Printer, caller: Atom, callee: Atom) -> Fault {
    let fault = fault.note(format!("caller: {}", printer.term(caller.term)));
    fault.note(format!("callee: {}", printer.term(callee.term)))
}

fn comparison(printer: &mut Printer, comparison: &Comparison) -> String {
    let sign = match comparison.relation {
        Relation::Less => "<",
        Relation::LessOrEqual => "<=",
        Relation::Equal => "=",
    };
    format!(
        "{} {sign} {}",
        measure(printer, &comparison.left),
        measure(printer, &comparison.right)
    )
}

fn measure(printer: &mut Printer, order: &Order<Object>) -> String {
    let (open, parts, close) = match order {
        Order::Argument(argument) => return printer.argument(argument.term),
        Order::Lexicographic(parts) => ('{', parts, '}'),
        Order::Simultaneous(parts) => ('[', parts, ']'),
    };
    let parts: Vec<String> = parts
        .iter()
        .map(|part| deeper(|| measure(printer, part)))
        .collect();
    format!("{open}{}{close}", parts.join(" "))
}
