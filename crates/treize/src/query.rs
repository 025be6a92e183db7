//! A goal being searched for, and its answers as text.

use std::sync::atomic::Ordering;

use treize_elab::{Elaborator, Phrase, Reconstructed, Refusal, Typed, Uppercase};
use treize_print::{Naming, Style};
use treize_search::{Evidence, Search, Stop, TabledSearch};
use treize_syntax::{Goal, Problem, Span, Tree};
use treize_unify::{Halt, Mark, Term};

use crate::failure::Failure;
use crate::follower::{Follower, Progress};
use crate::state::State;
use crate::{Solution, why};

/// It owns the store's scratch until it is dropped.
pub(crate) struct Query {
    /// The goal, and then whatever was reconstructed along with it.
    pub source: Reconstructed,
    proof_name: Option<String>,
    search: Search,
    /// If there is one, it runs in place of `search`.
    tabled: Option<TabledSearch>,
    /// The store as it was before the search.
    start: Mark,
    progress: Progress,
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
        mut evidence: Evidence,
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
        // A trace shows types and hypotheses, which only such a search has.
        if state.watch.trace.is_some() {
            evidence = Evidence::Derivation;
        }
        Ok(Query {
            start: signature.store.mark(),
            progress: Progress::default(),
            search: Search::new(
                program,
                &mut signature.store,
                source.terms[0].term,
                evidence,
            ),
            tabled: None,
            source,
            proof_name: goal.proof.map(|name| name.text.to_owned()),
            found: 0,
        })
    }

    /// Like [`Query::start`], for a tabled search of at most so many `stages`.
    pub fn start_tabled(
        state: &mut State,
        tree: &Tree,
        goal: Goal,
        stages: Option<u64>,
    ) -> Result<Query, Problem> {
        let mut query = Query::start(state, tree, goal, &[], Evidence::Derivation)?;
        query.tabled = Some(TabledSearch::new(
            &mut state.program,
            &mut state.signature.store,
            query.source.terms[0].term,
            state.tabling,
            stages,
        ));
        Ok(query)
    }

    /// Moves to the next solution, if there is one.
    pub fn advance(&mut self, state: &mut State) -> Result<bool, Failure> {
        let solved = Halt::catch(|| self.run(state)).map_err(|halt| {
            let (kind, mut problem) = state.halted(halt);
            if state.watch.trace.is_none() && self.tabled.is_none() {
                problem
                    .notes
                    .splice(..0, self.afterwards(state, why::stack));
            }
            Failure::Halted(kind, problem)
        })?;
        self.found += u64::from(solved);
        Ok(solved)
    }

    fn run(&mut self, state: &mut State) -> bool {
        let State {
            signature,
            program,
            watch,
            theory,
            ..
        } = state;
        if let Some(tabled) = &mut self.tabled {
            let order = |lower, upper| theory.is_subordinate(lower, upper);
            return tabled.next(program, &mut signature.store, &order);
        }
        if watch.trace.is_none() && watch.profile.is_none() {
            return self.search.next(program, &mut signature.store);
        }
        let (notation, naming) = (&signature.notation, self.source.naming());
        let mut follower = Follower {
            progress: &mut self.progress,
            watch,
            notation,
            naming,
        };
        let solved = self
            .search
            .run(program, &mut signature.store, &mut follower)
            == Stop::Solved;
        if !solved {
            follower.give_up(0);
        }
        solved
    }

    /// Ends the search, and has `explain` look into its goal. The lines make one note, if any.
    /// An explanation that is interrupted or grows too large is left out.
    pub fn afterwards(
        &self,
        state: &mut State,
        explain: impl FnOnce(&mut State, Term, &Naming) -> Vec<String>,
    ) -> Vec<String> {
        state.signature.store.undo(self.start);
        state.interrupt.store(false, Ordering::Relaxed);
        state.renew_limits();
        let lines =
            Halt::catch(|| explain(state, self.source.terms[0].term, &self.source.naming()));
        Vec::from_iter(
            lines
                .ok()
                .filter(|it| !it.is_empty())
                .map(|it| it.join("\n")),
        )
    }

    /// The unchecked proof of the present solution, if the search builds any.
    pub fn proof(&self, state: &mut State) -> Option<Proof> {
        let (program, store) = (&state.program, &mut state.signature.store);
        let derivation = match &self.tabled {
            Some(tabled) => tabled.derivation(program, store)?,
            None => self.search.derivation(program, store)?,
        };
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
            tabled: self.tabled.is_some(),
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
