//! Analysing the output of a premise. No clause can, so the rest of its proof becomes a lemma.
//!
//! If the rest needs the induction hypothesis, the lemma is mutual with the theorem. It is then
//! given one smaller object, which is its measure, and may appeal on that alone.

use std::rc::Rc;

use treize_syntax::Order;
use treize_unify::Term;

use super::case::{Case, FactNumber, Recursion};
use super::clause::{Auxiliary, Callee, Premise, Proof};
use super::copy::as_variable;
use super::prover::Prover;
use super::split::Split;
use super::strategy::Ration;

impl<'a> Prover<'a> {
    /// Proves `case` by a lemma that begins with `split`.
    pub fn by_auxiliary(
        &mut self,
        case: &Case,
        split: &Split<'a>,
        ration: Ration,
    ) -> Option<Proof> {
        // Its statement could not mention a parameter.
        if !self.instances(case).is_empty() {
            return None;
        }
        let measures = self.measures(case).into_iter().map(Recursion::On);
        let mut ways = [Recursion::None].into_iter().chain(measures);
        ways.find_map(|recursion| {
            self.attempt(|prover| prover.by_lemma(case, split, ration, recursion))
        })
    }

    /// The variables that the induction hypothesis may be used on, and has not been so far.
    fn measures(&mut self, case: &Case) -> Vec<FactNumber> {
        let [Order::Argument(position)] = self.orders[..] else {
            return Vec::new();
        };
        let is_used = |term| {
            let mut premises = case.premises.iter();
            premises.any(|one| {
                one.callee.is(&Callee::Declared(self.families[0]))
                    && one.arguments[position] == term
            })
        };
        let mut smaller = Vec::from_iter(
            case.facts
                .iter()
                .filter(|fact| !is_used(fact.term))
                .copied(),
        );
        let ways = self.ways_down(case, 0);
        smaller.retain(|fact| ways.iter().any(|pins| pins[0].term == fact.term));
        smaller.retain(|fact| as_variable(self.store(), fact.term).is_some());
        let family = self.families[0];
        let measured = self.tentatively(|prover| {
            let ty = prover.any_arguments(family)[position];
            prover.bench.signature.store.family(prover.type_of(ty))
        });
        smaller.retain(|fact| self.bench.signature.store.family(fact.ty) == measured);
        smaller.iter().map(|fact| fact.number).collect()
    }

    /// The lemma is proved with every variable of the case as an input. Those that it turns out not
    /// to need are then dropped.
    fn by_lemma(
        &mut self,
        case: &Case,
        split: &Split<'a>,
        ration: Ration,
        recursion: Recursion,
    ) -> Option<Proof> {
        let variables = case.variables(self.store());
        let given = Vec::from_iter(variables.iter().map(|&(_, variable)| variable));
        let statement = Case {
            recursion,
            arguments: [&given[..], &case.wanted].concat(),
            wanted: case.wanted.clone(),
            facts: (variables.iter().map(|&(position, _)| case.facts[position])).collect(),
            premises: Vec::new(),
        };
        let first = Split {
            position: variables
                .iter()
                .position(|&(old, _)| old == split.position)?,
            is_pattern: true,
            alternatives: split.alternatives.clone(),
        };
        let mut proof = self.by_cases(&statement, &first, ration)?;

        let facts = statement.facts.iter().zip(&given);
        let used = facts
            .clone()
            .filter(|(fact, _)| proof.used.contains(&fact.number));
        let needs = Vec::from_iter(
            used.map(|(_, variable)| variable)
                .chain(&case.wanted)
                .copied(),
        );
        let mut needed = self.unknowns(&needs);
        needed.retain(|variable| given.contains(variable));
        let (mut inputs, outputs) = (self.outermost(&needed), self.outermost(&case.wanted));
        inputs.sort_by_key(|&input| self.is_judgment(self.type_of(input)));
        let measure = match facts
            .clone()
            .find(|(fact, _)| recursion == Recursion::On(fact.number))
        {
            Some((_, measure)) => Some(inputs.iter().position(|input| input == measure)?),
            None => None,
        };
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
                measure,
                clauses: proof.clauses,
            })),
            arguments,
        };
        Some(self.conclude(case, case.arguments.clone(), Some(last)))
    }
}
