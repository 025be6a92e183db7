//! The messages of termination and reduction errors.

use treize_print::{Naming, Printer, Sink, Style, Tagged};
use treize_syntax::{Order, Polarity, Relation};
use treize_unify::{Constant, deeper};

use super::cases::Verdict;
use super::context::Object;
use super::formula::Comparison;
use super::rules::RuleChecker;
use super::subterm::{Prover, STEPS};
use crate::Step;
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
        let fault = self.explain(Fault::new(message), goal, duty);
        match duty {
            Duty::Call { .. } => fault,
            Duty::Conclusion(_) | Duty::Hypothesis(_) => fault.note(
                "claim less, or first give a `%reduces` to the premises that yield these terms",
            ),
        }
    }

    /// The step from `call` to what `order` measures, if that is one explicit argument.
    pub fn measured(&self, call: Atom, order: &Order<usize>) -> Option<Step> {
        let Order::Argument(position) = order else {
            return None;
        };
        let explicit = position.checked_sub(self.notation.implicit(call.family))?;
        Some(Step::Argument(Some(call.family), explicit))
    }

    /// Says what to do about a call that is no step down in the callee's `order`.
    pub fn advise_on_call(
        &mut self,
        mut fault: Fault,
        caller: Atom,
        callee: Atom,
        order: &Order<usize>,
    ) -> Fault {
        if let Order::Lexicographic(parts) | Order::Simultaneous(parts) = order
            && parts.is_empty()
        {
            fault = fault.note("the directive's order is empty, which allows no recursion");
        }
        let remedy = if self.context.store.equal(caller.term, callee.term) {
            "this premise repeats the conclusion, so no order will do: remove or change it"
                .to_owned()
        } else if let Some(argument) = self.smaller_input(caller, callee) {
            format!(
                "argument {argument} does get smaller, so an order that begins with it would allow this call"
            )
        } else if let Some(family) = self.yielder(callee, order) {
            let family = self.notation.name(family);
            format!("a `%reduces` on `{family}` can show that what it yields here is smaller")
        } else if caller.family == callee.family {
            "call it on a subterm, or choose another order".to_owned()
        } else {
            "call it on a subterm; only a call to a family listed earlier may keep the same term"
                .to_owned()
        };
        fault.note(remedy)
    }

    /// The family of an earlier premise, one of whose outputs is what `order` measures of `call`.
    fn yielder(&mut self, call: Atom, order: &Order<usize>) -> Option<Constant> {
        let (theory, store) = (self.theory, &mut *self.context.store);
        let measured = Vec::from_iter(
            order
                .arguments()
                .into_iter()
                .map(|&position| store.argument(call.term, position)),
        );
        let yielder = self.earlier.iter().find(|premise| {
            let mode = theory.mode(premise.family).unwrap_or_default();
            let mut outputs =
                (0..mode.len()).filter(|&position| mode[position] == Polarity::Output);
            outputs.any(|position| {
                let output = store.argument(premise.term, position);
                measured.iter().any(|&term| store.equal(term, output))
            })
        });
        yielder.map(|premise| premise.family)
    }

    /// The number of the first explicit input that is smaller in `callee`.
    fn smaller_input(&mut self, caller: Atom, callee: Atom) -> Option<usize> {
        if caller.family != callee.family {
            return None;
        }
        let (mode, implicit) = (
            self.theory.mode(caller.family)?,
            self.notation.implicit(caller.family),
        );
        let mut inputs =
            (implicit..mode.len()).filter(|&position| mode[position] == Polarity::Input);
        let position = inputs.find(|&position| {
            let order = Order::Argument(position);
            let goal = self.compare((callee, &order), Relation::Less, (caller, &order));
            let verdict = Prover::new(&mut self.context, self.theory).prove(&self.known, &goal);
            matches!(verdict, Verdict::Proved)
        })?;
        Some(position - implicit + 1)
    }

    pub fn undecided(&mut self, goal: &Comparison, duty: Duty) -> Fault {
        let rule = self.cited();
        let fault = Fault::new(format!(
            "a comparison in {rule} was not decided within {STEPS} steps"
        ));
        self.explain(fault, goal, duty)
    }

    fn explain(&mut self, fault: Fault, goal: &Comparison, duty: Duty) -> Fault {
        let known = self.known.clone();
        let printer = &mut self.printer();
        let fault = match duty {
            Duty::Call { caller, callee } => calls(fault, printer, caller, callee),
            Duty::Conclusion(head) => fault.showing("conclusion", &printer.term(head.term)),
            Duty::Hypothesis(head) => fault.showing("hypothesis", &printer.term(head.term)),
        };
        let fault = fault.showing("needed", &comparison(printer, goal));
        known.iter().fold(fault, |fault, fact| {
            fault.showing("known", &comparison(printer, fact))
        })
    }

    fn cited(&self) -> String {
        self.source.cite(self.notation, "this rule")
    }

    fn printer(&mut self) -> Printer<'_, Tagged> {
        let scope = self.context.scope();
        let mut printer = Printer::new(
            self.context.store,
            self.notation,
            Naming::default(),
            Style::BRIEF,
        );
        printer.enter(scope);
        printer.with_sink()
    }
}

fn calls(fault: Fault, printer: &mut Printer<Tagged>, caller: Atom, callee: Atom) -> Fault {
    let fault = fault.showing("caller", &printer.term(caller.term));
    fault.showing("callee", &printer.term(callee.term))
}

fn comparison(printer: &mut Printer<Tagged>, comparison: &Comparison) -> Tagged {
    let sign = match comparison.relation {
        Relation::Less => " < ",
        Relation::LessOrEqual => " <= ",
        Relation::Equal => " = ",
    };
    let mut text = Tagged::default();
    measure(printer, &comparison.left, &mut text);
    text.write(sign, None);
    measure(printer, &comparison.right, &mut text);
    text
}

fn measure(printer: &mut Printer<Tagged>, order: &Order<Object>, text: &mut Tagged) {
    let (open, parts, close) = match order {
        Order::Argument(argument) => return text.append(&printer.argument(argument.term)),
        Order::Lexicographic(parts) => ("{", parts, "}"),
        Order::Simultaneous(parts) => ("[", parts, "]"),
    };
    text.write(open, None);
    for (position, part) in parts.iter().enumerate() {
        if position > 0 {
            text.write(" ", None);
        }
        deeper(|| measure(printer, part, text));
    }
    text.write(close, None);
}
