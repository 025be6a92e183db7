//! A goal being searched for, and its solutions.

use treize_elab::{Elaborator, Phrase, Reconstructed, Typed, Uppercase};
use treize_print::{Naming, Sink, Style};
use treize_search::{Evidence, Search, Stop, TabledSearch};
use treize_signature::Lemmas;
use treize_syntax::{Goal, Problem, Span, Tree};
use treize_unify::{Halt, Mark, Term, limits};
use unicode_width::UnicodeWidthStr;

use super::lemmas;
use super::pieces::Pieces;
use super::trace::{CallStack, Tracer};
use crate::engine::Engine;
use crate::explain;
use crate::failure::Failure;
use crate::solution::Solution;
use crate::state::State;

/// How to search.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Depth first. A derivation is built and checked if the goal names it, or the options ask.
    DepthFirst,
    /// Depth first, and the kernel checks a derivation of every solution.
    Certified,
    /// With a table, in at most so many stages. The kernel checks every answer.
    Tabled(Option<u64>),
}

enum Machine {
    DepthFirst(Box<Search>, CallStack),
    /// Its derivations are checked, and nobody looks at them.
    Certifying(Box<Search>, Pieces),
    /// With what the kernel has checked of its table.
    Tabled(Box<TabledSearch>, Option<Box<Lemmas>>),
}

/// It owns the store's scratch until it is dropped.
pub(crate) struct Query {
    /// The goal, and then whatever was reconstructed along with it.
    pub source: Reconstructed,
    /// What a fault in a derivation is blamed on.
    span: Span,
    proof_name: Option<String>,
    machine: Machine,
    /// The store as it was before the search.
    start: Mark,
    pub found: u64,
    /// Whether it may meet a hole, which search fills with anything.
    pub is_unfinished: bool,
}

/// A derivation of the goal.
#[derive(Copy, Clone)]
pub(crate) struct Proof {
    /// `None` if it cites lemmas, which only the kernel can read. See [`Query::in_full`].
    pub typed: Option<Typed>,
    size: u64,
    certified: bool,
}

impl Query {
    /// Reconstructs `goal` and `others`, which share its variables.
    pub fn start(
        engine: &mut Engine,
        (tree, span): (&Tree, Span),
        goal: Goal,
        others: &[Phrase],
        strategy: Strategy,
    ) -> Result<Query, Problem> {
        engine.state.prepare_search();
        let State {
            signature,
            program,
            theory,
            ..
        } = &mut engine.state;
        let phrases = [&[Phrase::Type(goal.ty)], others].concat();
        let source = Elaborator::run(signature, tree, Uppercase::Existential, &phrases)?;
        if let Some(proof) = goal.proof
            && source.variables.iter().any(|(name, _)| name == proof.text)
        {
            let name = proof.text;
            let message = format!("`{name}` names the proof, so it cannot occur in the goal");
            return Err(Problem::new(proof.span, message));
        }
        let (store, ty) = (&mut signature.store, source.terms[0].term);
        let is_unfinished = source.is_unfinished() || theory.meets_hole(store, ty);
        let start = store.mark();
        let machine = if let Strategy::Tabled(stages) = strategy {
            let tabling = engine.options.tabling;
            Machine::Tabled(
                TabledSearch::new(program, store, ty, tabling, stages).into(),
                None,
            )
        } else if engine.options.certify
            && strategy == Strategy::DepthFirst
            && goal.proof.is_none()
            && engine.observers.is_idle()
        {
            let mut search = Search::new(program, store, ty, Evidence::Derivation);
            search.pause_for_pieces(engine.options.max_memory);
            Machine::Certifying(search.into(), Pieces::default())
        } else {
            // A trace shows types and hypotheses, which only a search for a derivation has.
            let derives = strategy == Strategy::Certified
                || engine.options.certify
                || goal.proof.is_some()
                || engine.observers.trace.is_some();
            let evidence = if derives {
                Evidence::Derivation
            } else {
                Evidence::None
            };
            Machine::DepthFirst(
                Search::new(program, store, ty, evidence).into(),
                CallStack::default(),
            )
        };
        Ok(Query {
            source,
            span,
            proof_name: goal.proof.map(|name| name.text.to_owned()),
            machine,
            start,
            found: 0,
            is_unfinished,
        })
    }

    pub fn goal(&self) -> Term {
        self.source.terms[0].term
    }

    /// The variable of the goal that has this name.
    pub fn variable(&self, name: &str) -> Option<Term> {
        let mut variables = self.source.variables.iter();
        variables.find_map(|(other, term)| (other == name).then_some(*term))
    }

    /// Moves to the next solution, if there is one.
    pub fn advance(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        match Halt::intercept(|| self.search(engine)) {
            Ok(Ok(is_solved)) => {
                self.found += u64::from(is_solved);
                Ok(is_solved)
            }
            Err(halt) | Ok(Err(Failure::Halted(halt, _))) => {
                Err(Failure::Halted(halt, self.unfinished_goals(engine, halt)))
            }
            Ok(Err(failure)) => Err(failure),
        }
    }

    fn search(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        let goal = self.goal();
        let State {
            signature,
            program,
            theory,
            ..
        } = &mut engine.state;
        let store = &mut signature.store;
        let is_solved = match &mut self.machine {
            Machine::Certifying(search, pieces) => {
                return pieces.search(search, goal, program, signature);
            }
            Machine::Tabled(search, _) => search.next(program, store, &|lower, upper| {
                theory.is_subordinate(lower, upper)
            }),
            Machine::DepthFirst(search, _) if engine.observers.is_idle() => {
                search.next(program, store)
            }
            Machine::DepthFirst(search, calls) => {
                let mut tracer = Tracer {
                    calls,
                    observers: &mut engine.observers,
                    notation: &signature.notation,
                    naming: self.source.naming(),
                };
                let stop = search.run(program, store, &mut tracer);
                if stop == Stop::Exhausted {
                    tracer.give_up(0);
                }
                limits::check().map(|()| stop == Stop::Solved)
            }
        };
        Ok(is_solved?)
    }

    /// A note on what a search that was halted was doing, unless the user has watched it.
    fn unfinished_goals(&self, engine: &mut Engine, halt: Halt) -> Vec<String> {
        if engine.observers.trace.is_some() || matches!(self.machine, Machine::Tabled(..)) {
            return Vec::new();
        }
        if let (
            Machine::DepthFirst(search, _) | Machine::Certifying(search, _),
            Halt::Memory(_) | Halt::Exhausted,
        ) = (&self.machine, halt)
            && let Some(note) = explain::leftovers(&engine.state, search)
        {
            return vec![note];
        }
        let limits = explain::stack_limits(engine.query_limits(), halt, engine.host.clock());
        self.explain(&mut engine.state, limits, explain::stack)
    }

    /// Ends the search, and has `explain` look into its goal within `limits`. The lines make one
    /// note, if there are any. An explanation that is halted is left out.
    pub fn explain(
        &self,
        state: &mut State,
        limits: limits::Limits,
        explain: impl FnOnce(&mut State, Term, &Naming) -> Vec<String>,
    ) -> Vec<String> {
        self.abandon(state);
        match limits.enforce(|| explain(state, self.goal(), &self.source.naming())) {
            Ok(lines) if !lines.is_empty() => vec![lines.join("\n")],
            _ => Vec::new(),
        }
    }

    /// Ends the search, and leaves its goal as it was posed.
    pub fn abandon(&self, state: &mut State) {
        state.signature.store.undo(self.start);
    }

    /// The unchecked proof of the present solution, if the search builds any.
    fn proof(&mut self, state: &mut State) -> Option<Proof> {
        let (program, store) = (&state.program, &mut state.signature.store);
        let derivation = match &mut self.machine {
            Machine::DepthFirst(search, _) | Machine::Certifying(search, _) => {
                search.derivation(program, store)?
            }
            Machine::Tabled(search, _) => search.derivation(program, store)?,
        };
        Some(Proof {
            typed: Some(Typed {
                term: derivation.term,
                classifier: self.goal(),
            }),
            size: derivation.size,
            certified: false,
        })
    }

    /// The same as a term with its type.
    pub fn typed_proof(&mut self, state: &mut State) -> Option<Typed> {
        self.proof(state)?.typed
    }

    /// The proof, checked by the kernel. With equations left over it is no proof, and stays unchecked.
    pub fn certify(&mut self, state: &mut State) -> Result<Option<Proof>, Failure> {
        let goal = self.goal();
        if let Machine::Certifying(search, pieces) = &self.machine
            && search.lemma(&state.signature.store).is_some()
        {
            let size = pieces.finish(search, goal, &state.program, &mut state.signature)?;
            let message = "the type of an unknown in the derivation would have to mention itself";
            return Ok(Some(Proof {
                typed: None,
                size: size.map_err(|_| Problem::new(self.span, message))?,
                certified: state.signature.store.postponed().is_empty(),
            }));
        }
        // Lemmas take a copy of the signature, which pays only once answers can share them.
        if let Machine::Tabled(search, checked) = &mut self.machine
            && self.found > 1
            && self.proof_name.is_none()
            && state.signature.store.postponed().is_empty()
        {
            let checked = checked.get_or_insert_with(|| Lemmas::new(&state.signature).into());
            if let Some((_, size)) = lemmas::verify(search, checked, state, goal)? {
                return Ok(Some(Proof {
                    typed: None,
                    size,
                    certified: true,
                }));
            }
        }
        self.certify_in_full(state)
    }

    /// `proof`, which is of the present solution, in a form that can be shown, unless it has been
    /// freed in pieces.
    pub fn in_full(&mut self, state: &mut State, proof: Proof) -> Result<Option<Proof>, Failure> {
        if proof.typed.is_none() && matches!(self.machine, Machine::Tabled(..)) {
            self.certify_in_full(state)
        } else {
            Ok(Some(proof))
        }
    }

    fn certify_in_full(&mut self, state: &mut State) -> Result<Option<Proof>, Failure> {
        let Some(mut proof) = self.proof(state) else {
            return Ok(None);
        };
        if let Some(typed) = proof.typed
            && state.signature.store.postponed().is_empty()
        {
            (self.source).verify(&mut state.signature, typed, self.span)?;
            proof.certified = true;
        }
        Ok(Some(proof))
    }

    /// The present solution.
    pub fn solution<S: Sink>(
        &self,
        state: &mut State,
        proof: Option<Proof>,
        style: Style,
    ) -> Result<Solution<S>, Halt> {
        let store = &state.signature.store;
        let equations = store.postponed();
        let variables = Vec::from_iter(self.source.variables.iter().map(|(name, term)| {
            let classifier = store.type_of_unknown(*term);
            (
                name,
                Typed {
                    term: *term,
                    classifier,
                },
            )
        }));
        let mut naming = self.source.naming();
        if let Some(name) = &self.proof_name {
            naming.reserve(name);
        }
        let mut printer = state.printer(naming, style).with_sink::<S>();
        let mut binding = |(name, value): (&String, Typed)| {
            let indent = name.width() + " = ".len();
            printer.style.width = style.width.saturating_sub(indent);
            (name.clone(), printer.typed(value.term, value.classifier))
        };
        let bindings = variables.into_iter().map(&mut binding).collect();
        let named_proof = (self.proof_name.as_ref()).zip(proof.and_then(|proof| proof.typed));
        let solution = Solution {
            number: self.found,
            tabled: matches!(self.machine, Machine::Tabled(..)),
            bindings,
            proof: named_proof.map(binding),
            constraints: Vec::from_iter(
                equations
                    .into_iter()
                    .map(|left_over| printer.equation(left_over)),
            ),
            certified: !self.is_unfinished && proof.is_some_and(|proof| proof.certified),
            size: proof.map(|proof| proof.size),
        };
        // A halt cuts the texts short.
        limits::check().map(|()| solution)
    }
}
