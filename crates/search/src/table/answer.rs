//! Putting answers into the table, and taking them out.

use treize_unify::{Equation, Origin, Store, Term};

use super::archive::Copied;
use super::subgoal::close;
use super::{Subgoal, Subordination, Table, strengthen};

pub(crate) struct Answer {
    /// The values of the goal's unknowns, the sides of the equations left over, and the proof.
    terms: Copied,
    /// One for each of those equations.
    origins: Box<[Origin]>,
}

impl Table {
    /// Adds the present instance of `subgoal` to `entry`, and tells whether it is new there. All
    /// waiting equations are taken to be part of it.
    pub fn record(
        &mut self,
        store: &mut Store,
        entry: usize,
        subgoal: &Subgoal,
        strengthening: Option<Subordination>,
        prove: impl FnOnce(&mut Store) -> Option<Term>,
    ) -> bool {
        let answer = store.tentatively(|store| {
            let (terms, _) = statement(store, subgoal);
            close(store, &terms, strengthening)?;
            let (terms, _) = statement(store, subgoal);
            let known = self.copy(store, &terms)?;
            if self.entries[entry].known.contains(&known) {
                return None;
            }
            let proof = prove(store)?;
            close(store, &[proof], strengthening)?;
            let (mut terms, origins) = statement(store, subgoal);
            terms.push(strengthen::proof(store, proof, subgoal));
            let terms = self.copy(store, &terms)?;
            Some((known, Answer { terms, origins }))
        });
        let Some((known, answer)) = answer else {
            return false;
        };
        self.entries[entry].known.insert(known);
        self.entries[entry].answers.push(answer);
        self.answers += 1;
        self.require_room(store);
        true
    }

    /// Instantiates `subgoal` by an answer of `entry`, and gives its proof, unless they clash.
    pub fn reuse(
        &mut self,
        store: &mut Store,
        entry: usize,
        answer: usize,
        subgoal: &Subgoal,
    ) -> Option<Term> {
        let answer = &self.entries[entry].answers[answer];
        let (_, mut terms) = self.archive.load(store, &answer.terms);
        let proof = terms.pop()?;
        let (values, sides) = terms.split_at(subgoal.unknowns.len());
        for (&value, &unknown) in values.iter().zip(&subgoal.unknowns) {
            store.unify(value, unknown).ok()?;
        }
        for (sides, &origin) in sides.chunks(2).zip(&answer.origins) {
            let (left, right) = (sides[0], sides[1]);
            let equation = Equation {
                left,
                right,
                origin,
            };
            store.impose(equation).ok()?;
        }
        Some(subgoal.open(store, proof))
    }

    fn copy(&mut self, store: &mut Store, terms: &[Term]) -> Option<Copied> {
        let unknowns = store.unknowns(terms).ok()?;
        Some(self.archive.save(store, &unknowns, terms))
    }
}

/// An answer but for its proof.
fn statement(store: &Store, subgoal: &Subgoal) -> (Vec<Term>, Box<[Origin]>) {
    let equations = store.postponed();
    let mut terms = subgoal.unknowns.clone();
    terms.extend(
        equations
            .iter()
            .flat_map(|equation| [equation.left, equation.right]),
    );
    (
        terms,
        equations.iter().map(|equation| equation.origin).collect(),
    )
}
