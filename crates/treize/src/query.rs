//! A goal being searched for, and its answers as text.

use treize_elab::{Elaborator, Phrase, Reconstructed, Refusal, Typed, Uppercase};
use treize_print::Style;
use treize_search::{Evidence, Search};
use treize_syntax::{Goal, Problem, Span, Tree};

use crate::Solution;
use crate::state::State;

/// It owns the store's scratch until it is dropped.
pub(crate) struct Query {
    /// The goal, and then whatever was reconstructed along with it.
    pub source: Reconstructed,
    proof_name: Option<String>,
    search: Search,
    pub found: u64,
}

/// A derivation of the goal.
#[derive(Copy, Clone)]
pub(crate) struct Proof {
    pub typed: Typed,
    size: u64,
    certified: bool,
}

impl Query {
    /// A derivation is built if it is to be shown or checked.
    pub fn evidence(goal: Goal, certify: bool) -> Evidence {
        match certify || goal.proof.is_some() {
            true => Evidence::Derivation,
            false => Evidence::None,
        }
    }

    /// Reconstructs `goal` and `others`, which share its variables.
    pub fn start(
        state: &mut State,
        tree: &Tree,
        goal: Goal,
        others: &[Phrase],
        evidence: Evidence,
    ) -> Result<Query, Problem> {
        let State {
            signature, program, ..
        } = state;
        signature.store.clear();
        program.prepare(&mut signature.store);
        let phrases = [&[Phrase::Type(goal.ty)], others].concat();
        let source = Elaborator::run(signature, tree, Uppercase::Existential, &phrases)?;
        if let Some(proof) = goal.proof
            && source.variables.iter().any(|(name, _)| name == proof.text)
        {
            let message = format!(
                "`{}` names the proof, so it cannot occur in the goal",
                proof.text
            );
            return Err(Problem::new(proof.span, message));
        }
        Ok(Query {
            search: Search::new(
                program,
                &mut signature.store,
                source.terms[0].term,
                evidence,
            ),
            source,
            proof_name: goal.proof.map(|name| name.text.to_owned()),
            found: 0,
        })
    }

    /// Moves to the next solution, if there is one.
    pub fn advance(&mut self, state: &mut State) -> bool {
        let solved = self.search.next(&state.program, &mut state.signature.store);
        self.found += u64::from(solved);
        solved
    }

    /// The unchecked proof of the present solution, if the search builds any.
    pub fn proof(&self, state: &mut State) -> Option<Proof> {
        let derivation = self
            .search
            .derivation(&state.program, &mut state.signature.store)?;
        Some(Proof {
            typed: Typed {
                term: derivation.term,
                classifier: self.source.terms[0].term,
            },
            size: derivation.size,
            certified: false,
        })
    }

    /// The same, checked by the kernel. With equations left over it is no proof, and stays unchecked.
    pub fn certify(&self, state: &mut State, span: Span) -> Result<Option<Proof>, Refusal> {
        let Some(mut proof) = self.proof(state) else {
            return Ok(None);
        };
        if state.signature.store.postponed().is_empty() {
            state.signature.verify(proof.typed, &self.source, span)?;
            proof.certified = true;
        }
        Ok(Some(proof))
    }

    /// The present solution.
    pub fn solution(&self, state: &mut State, proof: Option<Proof>, style: Style) -> Solution {
        let store = &state.signature.store;
        let equations = store.postponed();
        let variables = self.source.variables.iter();
        let types: Vec<_> = variables
            .clone()
            .map(|&(_, it)| store.type_of_unknown(it))
            .collect();
        let mut naming = self.source.naming();
        if let Some(name) = &self.proof_name {
            naming.reserve(name);
        }
        let mut printer = state.signature.printer(naming, style);
        let mut binding = |name: &String, term, ty| {
            printer.style.width = style
                .width
                .saturating_sub(name.chars().count() + " = ".len());
            (name.clone(), printer.typed(term, ty))
        };
        Solution {
            number: self.found,
            bindings: variables
                .zip(types)
                .map(|((name, term), ty)| binding(name, *term, ty))
                .collect(),
            proof: (self.proof_name.as_ref().zip(proof))
                .map(|(name, proof)| binding(name, proof.typed.term, proof.typed.classifier)),
            constraints: equations
                .into_iter()
                .map(|it| printer.equation(it))
                .collect(),
            certified: proof.is_some_and(|proof| proof.certified),
            size: proof.map(|proof| proof.size),
        }
    }
}
