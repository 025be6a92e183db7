//! Mode errors.

use treize_print::{Naming, Printer, Style, Tagged};
use treize_syntax::Polarity;
use treize_unify::{Constant, Scope, Term};

use super::check::{Demand, Flaw, Lack, Unknown};
use super::occurrence::{self, Occurrence};
use super::variables::{Status, Variables};
use crate::checker::Checker;
use crate::clause::{Atom, Premise};
use crate::rule::Rule;
use crate::{Culprit, Fault, Step, Variable};

/// Where a run has stopped.
pub(super) struct Stop<'r> {
    pub rule: &'r Rule<'r>,
    pub demand: Demand,
    /// The position of the premise, or `None` in the conclusion.
    pub premise: Option<usize>,
    /// The way from that premise into its hypotheses.
    pub path: Vec<Step>,
    pub variables: Variables,
}

impl Checker<'_> {
    pub(super) fn mode_fault(&mut self, stop: Stop, flaw: Flaw) -> Fault {
        let mut fault = match flaw {
            Flaw::NoMode(family) => self.modeless(&stop, family),
            Flaw::Lacking(lack, atom, unknowns) => self.lacking(&stop, lack, atom, &unknowns),
        };
        fault.details.path.splice(..0, stop.path);
        fault.at(stop.rule.source, stop.premise)
    }

    fn modeless(&self, stop: &Stop, family: Constant) -> Fault {
        let (directive, signs) = if stop.demand == Demand::Unique {
            ("%unique", "`-1` on each output that those determine")
        } else {
            ("%mode", "`-` on each output")
        };
        let family = self.name(family);
        let rule = stop.rule.source.cite(self.notation, "this rule");
        Fault::new(format!(
            "`{family}` has no `{directive}`, but {rule} depends on it"
        ))
        .note(format!(
            "give `{family}` a `{directive}` first, with `+` on each input and {signs}"
        ))
    }

    fn lacking(&mut self, stop: &Stop, lack: Lack, atom: Atom, unknowns: &[Unknown]) -> Fault {
        let (unknown, found) = self.clearest(&stop.variables, atom, unknowns);
        let (variable, status) = (unknown.variable, stop.variables.status(unknown.variable));
        let place = self.place(atom.family, unknown.argument);
        let is_to_be_ground = lack != Lack::Constrained && status < Status::Ground;
        let complaint = match lack {
            Lack::Input => format!("may not be ground in {place}, which is an input"),
            Lack::Output if is_to_be_ground => {
                format!("may not be ground in {place}, which is an output")
            }
            Lack::Output => format!("may not be unique in {place}"),
            Lack::Constrained => format!("is already constrained in {place}, which is an output"),
        };
        let culprit = self.culprit(
            &stop.variables,
            variable,
            &found,
            complaint,
            is_to_be_ground,
        );
        let mut fault = Fault::new(format!("`{}` {}", culprit.variable.name, culprit.complaint));
        fault.details.culprit = Some(culprit);
        fault.details.path = found.path;
        match lack {
            Lack::Input => self.advise_on_input(fault, stop, variable),
            Lack::Output if is_to_be_ground => fault
                .note(why_open(status, "a premise"))
                .note("use what is ground, add a premise that yields it, or change the `%mode`"),
            Lack::Output => fault
                .note("it comes from an output that is not `-1`, or from a premise whose inputs are not unique")
                .note("claim `-1` of that output too, or only `-` of this one"),
            Lack::Constrained => self.advise_on_constraint(fault, stop, variable),
        }
    }

    /// The first of `unknowns` that stands outside all implicit arguments. A term that is left open
    /// leaves its indices open too, and those are not the cause.
    fn clearest(
        &mut self,
        variables: &Variables,
        atom: Atom,
        unknowns: &[Unknown],
    ) -> (Unknown, Occurrence) {
        let occurrences = unknowns.iter().filter_map(|&unknown| {
            let index = (variables.0.len() - 1 - unknown.variable) as u32;
            let position = std::iter::once(unknown.argument);
            let found =
                occurrence::in_arguments(self.store, self.notation, atom.term, position, index)?;
            Some((unknown, found))
        });
        let clearest =
            occurrences.min_by_key(|(_, found)| (found.hidden_in.is_some(), found.path.is_empty()));
        let nowhere = Occurrence {
            path: Vec::new(),
            hidden_in: None,
        };
        clearest.unwrap_or((unknowns[0], nowhere))
    }

    fn culprit(
        &mut self,
        variables: &Variables,
        variable: usize,
        found: &Occurrence,
        complaint: String,
        is_to_be_ground: bool,
    ) -> Culprit {
        let (mut scope, mut values, mut types) = (Scope::EMPTY, Vec::<Term>::new(), Vec::new());
        for (binder, _) in &variables.0 {
            let ty = self.store.instantiate(binder.ty, &values);
            let (inner, value) = self.store.extend(scope, binder.hint, ty);
            scope = inner;
            values.push(value);
            types.push(ty);
        }
        let hidden_in = (found.hidden_in.as_ref())
            .map(|hidden| (hidden.head, self.store.instantiate(hidden.term, &values)));
        let fits = Vec::from_iter(
            types
                .iter()
                .map(|&ty| self.store.equal(ty, types[variable])),
        );
        let mut printer: Printer<Tagged> = self.printer(Naming::default()).with_sink();
        printer.enter(scope);
        let mut describe = |variable: usize| Variable {
            name: printer.term(values[variable]).to_string(),
            ty: printer.term(types[variable]),
            fits: fits[variable],
        };
        let ground = (0..values.len()).filter(|&known| {
            let (binder, status) = variables.0[known];
            status >= Status::Ground && !binder.is_hole()
        });
        Culprit {
            variable: describe(variable),
            complaint,
            ground: is_to_be_ground.then(|| ground.map(describe).collect()),
            hidden_in: hidden_in.map(|(head, term)| {
                printer.style = Style {
                    implicit: true,
                    ..Style::BRIEF
                };
                (head, printer.term(term))
            }),
        }
    }

    fn place(&self, family: Constant, argument: usize) -> String {
        let name = self.name(family);
        match argument.checked_sub(self.notation.implicit(family)) {
            Some(explicit) => format!("argument {} of `{name}`", explicit + 1),
            None => format!("an implicit argument of `{name}`"),
        }
    }

    fn advise_on_input(&mut self, fault: Fault, stop: &Stop, variable: usize) -> Fault {
        let premises = stop.rule.clause.premises.iter();
        let mut later = premises.filter(|premise| Some(premise.position) < stop.premise);
        let yielder =
            later.find_map(|premise| Some((premise, self.yields(stop.rule, premise, variable)?)));
        let Some((premise, path)) = yielder else {
            let status = stop.variables.status(variable);
            return fault
                .note(why_open(status, "an earlier premise"))
                .note("use what is ground, yield it in an earlier premise, or change the `%mode`");
        };
        let family = self.name(premise.call.family);
        fault
            .also(
                stop.rule.source,
                Some(premise.position),
                path,
                "yielded here, too late",
            )
            .note(format!(
                "a premise of `{family}` yields it, but runs after this one"
            ))
            .note("premises run from the conclusion outwards, so move that one nearer to it")
    }

    fn advise_on_constraint(&mut self, fault: Fault, stop: &Stop, variable: usize) -> Fault {
        let fault = fault
            .note("the premise may give any value there, so take it in a new variable")
            .note("if the two must be equal, prove that in a lemma");
        let (rule, label) = (stop.rule, "constrained here");
        let (conclusion, own) = (rule.clause.conclusion, rule.clause.variables.len());
        let index = (rule.context.len() + own).checked_sub(variable + 1);
        // Beyond what the premise sees, the variables are those of a hypothesis.
        if stop.path.is_empty()
            && let Some(path) =
                index.and_then(|index| self.find(conclusion, Polarity::Input, index))
        {
            return fault.also(rule.source, None, path, label);
        }
        for premise in &rule.clause.premises {
            if stop.path.is_empty()
                && Some(premise.position) > stop.premise
                && let Some(path) = self.yields(rule, premise, variable)
            {
                return fault.also(rule.source, Some(premise.position), path, label);
            }
        }
        fault
    }

    /// The way to `variable` in an output of `premise`.
    fn yields(&mut self, rule: &Rule, premise: &Premise, variable: usize) -> Option<Vec<Step>> {
        let index = (rule.context.len() + premise.visible).checked_sub(variable + 1)?;
        let index = index + premise.parameters().count();
        self.find(premise.call, Polarity::Output, index)
    }

    fn find(&mut self, atom: Atom, polarity: Polarity, index: usize) -> Option<Vec<Step>> {
        let mode = self.theory.mode(atom.family)?;
        let positions = (0..mode.len()).filter(|&position| mode[position] == polarity);
        occurrence::in_arguments(
            self.store,
            self.notation,
            atom.term,
            positions,
            index as u32,
        )
        .map(|found| found.path)
    }
}

/// Why a variable is not ground, once the inputs and `premises` have had their effect.
fn why_open(status: Status, premises: &str) -> String {
    if status == Status::Touched {
        "matching does not determine it: that takes an occurrence with only distinct bound\nvariables for arguments, and in no argument of another variable".to_owned()
    } else {
        format!("no input and no output of {premises} determines it")
    }
}
