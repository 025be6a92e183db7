//! Analysing the output of a premise. No clause can, so the rest of its proof becomes a lemma.

use std::rc::Rc;

use treize_unify::Term;

use super::case::Case;
use super::clause::{Auxiliary, Callee, Premise, Proof};
use super::prover::Prover;
use super::split::Split;

impl<'a> Prover<'a> {
    /// Proves `case` by a lemma that begins with `split`.
    ///
    /// The lemma is proved with every variable of the case as an input. Those that it turns out not
    /// to need are then dropped.
    pub fn by_auxiliary(&mut self, case: &Case, split: &Split<'a>, splits: u32) -> Option<Proof> {
        // Its statement could not mention a parameter.
        if !self.instances(case).is_empty() {
            return None;
        }
        let variables = case.variables(self.store());
        let given = Vec::from_iter(variables.iter().map(|&(_, variable)| variable));
        let statement = Case {
            member: None,
            arguments: [&given[..], &case.wanted].concat(),
            wanted: case.wanted.clone(),
            facts: (variables.iter().map(|&(position, _)| case.facts[position])).collect(),
            premises: Vec::new(),
        };
        let position = variables
            .iter()
            .position(|&(old, _)| old == split.position)?;
        let first = Split {
            position,
            is_pattern: true,
            alternatives: split.alternatives.clone(),
        };
        let mut proof = self.by_cases(&statement, &first, splits)?;

        let facts = statement.facts.iter().zip(&given);
        let used = facts.filter(|(fact, _)| proof.used.contains(&fact.number));
        let needs = Vec::from_iter(
            used.map(|(_, variable)| variable)
                .chain(&case.wanted)
                .copied(),
        );
        let mut needed = self.unknowns(&needs);
        needed.retain(|variable| given.contains(variable));
        let (mut inputs, outputs) = (self.outermost(&needed), self.outermost(&case.wanted));
        inputs.sort_by_key(|&input| self.is_judgment(self.type_of(input)));
        let arguments = [&inputs[..], &outputs].concat();
        let column = |argument: &Term| statement.arguments.iter().position(|one| one == argument);
        let columns = Vec::from_iter(arguments.iter().filter_map(column));
        for clause in &mut proof.clauses {
            clause.arguments = columns
                .iter()
                .map(|&column| clause.arguments[column])
                .collect();
        }
        let last = Premise {
            extensions: Vec::new(),
            callee: Callee::Auxiliary(Rc::new(Auxiliary {
                inputs,
                outputs,
                clauses: proof.clauses,
            })),
            arguments,
        };
        Some(self.conclude(case, case.arguments.clone(), Some(last)))
    }
}
