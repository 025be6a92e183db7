//! The lemma that analyses an output, for a premise that does not accept them all.

use treize_syntax::Polarity;
use treize_unify::{Meta, Scope, Telescope, Term, Terms, View};

use crate::checker::Checker;
use crate::clause::{Atom, Clause, Premise};

impl Checker<'_> {
    /// The statement and the `%mode` of a lemma that takes what `clause` knows after `premise`, and
    /// gives the outputs of the clause. `variables` stand for the clause's, after its context's.
    pub(crate) fn lemma(
        &mut self,
        clause: &Clause,
        premise: &Premise,
        variables: &[Term],
        names: &[(Term, String)],
    ) -> String {
        let (theorem, callee) = (clause.conclusion.family, premise.call.family);
        let outer = variables.len() - clause.variables.len();
        let seen_by = |premise: &Premise| &variables[..outer + premise.visible];
        let (mut known, results) = self.inputs_and_any_outputs(clause.conclusion, variables);
        let earlier = (clause.premises.iter()).filter(|other| other.position > premise.position);
        for other in earlier {
            let (parameters, scope) = (other.parameters(), seen_by(other));
            let mut values = scope.to_vec();
            values.extend(parameters.map(|_| self.store.free(Term::NONE)));
            known.push(self.store.instantiate(other.call.term, &values));
        }
        let mode = self.theory.mode(callee).unwrap_or_default();
        let mut answer = self.any_answer(premise, seen_by(premise), mode);
        while let View::Pi(_, _, rest) | View::Arrow(_, rest) = self.store.view(answer) {
            answer = rest;
        }
        known.push(answer);
        let inputs = self.visible_variables(&known);
        let outputs = self.visible_variables(&results);
        let wished = Vec::from_iter(inputs.iter().chain(&outputs).map(|&one| Term::from(one)));
        let mut arguments = self.store.unknowns(&wished).unwrap_or_default();
        arguments.retain(|unknown| wished.contains(unknown));

        let mut naming = self.naming_of(names);
        self.name_variables(&mut naming, theorem, &[&inputs[..], &outputs].concat());
        let name = self.primed(&naming, &format!("{}-lemma", self.name(theorem)));
        let types = Vec::from_iter(arguments.iter().map(|&one| self.store.type_of_unknown(one)));
        let mentioned = self.store.unknowns(&types).unwrap_or_default();
        let (mut kind, mut mode) = (String::new(), String::new());
        let mut writer = self.writer(&naming);
        for (&argument, ty) in arguments.iter().zip(types) {
            let variable = writer.term(argument);
            kind += &if mentioned.contains(&argument) {
                format!("{{{variable}:{}}} ", writer.term(ty))
            } else {
                format!("{} -> ", writer.premise(ty))
            };
            let is_output = |&output: &Meta| argument == output.into();
            let sign = if outputs.iter().any(is_output) {
                '-'
            } else {
                '+'
            };
            mode += &format!(" {sign}{variable}");
        }
        format!("{name} : {kind}type.\n%mode {name}{mode}.")
    }

    /// The written inputs of `conclusion`, and a new variable for each written output.
    fn inputs_and_any_outputs(&mut self, conclusion: Atom, variables: &[Term]) -> (Terms, Terms) {
        let (family, atom) = (conclusion.family, conclusion.term);
        let atom = self.store.instantiate(atom, variables);
        let mut kind = Telescope::new(self.store.entry(family).classifier);
        let (mut inputs, mut outputs) = (Terms::new(), Terms::new());
        let mode = self.theory.mode(family).unwrap_or_default();
        for (position, &polarity) in mode.iter().enumerate() {
            let (argument, side) = match kind.domain(self.store) {
                Some((_, ty)) if polarity != Polarity::Input => {
                    (self.store.meta(Scope::EMPTY, ty), &mut outputs)
                }
                _ => (self.store.argument(atom, position), &mut inputs),
            };
            kind.supply(self.store, argument);
            if position >= self.notation.implicit(family) {
                side.push(argument);
            }
        }
        (inputs, outputs)
    }
}
