//! One clause, hypothesis, block or statement as text.
//!
//! Each is printed from a copy with metavariables, which is what the namer and the printer take.

use std::sync::Arc;

use treize_meta::Block;
use treize_print::{Printer, Style};
use treize_unify::{Telescope, Term};

use super::variables::Names;
use super::{Spelling, Writer};
use crate::prove::clause::{Auxiliary, Callee, Clause, Extension, Premise};
use crate::prove::copy::{Copier, as_variable};
use crate::prove::hole::{Filling, Gap};

const WIDTH: usize = 90;

/// A clause in words.
struct Parts {
    quantifiers: String,
    conclusion: String,
    premises: Vec<String>,
}

impl Writer<'_, '_> {
    pub(super) fn rule(&mut self, owner: &Callee, clause: &Clause) -> String {
        let copier = Copier::thawing(Vec::new());
        let parts = self.parts(owner, clause, copier, Names::default(), &[]);
        let head = format!("- : {}{}", parts.quantifiers, parts.conclusion);
        let length = head.len() + parts.premises.iter().map(String::len).sum::<usize>();
        let is_short = parts.premises.len() <= 1 && length < WIDTH;
        let arrow = if is_short { " <- " } else { "\n  <- " };
        [&[head], &parts.premises[..]].concat().join(arrow) + "."
    }

    /// `block`, with the new hypotheses after its own declarations.
    pub(super) fn block(&mut self, name: &str, block: &Arc<Block>) -> String {
        let mut extension = self.prover.extension(block);
        let mut copier = Copier::thawing(Vec::new());
        extension.parameters = copier.all(self.prover.store(), &extension.parameters);
        let (mut names, mut schema) = (Names::default(), Telescope::new(block.schema));
        let mut text = format!("%block {name} :");
        if block.some > 0 {
            text += " some";
        }
        for &variable in &extension.some {
            let hint = schema.domain(self.prover.store()).map(|(hint, _)| hint);
            schema.supply(self.prover.store(), variable);
            self.name_by_hint(&mut names, variable, hint.unwrap_or_default(), "X");
            text += &format!(" {}", self.binder(&names, variable));
        }
        text += &format!(" block {}", self.parameters(&mut names, &extension));
        for hypothesis in self.hypotheses_in(&names, &extension) {
            text += &format!("\n  {{_:{hypothesis}}}");
        }
        text + "."
    }

    /// The kind and the mode of `auxiliary`.
    pub(super) fn statement(&mut self, name: &str, auxiliary: &Auxiliary) -> String {
        let variables = [&auxiliary.inputs[..], &auxiliary.outputs].concat();
        let variables = Copier::thawing(Vec::new()).all(self.prover.store(), &variables);
        let types = Vec::from_iter(variables.iter().map(|&one| self.prover.type_of(one)));
        let (mut names, mentioned) = (Names::default(), self.prover.unknowns(&types));
        self.name_variables(&mut names, &[&types[..], &variables].concat());
        let (mut kind, mut mode) = (format!("{name} : "), format!("%mode {name}"));
        for (position, (&variable, ty)) in variables.iter().zip(types).enumerate() {
            kind += &if mentioned.contains(&variable) {
                self.binder(&names, variable) + " "
            } else {
                self.printer(&names).premise(ty) + " -> "
            };
            let sign = if position < auxiliary.inputs.len() {
                '+'
            } else {
                '-'
            };
            mode += &format!(" {sign}{}", self.printer(&names).term(variable));
        }
        format!("{kind}type.\n{mode}.")
    }

    /// `term` and `premises` as additions to a declaration. A variable that it leaves implicit is `_`.
    pub(super) fn filling(&mut self, gap: &Gap, term: Term, premises: &[Premise]) -> Filling {
        let (mut copier, mut names) = (Copier::thawing(Vec::new()), Names::default());
        for (name, variable) in &gap.variables {
            (names.naming).assign(copier.copy(self.prover.store(), *variable), name);
        }
        for variable in self.prover.unknowns(&[gap.declaration]) {
            (names.naming).assign(copier.copy(self.prover.store(), variable), "_");
        }
        let term = copier.copy(self.prover.store(), term);
        let copy = |premise: &Premise| premise.copied(self.prover.store(), &mut copier);
        let premises = Vec::from_iter(premises.iter().map(copy));
        let mut new = Vec::new();
        for premise in &premises {
            new.extend(self.visible(self.written(&premise.callee, &premise.arguments)));
            new.retain(|&variable| premise.parameters().all(|bound| bound != variable));
        }
        new.retain(|&variable| !names.naming.has_name(variable));
        self.name_each(&mut names, &new);
        let mut printer = self.printer(&names);
        printer.enter(gap.scope);
        Filling {
            term: printer.argument(term),
            premises: premises
                .iter()
                .map(|one| self.premise(&mut names, one))
                .collect(),
        }
    }

    /// `bound` are the variables that are bound around the clause, if it is a hypothesis.
    fn parts(
        &mut self,
        owner: &Callee,
        clause: &Clause,
        mut copier: Copier,
        mut names: Names,
        bound: &[Term],
    ) -> Parts {
        let store = self.prover.store();
        let arguments = copier.all(store, &clause.arguments);
        let holes = copier.all(store, &clause.holes);
        let premises = Vec::from_iter(
            clause
                .premises
                .iter()
                .map(|one| one.copied(store, &mut copier)),
        );
        self.name_holes(&mut names, owner, &arguments, &holes);

        let mut written = self.written(owner, &arguments).to_vec();
        for premise in &premises {
            written.extend(self.written(&premise.callee, &premise.arguments));
        }
        let mut others = [&self.prover.unknowns(bound)[..], &holes].concat();
        others.extend(premises.iter().flat_map(Premise::parameters));
        let mut all = self.prover.unknowns(&[&written[..], &others].concat());
        all.retain(|variable| !others.contains(variable));
        let mut visible = self.visible(&written);
        visible.retain(|variable| all.contains(variable));
        if self.spelling == Spelling::Terse && clause.instance.is_none() {
            let named = self.introduced(owner, &arguments, &premises);
            for &variable in visible.iter().filter(|one| !named.contains(one)) {
                let ty = self.prover.type_of(variable);
                if self.prover.store().domains(ty) == 0 && !self.prover.is_judgment(ty) {
                    names.naming.assign(variable, "_");
                }
            }
        }
        // The parameters of a premise are named there.
        self.name_each(&mut names, &visible);
        self.name_each(&mut names, &all);

        let quantified = if self.spelling == Spelling::Explicit {
            all
        } else if clause.instance.is_some() {
            let shown = self.with_indices(visible);
            all.retain(|variable| shown.contains(variable));
            all
        } else {
            if self.spelling == Spelling::Ascribed {
                visible.retain(|&variable| self.prover.is_judgment(self.prover.type_of(variable)));
                names.ascribed = visible;
            }
            Vec::new()
        };
        Parts {
            quantifiers: quantified
                .iter()
                .map(|&one| self.binder(&names, one) + " ")
                .collect(),
            conclusion: self.atom(&mut names, owner, &arguments),
            premises: premises
                .iter()
                .map(|one| self.premise(&mut names, one))
                .collect(),
        }
    }

    fn premise(&mut self, names: &mut Names, premise: &Premise) -> String {
        if premise.extensions.is_empty() {
            return self.atom(names, &premise.callee, &premise.arguments);
        }
        let is_own = match premise.callee {
            Callee::Declared(callee) => self.prover.families.contains(&callee),
            Callee::Auxiliary(_) => true,
        };
        let (outside, mut text) = (names.naming.clone(), String::from("("));
        for extension in &premise.extensions {
            text += &(self.parameters(names, extension) + " ");
            if is_own {
                for hypothesis in self.hypotheses_in(names, extension) {
                    let is_atomic = !hypothesis.starts_with('{') && !hypothesis.contains(" <- ");
                    text += &if is_atomic {
                        format!("{hypothesis} -> ")
                    } else {
                        format!("({hypothesis}) -> ")
                    };
                }
            }
        }
        text += &self.atom(names, &premise.callee, &premise.arguments);
        names.naming = outside;
        text + ")"
    }

    /// Names the parameters of `extension`, and gives their binders.
    fn parameters(&mut self, names: &mut Names, extension: &Extension) -> String {
        let declared = extension
            .parameters
            .iter()
            .zip(&extension.block.declarations);
        let binders = declared.map(|(&parameter, declaration)| {
            self.name_by_hint(names, parameter, declaration.hint, "u");
            self.binder(names, parameter)
        });
        Vec::from_iter(binders).join(" ")
    }

    /// The new hypotheses of a block, in one of its instances.
    fn hypotheses_in(&mut self, names: &Names, extension: &Extension) -> Vec<String> {
        let (block, mut texts) = (&extension.block, Vec::new());
        for (owner, clause) in self.hypotheses(block) {
            let mut copier = Copier::thawing(Vec::new());
            let general = clause.instance.iter().flat_map(|instance| &instance.some);
            for (&general, &value) in general.zip(&extension.some) {
                if let Some(variable) = as_variable(self.prover.store(), general) {
                    copier.replace(variable, value);
                }
            }
            for (declaration, &parameter) in block.declarations.iter().zip(&extension.parameters) {
                copier.replace_parameter(declaration.projection, block.some, parameter);
            }
            let names = Names {
                naming: names.naming.clone(),
                ascribed: Vec::new(),
            };
            let bound = [&extension.some[..], &extension.parameters].concat();
            let parts = self.parts(&owner, &clause, copier, names, &bound);
            texts.push(
                [
                    &[parts.quantifiers + &parts.conclusion],
                    &parts.premises[..],
                ]
                .concat()
                .join(" <- "),
            );
        }
        texts
    }

    fn atom(&mut self, names: &mut Names, family: &Callee, arguments: &[Term]) -> String {
        let shown = self.visible(self.written(family, arguments));
        let (ascribed, later) = names.ascribed.iter().partition(|one| shown.contains(one));
        names.ascribed = later;
        let is_explicit = self.spelling == Spelling::Explicit;
        let (name, atom) = match family {
            Callee::Declared(family) => {
                let store = self.prover.store();
                (
                    None,
                    Some(store.application(store.head(*family), arguments)),
                )
            }
            Callee::Auxiliary(_) => (Some(self.auxiliary_name(family)), None),
        };
        let mut printer = self.printer(names);
        printer.ascribe(ascribed);
        if is_explicit {
            printer.ascribe_arguments();
        }
        match atom {
            Some(atom) => printer.term(atom),
            None => {
                let arguments = arguments.iter().map(|&argument| printer.argument(argument));
                Vec::from_iter(name.into_iter().chain(arguments)).join(" ")
            }
        }
    }

    fn auxiliary_name(&self, family: &Callee) -> String {
        let mut all = self.auxiliaries.iter();
        let found = all.find(|(one, _)| family.is(&Callee::Auxiliary(one.clone())));
        found.map(|(_, name)| name.clone()).unwrap_or_default()
    }

    /// `{X:A}`.
    fn binder(&mut self, names: &Names, variable: Term) -> String {
        let ty = self.prover.type_of(variable);
        let mut printer = self.printer(names);
        format!("{{{}:{}}}", printer.term(variable), printer.term(ty))
    }

    fn printer(&mut self, names: &Names) -> Printer<'_> {
        Printer::of(
            self.prover.bench.signature,
            names.naming.clone(),
            Style::ONE_LINE,
        )
        .terse()
    }
}
