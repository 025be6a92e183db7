//! Which variables a clause shows, and what they are called.

use treize_print::Naming;
use treize_syntax::Polarity;
use treize_unify::{Hint, Term};

use super::Writer;
use crate::prove::clause::{Callee, Premise};

/// The names of a clause's variables, and those that have yet to show their types.
#[derive(Clone, Default)]
pub(super) struct Names {
    pub naming: Naming,
    pub ascribed: Vec<Term>,
}

impl Writer<'_, '_> {
    /// Those of the `arguments` of `family` that are not implicit.
    pub(super) fn written<'t>(&self, family: &Callee, arguments: &'t [Term]) -> &'t [Term] {
        match *family {
            Callee::Declared(family) => {
                &arguments[self.prover.bench.signature.notation.implicit(family)..]
            }
            Callee::Auxiliary(_) => arguments,
        }
    }

    fn written_with(&self, family: &Callee, arguments: &[Term], polarity: Polarity) -> Vec<Term> {
        let mode = match family {
            Callee::Declared(family) => self.prover.mode(*family).to_vec(),
            Callee::Auxiliary(lemma) => [
                vec![Polarity::Input; lemma.inputs.len()],
                vec![Polarity::Output; lemma.outputs.len()],
            ]
            .concat(),
        };
        let written = self.written(family, arguments);
        let moded = written.iter().zip(&mode[mode.len() - written.len()..]);
        (moded
            .filter(|&(_, &own)| own == polarity)
            .map(|(&term, _)| term))
        .collect()
    }

    /// The variables that show in the inputs of a conclusion, or in the outputs of a premise.
    pub(super) fn introduced(
        &mut self,
        owner: &Callee,
        arguments: &[Term],
        premises: &[Premise],
    ) -> Vec<Term> {
        let mut terms = self.written_with(owner, arguments, Polarity::Input);
        for premise in premises {
            terms.extend(self.written_with(&premise.callee, &premise.arguments, Polarity::Output));
        }
        self.visible(&terms)
    }

    pub(super) fn visible(&mut self, terms: &[Term]) -> Vec<Term> {
        let variables = self.prover.splitter().visible_variables(terms);
        variables.into_iter().map(Term::from).collect()
    }

    /// `variables`, those that their types show, and so on.
    pub(super) fn with_indices(&mut self, mut variables: Vec<Term>) -> Vec<Term> {
        let mut next = 0;
        while let Some(&variable) = variables.get(next) {
            let mut indices = self.visible(&[self.prover.type_of(variable)]);
            indices.retain(|index| !variables.contains(index));
            variables.extend(indices);
            next += 1;
        }
        variables
    }

    pub(super) fn name_variables(&mut self, names: &mut Names, terms: &[Term]) {
        let (visible, all) = (self.visible(terms), self.prover.unknowns(terms));
        self.name_each(names, &visible);
        self.name_each(names, &all);
    }

    pub(super) fn name_each(&mut self, names: &mut Names, variables: &[Term]) {
        let mut splitter = self.prover.splitter();
        let metas = Vec::from_iter(
            variables
                .iter()
                .filter_map(|&one| splitter.store.as_meta(one)),
        );
        splitter.name_variables(&mut names.naming, &metas);
    }

    pub(super) fn name_by_hint(
        &mut self,
        names: &mut Names,
        variable: Term,
        hint: Hint,
        otherwise: &str,
    ) {
        let mut splitter = self.prover.splitter();
        let wish = splitter.notation.text(hint).unwrap_or(otherwise);
        let name = splitter.primed(&names.naming, wish);
        names.naming.assign(variable, &name);
    }

    /// Each takes the name that the `%mode` has for its argument.
    pub(super) fn name_holes(
        &mut self,
        names: &mut Names,
        owner: &Callee,
        arguments: &[Term],
        holes: &[Term],
    ) {
        let Callee::Declared(family) = *owner else {
            return;
        };
        let mut splitter = self.prover.bench.splitter(family, &[]);
        for (position, argument) in arguments.iter().enumerate() {
            if holes.contains(argument) {
                let wish = format!("?{}", splitter.argument_name(position).unwrap_or_default());
                let name = splitter.primed(&names.naming, &wish);
                names.naming.assign(*argument, &name);
            }
        }
    }
}
