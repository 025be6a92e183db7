//! Posing a goal, and taking its solutions one by one.

use std::rc::Rc;
use std::sync::Arc;

use treize_elab::Typed;
use treize_print::Sink;
use treize_syntax::{Goal, Source, Span, parse_goal};
use treize_unify::{Head, Scope};

use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::explain::{self, Subgoal};
use crate::failure::Failure;
use crate::inferences::inferences;
use crate::query::{Derivation, Proof, Query, Strategy, derivation};
use crate::solution::Solution;
use crate::tree::{Copier, Deduction, Tree};

/// The solutions of a goal. Each is searched for when it is asked for, and none comes after an error.
pub struct Solutions<'a> {
    engine: &'a mut Engine,
    /// `None` after an error, which frees the terms of the goal.
    query: Option<Query>,
    is_exhausted: bool,
    /// That of the present solution.
    proof: Option<Proof>,
    source: Arc<Source>,
    span: Span,
}

impl Engine {
    /// Poses `A` or `D : A`, where uppercase names stand for objects to be found.
    pub fn pose(&mut self, goal: &str, strategy: Strategy) -> Result<Solutions<'_>, Diagnostic> {
        let source = Arc::new(Source::new("<goal>", goal));
        let (tree, goal) = self.ask(&source, source.span(), |engine| {
            Ok(parse_goal(goal, &|name| engine.state.fixity(name))?)
        })?;
        self.pose_tree(source, &tree, goal, strategy)
    }

    /// The same, for a goal that is parsed or built already. Its spans are of `source`.
    pub fn pose_tree(
        &mut self,
        source: Arc<Source>,
        tree: &treize_syntax::Tree,
        goal: Goal,
        strategy: Strategy,
    ) -> Result<Solutions<'_>, Diagnostic> {
        let span = tree.span(goal.ty);
        let query = self.ask(&source, source.span(), |engine| {
            let query = Query::start(engine, (tree, span), goal, &[], strategy)?;
            (query.source).refuse_holes(&mut engine.state.signature, "a goal")?;
            Ok(query)
        })?;
        Ok(Solutions {
            engine: self,
            query: Some(query),
            is_exhausted: false,
            proof: None,
            source,
            span,
        })
    }
}

impl Solutions<'_> {
    /// The value of a variable of the goal, in the present solution.
    pub fn value(&mut self, variable: &str) -> Result<Option<Rc<Tree>>, Diagnostic> {
        self.ask(|engine, query| {
            let signature = &mut engine.state.signature;
            let copy = |term| Copier::default().copy(signature, Scope::EMPTY, term);
            Ok(query.variable(variable).map(copy))
        })
    }

    /// How many times that value, taken for a derivation, applies a rule or a hypothesis.
    pub fn size_of(&mut self, variable: &str) -> Result<Option<u64>, Diagnostic> {
        self.ask(|engine, query| {
            let signature = &mut engine.state.signature;
            Ok(query.variable(variable).map(|term| {
                let classifier = signature.store.type_of_unknown(term);
                inferences(signature, Typed { term, classifier }).len() as u64
            }))
        })
    }

    /// The next solution with its derivation, if the strategy builds one. A judgment is cut short
    /// after so many nodes.
    pub fn next_derivation(
        &mut self,
        nodes_per_judgment: usize,
    ) -> Result<Option<Derivation>, Diagnostic> {
        let (Some(solution), Some(proof)) = (self.advance()?, self.proof_in_full()?) else {
            return Ok(None);
        };
        self.ask(|engine, query| {
            let (signature, naming) = (&mut engine.state.signature, query.source.naming());
            let nodes = derivation(signature, proof, naming, nodes_per_judgment);
            Ok(Some(Derivation { solution, nodes }))
        })
    }

    /// The derivation of the present solution, in preorder. It is empty if none was built.
    pub fn deductions(&mut self) -> Result<Vec<Deduction>, Diagnostic> {
        let Some(proof) = self.proof_in_full()? else {
            return Ok(Vec::new());
        };
        self.ask(|engine, _| {
            let (signature, mut copier) = (&mut engine.state.signature, Copier::settled());
            let inferences = inferences(signature, proof).into_iter();
            Ok(Vec::from_iter(inferences.map(|inference| Deduction {
                parent: inference.parent,
                rule: match inference.rule {
                    Head::Constant(rule) | Head::Defined(rule) => {
                        Some(signature.notation.name(rule).into())
                    }
                    _ => None,
                },
                conclusion: copier.copy(signature, inference.scope, inference.conclusion),
            })))
        })
    }

    /// The chain of failed goals from this one down to the most telling. It is empty if the goal has
    /// a solution, or takes too long to fail.
    pub fn failed_subgoals(mut self) -> Result<Vec<Subgoal>, Diagnostic> {
        self.ask(|engine, query| {
            query.abandon(&mut engine.state);
            Ok(explain::failed_subgoals(&mut engine.state, query.goal()))
        })
    }

    /// The same in a few lines. Each `level`, from 0, shows more.
    pub fn why_not(mut self, level: u32) -> Result<Vec<String>, Diagnostic> {
        self.ask(|engine, query| {
            let (state, naming) = (&mut engine.state, query.source.naming());
            query.abandon(state);
            Ok(explain::why_not(state, query.goal(), &naming, level))
        })
    }

    /// That of the present solution, if one was built.
    fn proof_in_full(&mut self) -> Result<Option<Typed>, Diagnostic> {
        if let Some(proof) = self.proof {
            self.proof = self.ask(|engine, query| query.in_full(&mut engine.state, proof))?;
        }
        Ok(self.proof.and_then(|proof| proof.typed))
    }

    /// Searches for the next solution.
    fn advance<S: Sink>(&mut self) -> Result<Option<Solution<S>>, Diagnostic> {
        if self.is_exhausted {
            return Ok(None);
        }
        let mut proof = None;
        let solution = self.ask(|engine, query| {
            if !query.advance(engine)? {
                return Ok(None);
            }
            proof = query.certify(&mut engine.state)?;
            let style = engine.options.style();
            Ok(Some(query.solution(&mut engine.state, proof, style)?))
        });
        self.proof = proof;
        self.is_exhausted = matches!(solution, Ok(None));
        solution
    }

    /// One operation on the query. After an error there is nothing to be had.
    fn ask<T: Default>(
        &mut self,
        work: impl FnOnce(&mut Engine, &mut Query) -> Result<T, Failure>,
    ) -> Result<T, Diagnostic> {
        let Some(mut query) = self.query.take() else {
            return Ok(T::default());
        };
        let result =
            (self.engine).ask(&self.source, self.span, |engine| work(engine, &mut query))?;
        self.query = Some(query);
        Ok(result)
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
