//! Case analysis on request, for someone who is writing a proof. No verdict rests on it.

use treize_signature::Notation;
use treize_syntax::Polarity;
use treize_unify::{Constant, Store, Term};

use super::opened::OpenRule;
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
        let first = on.map(|argument| checker.input(family, mode, argument));
        let first = first.transpose()?;
        let (goal, patterns) = checker.any_call(family);
        let blocks = self.blocks(family);
        let mut coverage = Coverage::new(&mut checker, Side::Inputs, family, mode, blocks, goal);
        coverage.most_missing = MOST_LISTED;
        let Err(mut stop) = coverage.analyse(&patterns) else {
            return Ok(Vec::new());
        };
        stop = match first {
            Some(_) => coverage.analyse_from(first, &patterns).err().flatten(),
            None => coverage.present(stop, &patterns),
        };
        match stop {
            Some(_) => Err(coverage.fault(stop)),
            None => Ok(coverage.take_cases()),
        }
    }

    /// The position of the input of `family` that has the name `argument`, or that number from 1.
    pub fn input(
        &self,
        store: &mut Store,
        notation: &Notation,
        family: Constant,
        argument: &str,
    ) -> Result<usize, Fault> {
        let checker = Checker {
            store,
            notation,
            theory: self,
        };
        checker.input(family, self.mode(family).unwrap_or_default(), argument)
    }

    /// The clauses that replace `rule` when its variable `name` is split. `written` are the names
    /// in its text, in order. They are kept where two variables become one, and name its holes.
    pub fn split(
        &self,
        store: &mut Store,
        notation: &Notation,
        rule: Constant,
        name: &str,
        written: &[&str],
    ) -> Result<Vec<String>, Fault> {
        store.clear();
        let family = Clause::of(store, store.entry(rule).classifier)
            .conclusion
            .family;
        let mut opened = OpenRule::of(store, notation, rule);
        (opened.names).sort_by_key(|(_, name)| !written.contains(&name.as_str()));
        let mut checker = Checker {
            store,
            notation,
            theory: self,
        };
        checker.name_holes(&mut opened, written);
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
            let write = |this: &mut Coverage| {
                let before = this.checker.store.mark();
                let is_empty = matches!(this.is_empty(), Ok(true));
                this.checker.store.undo(before);
                this.checker.store.commit(before);
                (!is_empty).then(|| this.write_rule(&label, &opened, name))
            };
            clauses.extend(coverage.in_case(variable, case, write).flatten());
        }
        Ok(clauses)
    }
}

impl Checker<'_> {
    /// A rule keeps no name for a hole, so they are told by their order in its text.
    fn name_holes(&mut self, rule: &mut OpenRule, written: &[&str]) {
        let is_hole = |name: &&str| name.starts_with('?') && self.notation.lookup(name).is_none();
        let names = Vec::from_iter(written.iter().copied().filter(is_hole));
        let parts = [&[rule.conclusion], &rule.premises[..]].concat();
        let visible = self.visible_variables(&parts).into_iter().map(Term::from);
        let holes = Vec::from_iter(visible.filter(|variable| rule.holes.contains(variable)));
        let is_told = names.len() == holes.len();
        for (position, &hole) in holes.iter().enumerate() {
            let name = if is_told { names[position] } else { "?" };
            rule.names.push((hole, name.to_owned()));
        }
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
        let ascribed = self.ascriptions(&shown);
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
