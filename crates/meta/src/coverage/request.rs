//! Case analysis on request, for someone who is writing a proof. No verdict rests on it.

use treize_print::Naming;
use treize_signature::Notation;
use treize_syntax::{Order, Polarity};
use treize_unify::{Constant, Scope, Store, Telescope, Term};

use super::writing::MissingCase;
use super::{Coverage, Side};
use crate::checker::Checker;
use crate::clause::Clause;
use crate::{Fault, Theory};

/// No more cases than these are listed.
const MOST_LISTED: usize = 10_000;

impl Theory {
    /// The cases of `family` that no rule covers. `on` is an input to split first: its name in the
    /// `%mode`, or its position from 1. With no `%worlds`, the context is taken to be empty.
    pub fn missing_cases(
        &self,
        store: &mut Store,
        notation: &Notation,
        family: Constant,
        on: Option<&str>,
    ) -> Result<Vec<MissingCase>, Fault> {
        let mut checker = Checker {
            store,
            notation,
            theory: self,
        };
        let name = notation.name(family);
        checker.require_listable(family)?;
        let Some(mode) = self.mode(family) else {
            return Err(Fault::new(format!("`{name}` needs a `%mode` first"))
                .note("its inputs are what the cases must cover"));
        };
        let first = match on {
            Some(argument) => Some(checker.input(family, mode, argument)?),
            None if self.rules(family).is_empty() => checker.induction_argument(family, mode),
            None => None,
        };
        let (goal, patterns) = checker.any_call(family);
        let blocks = self.blocks(family);
        let mut coverage = Coverage::new(&mut checker, Side::Inputs, family, mode, blocks, goal);
        coverage.most_missing = MOST_LISTED;
        if coverage.analyse(&patterns).is_ok() {
            return Ok(Vec::new());
        }
        match coverage.analyse_from(first, &patterns) {
            Err(stop) if stop.is_some() => Err(coverage.fault(stop)),
            _ => Ok(coverage.take_cases()),
        }
    }

    /// The clauses that replace `rule` when its variable `name` is split. `written` are the names
    /// in its text, which are kept where two variables become one.
    pub fn split(
        &self,
        store: &mut Store,
        notation: &Notation,
        rule: Constant,
        name: &str,
        written: &[&str],
    ) -> Result<Vec<String>, Fault> {
        store.clear();
        let opened = OpenRule::of(store, notation, rule, written);
        let mut checker = Checker {
            store,
            notation,
            theory: self,
        };
        let family = opened.family;
        checker.require_listable(family)?;
        let named = opened.names.iter().find(|(_, other)| other == name);
        let Some(variable) = named.and_then(|&(term, _)| checker.as_variable(term)) else {
            return Err(Fault::new(format!("this rule has no variable `{name}`")));
        };
        let (mode, blocks) = (self.mode(family).unwrap_or_default(), self.blocks(family));
        let goal = opened.conclusion;
        let mut coverage = Coverage::new(&mut checker, Side::Inputs, family, mode, blocks, goal);
        if !coverage.is_splittable(variable) {
            let message = format!("the values of `{name}` are a constraint solver's");
            return Err(Fault::new(message));
        }
        let cases = coverage.cases_of(variable).map_err(|blocked| {
            let naming = coverage.checker.naming_of(&opened.names);
            Fault::new(coverage.explain_blocked(blocked, naming))
        })?;
        let mut clauses: Vec<String> = Vec::new();
        for case in cases {
            let label = match notation.name(rule) {
                "-" => "-".to_owned(),
                label => format!("{label}-{}", clauses.len() + 1),
            };
            let write = |this: &mut Coverage| this.write_rule(&label, &opened, name);
            clauses.extend(coverage.in_case(variable, case, write));
        }
        Ok(clauses)
    }
}

/// A rule, with a metavariable for each of its variables.
struct OpenRule {
    family: Constant,
    conclusion: Term,
    /// In the order that they run.
    premises: Vec<Term>,
    /// Those that were written come first.
    names: Vec<(Term, String)>,
}

impl OpenRule {
    fn of(store: &mut Store, notation: &Notation, rule: Constant, written: &[&str]) -> OpenRule {
        let whole = store.entry(rule).classifier;
        let family = Clause::of(store, whole).conclusion.family;
        let mut telescope = Telescope::new(whole);
        let (mut premises, mut names) = (Vec::new(), Vec::new());
        while let Some((hint, ty)) = telescope.domain(store) {
            let variable = store.meta(Scope::EMPTY, ty);
            if telescope.is_at_premise(store) {
                premises.insert(0, ty);
            } else if let Some(name) = notation.text(hint) {
                names.push((variable, name.to_owned()));
            }
            telescope.supply(store, variable);
        }
        names.sort_by_key(|(_, name)| !written.contains(&name.as_str()));
        OpenRule {
            family,
            conclusion: telescope.rest(store),
            premises,
            names,
        }
    }
}

impl Checker<'_> {
    /// Gives each of `names` to its variable, if that is still a variable.
    pub(super) fn naming_of(&mut self, names: &[(Term, String)]) -> Naming {
        let mut naming = Naming::default();
        for (term, name) in names {
            match self.as_variable(*term) {
                Some(variable) => naming.assign(variable.into(), name),
                None => naming.reserve(name),
            }
        }
        naming
    }

    fn require_listable(&self, family: Constant) -> Result<(), Fault> {
        if self.theory.is_foreign(family) || self.store.entry(family).value.is_some() {
            let name = self.name(family);
            return Err(
                Fault::new(format!("the cases of `{name}` cannot be listed"))
                    .note("it is a defined family, or a constraint solver's"),
            );
        }
        Ok(())
    }

    /// The first argument of the order of `family`, or else its first written input.
    pub(super) fn induction_argument(&self, family: Constant, mode: &[Polarity]) -> Option<usize> {
        fn first(order: &Order<usize>) -> Option<usize> {
            match order {
                Order::Argument(position) => Some(*position),
                Order::Lexicographic(parts) | Order::Simultaneous(parts) => {
                    parts.iter().find_map(first)
                }
            }
        }
        let group = self.theory.facts(family).termination.as_ref();
        let ordered = group.and_then(|group| first(&group.members.get(&family)?.order));
        let written = self.notation.implicit(family)..mode.len();
        let mut positions = ordered.into_iter().chain(written);
        positions.find(|&position| mode.get(position) == Some(&Polarity::Input))
    }

    /// The position of the input that the user calls `argument`.
    fn input(&self, family: Constant, mode: &[Polarity], argument: &str) -> Result<usize, Fault> {
        let implicit = self.notation.implicit(family);
        let inputs = (0..mode.len()).filter(|&position| mode[position] == Polarity::Input);
        let (written, hidden): (Vec<_>, Vec<_>) = inputs.partition(|&input| input >= implicit);
        let number = |position: usize| Some((position.checked_sub(implicit)? + 1).to_string());
        let labels = |position| [self.argument_name(family, position), number(position)];
        let is_meant = |&position: &usize| labels(position).contains(&Some(argument.to_owned()));
        if let Some(position) = written.iter().chain(&hidden).copied().find(is_meant) {
            return Ok(position);
        }
        let labels = written.iter().map(|&position| match labels(position) {
            [Some(name), Some(number)] => format!("`{name}` ({number})"),
            [_, number] => number.unwrap_or_default(),
        });
        let (name, labels) = (self.name(family), Vec::from_iter(labels));
        let fault = Fault::new(format!("`{name}` has no input `{argument}`"));
        Err(if labels.is_empty() {
            fault
        } else {
            fault.note(format!("its inputs are {}", labels.join(", ")))
        })
    }
}

impl Coverage<'_, '_> {
    /// The present instance of `rule`, in which `split` has been split.
    fn write_rule(&mut self, label: &str, rule: &OpenRule, split: &str) -> String {
        let mut names = rule.names.clone();
        names.retain(|(_, name)| name != split);
        let mut naming = self.checker.naming_of(&names);
        let parts = [&[rule.conclusion], &rule.premises[..]].concat();
        let variables = self.variables(&parts).unwrap_or_default();
        let instances = self.instances(&variables);
        for &(instance, block) in &instances {
            self.schema(&mut naming, instance, block);
        }
        let visible = self.checker.visible_variables(&parts);
        (self.checker).name_variables(&mut naming, self.family, &visible);
        let inputs = self.matched_arguments();
        let inputs = self.checker.visible_variables(&inputs);
        let shown = Vec::from_iter(visible.into_iter().filter(|one| inputs.contains(one)));
        let ascribed = self.to_ascribe(&shown);
        let mut writer = self.checker.writer(&naming);
        writer.ascribe(ascribed);
        let mut text = format!("{label} : {}", writer.term(rule.conclusion));
        for &premise in &rule.premises {
            text += &format!(" <- {}", writer.premise(premise));
        }
        match instances.first() {
            Some((_, block)) => format!("% {text}.\n%   goes in the block `{}`", block.name),
            None => text + ".",
        }
    }
}
