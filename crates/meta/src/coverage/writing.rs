//! A missing case, as text that can be pasted into the file.

use treize_print::{Naming, Printer, Style};
use treize_signature::Notation;
use treize_unify::{Head, Meta, Scope, Telescope, Term, Terms};

use super::Coverage;
use crate::block::Block;
use crate::checker::Checker;

/// A case that no rule covers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingCase {
    /// Where the text goes.
    pub home: Home,
    /// It loads as it stands, with a hole for each output.
    pub text: String,
    /// What else there is to say of it, line by line.
    pub remarks: Vec<String>,
}

/// Where a missing case is to be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Home {
    /// Among the rules of its family. The text is a clause.
    Rules,
    /// In the block of this name. The text is that `%block`, with a hypothesis for each case.
    Block(String),
    /// Nowhere as it stands, since it is about several blocks, or about only some instances of one.
    /// The text is a comment.
    Nowhere,
}

impl std::fmt::Display for MissingCase {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.text)?;
        let mut lines = self.remarks.iter().flat_map(|remark| remark.lines());
        lines.try_for_each(|line| write!(formatter, "\n  % {line}"))
    }
}

/// One case, before those of the same block are joined.
#[derive(PartialEq, Eq)]
pub(super) enum Written {
    Clause(String),
    Hypothesis {
        block: String,
        /// `some … block …`, as it was declared.
        schema: String,
        hypothesis: String,
    },
    Comment(String),
}

/// The cases in order, but each block once, with all its new hypotheses.
pub(super) fn assemble(written: Vec<(Written, Vec<String>)>) -> Vec<MissingCase> {
    let mut cases: Vec<MissingCase> = Vec::new();
    for (written, mut remarks) in written {
        let (home, text) = match written {
            Written::Clause(text) => (Home::Rules, text),
            Written::Comment(text) => (Home::Nowhere, text),
            Written::Hypothesis {
                block,
                schema,
                hypothesis,
            } => {
                let home = Home::Block(block.clone());
                if let Some(earlier) = cases.iter_mut().find(|case| case.home == home) {
                    let period = earlier.text.len() - 1;
                    (earlier.text).insert_str(period, &format!("\n  {{_:{hypothesis}}}"));
                    continue;
                }
                remarks.push(format!(
                    "this case is about a parameter, so it goes in the block: replace `{block}` by this,\n\
                     and assume the same in each premise that adds the block to the context"
                ));
                let text = format!("%block {block} : {schema}\n  {{_:{hypothesis}}}.");
                (home, text)
            }
        };
        cases.push(MissingCase {
            home,
            text,
            remarks,
        });
    }
    cases
}

impl Checker<'_> {
    /// Prints terms whole, and as people write them.
    pub(super) fn writer(&mut self, naming: &Naming) -> Printer<'_> {
        Printer::new(self.store, self.notation, naming.clone(), Style::ONE_LINE).terse()
    }
}

impl<'a> Coverage<'_, 'a> {
    /// The present case of the inputs, and the names of its variables.
    pub(super) fn write_case(&mut self) -> (Written, Naming) {
        let inputs = self.matched_arguments();
        let variables = self.variables(&inputs).unwrap_or_default();
        let mut naming = Naming::default();
        let instances = self.instances(&variables);
        let schemas = Vec::from_iter(
            (instances.iter()).map(|&(instance, block)| self.schema(&mut naming, instance, block)),
        );
        let atom = self.with_holes(&mut naming);
        let mut visible = self.checker.visible_variables(&[atom]);
        visible.retain(|variable| variables.contains(variable) && !self.is_block(*variable));
        (self.checker).name_variables(&mut naming, self.family, &visible);
        let written = match (&instances[..], &schemas[..]) {
            ([], _) => {
                let ascribed = self.ascriptions(&visible);
                let mut writer = self.checker.writer(&naming);
                writer.ascribe(ascribed);
                Written::Clause(format!("- : {}.", writer.term(atom)))
            }
            (&[(instance, block)], [(schema, true)]) => {
                let bound = self.variables(&[instance.into()]).unwrap_or_default();
                let own = variables.iter().filter(|one| !bound.contains(one));
                let own = Vec::from_iter(own.copied());
                (self.checker).name_variables(&mut naming, self.family, &own);
                let quantifiers = own.iter().map(|&one| self.binder(&naming, one) + " ");
                let quantifiers = String::from_iter(quantifiers);
                Written::Hypothesis {
                    block: block.name.clone(),
                    schema: schema.clone(),
                    hypothesis: quantifiers + &self.checker.writer(&naming).term(atom),
                }
            }
            _ => {
                let mut text = format!("% {}", self.checker.writer(&naming).term(atom));
                for ((_, block), (schema, _)) in instances.iter().zip(&schemas) {
                    text += &format!("\n%   in `{}` : {schema}", block.name);
                }
                text += "\n%   only a more general rule or hypothesis can cover this case";
                Written::Comment(text)
            }
        };
        (written, naming)
    }

    /// Those of `variables` that stand for an instance of a block.
    pub(super) fn instances(&self, variables: &[Meta]) -> Vec<(Meta, &'a Block)> {
        let instance = |&variable: &Meta| {
            let family = self.family_of(variable);
            let block = self.blocks.iter().find(|block| block.family == family)?;
            Some((variable, &**block))
        };
        variables.iter().filter_map(instance).collect()
    }

    /// The goal, with a hole for each written argument that is not to be covered. An input that is
    /// a variable takes its name from the `%mode`.
    fn with_holes(&mut self, naming: &mut Naming) -> Term {
        let checker = &mut *self.checker;
        let mut arguments = Terms::from_slice(checker.store.arguments(self.atom));
        let implicit = checker.notation.implicit(self.family);
        for (position, argument) in arguments.iter_mut().enumerate().skip(implicit) {
            let name = checker.argument_name(self.family, position);
            let name = name.unwrap_or_default();
            if !self.matched.contains(&position) {
                *argument = checker.store.meta(Scope::EMPTY, Term::NONE);
                let hole = checker.primed(naming, &format!("?{name}"));
                naming.assign(*argument, &hole);
            } else if let Some(variable) = checker.as_variable(*argument)
                && checker.is_available(naming, &name)
            {
                naming.assign(variable.into(), &name);
            }
        }
        (checker.store).application(Head::Constant(self.family), &arguments)
    }

    /// Names the variables and the parameters of `instance` as its block does. Gives the text of
    /// the block in that instance, and whether that is any instance at all.
    pub(super) fn schema(
        &mut self,
        naming: &mut Naming,
        instance: Meta,
        block: &Block,
    ) -> (String, bool) {
        let store = &mut *self.checker.store;
        let ty = store.type_of_unknown(instance.into());
        let mut arguments = Terms::from_slice(store.arguments(ty));
        let mut binders = Telescope::new(block.schema);
        let (mut words, mut is_general) = (Vec::new(), true);
        for &argument in &arguments {
            let hint = binders.domain(self.checker.store).map(|(hint, _)| hint);
            binders.supply(self.checker.store, argument);
            let wish = hint.and_then(|hint| self.checker.notation.text(hint));
            let name = self.checker.primed(naming, wish.unwrap_or("X"));
            match self.checker.as_variable(argument) {
                Some(variable) if hint == Some(Notation::HOLE) => {
                    naming.assign(variable.into(), "?")
                }
                Some(variable) if !naming.has_name(variable.into()) => {
                    naming.assign(variable.into(), &name);
                    words.push(self.binder(naming, variable));
                }
                _ => is_general = false,
            }
        }
        if !words.is_empty() {
            words.insert(0, "some".to_owned());
        }
        words.push("block".to_owned());
        arguments.push(instance.into());
        for declaration in &block.declarations {
            let wish = self.checker.notation.text(declaration.hint);
            let name = self.checker.primed(naming, wish.unwrap_or("u"));
            let ty = declaration.ty(self.checker.store, &arguments);
            let ty = self.checker.writer(naming).term(ty);
            words.push(format!("{{{name}:{ty}}}"));
            naming.assign_parameter(declaration.projection, instance.into(), &name);
        }
        (words.join(" "), is_general)
    }

    /// `{X:A}`.
    fn binder(&mut self, naming: &Naming, variable: Meta) -> String {
        let ty = self.checker.store.type_of_unknown(variable.into());
        let mut writer = self.checker.writer(naming);
        format!("{{{}:{}}}", writer.term(variable.into()), writer.term(ty))
    }
}
