//! What a proof is made of.

use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashSet;
use treize_meta::Block;
use treize_syntax::Polarity;
use treize_unify::{Constant, Store, Term};

use super::case::{Case, FactNumber, Instance};
use super::copy::Copier;
use super::prover::Prover;

/// The proof of one case.
#[derive(Clone, Default)]
pub(super) struct Proof {
    pub clauses: Vec<Clause>,
    /// The facts that it builds on or splits.
    pub used: HashSet<FactNumber>,
}

#[derive(Clone)]
pub(super) struct Clause {
    /// Those of its conclusion.
    pub arguments: Vec<Term>,
    /// In the order that they run.
    pub premises: Vec<Premise>,
    /// If there is one, the clause is a hypothesis in that block.
    pub instance: Option<Instance>,
    /// The variables that stand for outputs which were not found.
    pub holes: Vec<Term>,
}

#[derive(Clone)]
pub(super) struct Premise {
    /// What it adds to the context.
    pub extensions: Vec<Extension>,
    pub callee: Callee,
    pub arguments: Vec<Term>,
}

#[derive(Clone)]
pub(super) enum Callee {
    Declared(Constant),
    Auxiliary(Rc<Auxiliary>),
}

/// An instance of a block, with a free variable for each of its declarations.
#[derive(Clone)]
pub(super) struct Extension {
    pub block: Arc<Block>,
    pub some: Vec<Term>,
    pub parameters: Vec<Term>,
}

/// A lemma that is made for one premise. Its clauses have an argument for each input and output.
pub(super) struct Auxiliary {
    /// Free variables. Those that their types mention are its implicit arguments.
    pub inputs: Vec<Term>,
    pub outputs: Vec<Term>,
    /// If it is mutual with the theorem, the position of the input that is its measure.
    pub measure: Option<usize>,
    pub clauses: Vec<Clause>,
}

impl Callee {
    pub fn is(&self, other: &Callee) -> bool {
        match (self, other) {
            (Callee::Declared(one), Callee::Declared(other)) => one == other,
            (Callee::Auxiliary(one), Callee::Auxiliary(other)) => Rc::ptr_eq(one, other),
            _ => false,
        }
    }
}

impl Premise {
    pub fn copied(&self, store: &mut Store, copier: &mut Copier) -> Premise {
        let extensions = self.extensions.iter().map(|extension| Extension {
            block: extension.block.clone(),
            some: copier.all(store, &extension.some),
            parameters: copier.all(store, &extension.parameters),
        });
        Premise {
            extensions: extensions.collect(),
            callee: self.callee.clone(),
            arguments: copier.all(store, &self.arguments),
        }
    }

    pub fn parameters(&self) -> impl Iterator<Item = Term> {
        (self.extensions.iter()).flat_map(|extension| extension.parameters.iter().copied())
    }
}

impl Prover<'_> {
    /// The proof that `case` concludes `arguments`, after a `last` premise if there is one. Of its
    /// appeals, only those stay whose outputs are needed.
    pub fn conclude(&mut self, case: &Case, arguments: Vec<Term>, last: Option<Premise>) -> Proof {
        let outputs = (arguments.iter().zip(&case.arguments))
            .filter(|(_, open)| case.wanted.contains(open))
            .map(|(&output, _)| output);
        let mut needs = Vec::from_iter(outputs);
        needs.extend(last.iter().flat_map(|premise| &premise.arguments));
        let mut premises = Vec::from_iter(last);
        for premise in case.premises.iter().rev() {
            let Callee::Declared(callee) = premise.callee else {
                continue;
            };
            let mut inputs = self.of_polarity(callee, &premise.arguments, Polarity::Input);
            inputs.extend(premise.parameters());
            let (known, needed) = (self.unknowns(&inputs), self.unknowns(&needs));
            let mut variables = self.unknowns(&premise.arguments).into_iter();
            if variables.any(|variable| needed.contains(&variable) && !known.contains(&variable)) {
                needs.extend(inputs);
                premises.push(premise.clone());
            }
        }
        premises.reverse();
        let needed = self.unknowns(&needs);
        let variables = case.variables(self.store()).into_iter();
        let used = variables.filter(|(_, variable)| needed.contains(variable));
        Proof {
            used: used
                .map(|(position, _)| case.facts[position].number)
                .collect(),
            clauses: vec![Clause {
                arguments,
                premises,
                instance: self.instances(case).pop(),
                holes: Vec::new(),
            }],
        }
    }

    /// `case` as it stands, with a hole for each output.
    pub fn unfinished(&mut self, case: &Case) -> Option<Clause> {
        self.can_be_written(case).then(|| Clause {
            arguments: case.arguments.clone(),
            premises: Vec::new(),
            instance: self.instances(case).pop(),
            holes: case.wanted.clone(),
        })
    }
}
