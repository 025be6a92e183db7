//! The one door for constraint domains.
//!
//! A literal is a constant beyond the signature. An operator is a defined constant with no value,
//! so that nothing takes it for rigid. A goal that a solver cannot decide yet is a postponed
//! equation between its proof and itself. With no solver installed, none of these occur.

use std::sync::Arc;

use treize_kernel::Oracle;

use crate::unify::Unifier;
use crate::{Clash, Constant, Equation, Head, Key, Origin, Store, Term, View, deeper};

/// What a solver makes of an equation or a goal.
pub enum Progress {
    /// It holds as it stands.
    Holds,
    /// It has no solution.
    Clash,
    /// It cannot be decided until one of its metavariables is solved.
    Blocked,
    /// It implies these equations. An equation is looked at again after them; a goal is done.
    Assign(Vec<(Term, Term)>),
}

/// A decision procedure. It is not trusted: the kernel asks only its [`Oracle`].
pub trait Solver: Oracle {
    /// The literal that is written so.
    fn parse(&self, text: &str) -> Option<Constant>;
    /// How a literal is written.
    fn spell(&self, literal: Constant) -> String;
    /// The normal form of an operation.
    fn simplify(&self, store: &mut Store, operation: Term) -> Term;
    /// The literal that an operation comes to, if that is plain.
    fn evaluate(&self, store: &mut Store, operation: Term) -> Option<Constant>;
    /// `operation = other`. It solves no metavariable itself.
    fn equate(&self, store: &mut Store, operation: Term, other: Term) -> Progress;
    /// `proof : goal`, for a relation of its own.
    fn prove(&self, store: &mut Store, proof: Term, goal: Term) -> Progress;
    /// What follows from all the goals that wait, taken together.
    fn settle(&self, store: &mut Store, goals: &[Term]) -> Progress;
    /// The object of a sort that a search finds after so many others. `None` for a relation.
    fn enumerate(&self, family: Constant, number: u32) -> Option<Constant>;
}

impl Store {
    /// The solver, if one is installed.
    #[inline]
    pub fn solver(&self) -> Option<&dyn Solver> {
        self.solver.as_deref()
    }

    /// Installs `solver`, whose `operators` must occur in no term yet.
    pub fn set_solver(&mut self, solver: Option<Arc<dyn Solver>>, operators: &[Constant]) {
        self.solver = solver;
        for operator in operators {
            self.constants[operator.index()].key = Key::ANY;
        }
    }

    /// How many operands the head of the resolved `term` takes, if it is an operator.
    #[inline]
    pub fn operands(&self, term: Term) -> Option<usize> {
        match (&self.solver, self.view(term)) {
            (Some(solver), View::Apply(Head::Defined(constant))) => solver.operands(constant),
            _ => None,
        }
    }

    /// `term` resolved, and in normal form if it is an operation.
    pub fn simplify(&mut self, term: Term) -> Term {
        let term = self.resolve(term);
        match self.solver.clone() {
            Some(solver) if self.operands(term) == Some(self.arity(term)) => {
                solver.simplify(self, term)
            }
            _ => term,
        }
    }

    /// `term`, which is new and resolved, or its value if it is an operation on known numbers.
    #[inline]
    pub(crate) fn evaluated(&mut self, term: Term) -> Term {
        if self.operands(term).is_some()
            && let Some(solver) = self.solver.clone()
            && let Some(literal) = solver.evaluate(self, term)
        {
            return self.atom(Head::Constant(literal));
        }
        term
    }

    /// The type of a literal.
    pub fn type_of_literal(&mut self, literal: Constant) -> Option<Term> {
        let (family, indices) = self.solver()?.type_of(literal)?;
        Some(
            self.build(Head::Constant(family), indices.len(), |store, at| {
                store.atom(Head::Constant(indices[at]))
            }),
        )
    }

    /// Hands the solver a `goal` of one of its relations, to be proved by the metavariable `proof`.
    pub fn constrain(&mut self, proof: Term, goal: Term) -> Result<(), Clash> {
        let mut unifier = Unifier::new(self, false);
        unifier.prove(proof, goal)?;
        unifier.wake()
    }

    /// The goal that waits, if `equation` stands for one.
    pub fn goal_of(&self, equation: Equation) -> Option<Term> {
        (equation.origin == Origin::GOAL).then_some(equation.right)
    }
}

impl Unifier<'_> {
    /// `left = right`, if one is headed by an operator.
    #[cold]
    pub(crate) fn foreign(&mut self, left: Term, right: Term) -> Option<Result<(), Clash>> {
        let mut sides = [(left, right), (right, left)].into_iter();
        let (operation, other, operands) =
            sides.find_map(|(one, other)| Some((one, other, self.store.operands(one)?)))?;
        if self.store.arity(operation) < operands {
            let bodies = (self.store.eta_body(left), self.store.eta_body(right));
            return Some(self.under(Default::default(), bodies.0, bodies.1));
        }
        Some(
            match self
                .store
                .solver
                .clone()?
                .equate(self.store, operation, other)
            {
                Progress::Holds => Ok(()),
                Progress::Assign(pairs) if !self.comparing => match self.assign_all(&pairs) {
                    Ok(true) => deeper(|| self.equate(left, right)),
                    Ok(false) => self.wait(left, right),
                    Err(clash) => Err(clash),
                },
                Progress::Blocked if !self.comparing => self.wait(left, right),
                _ => Err(Clash::Different(left, right)),
            },
        )
    }

    fn wait(&mut self, left: Term, right: Term) -> Result<(), Clash> {
        self.postpone(left, right, &[left, right]);
        Ok(())
    }

    /// Solves what a solver has isolated, without asking it again. Tells whether all were solved.
    fn assign_all(&mut self, pairs: &[(Term, Term)]) -> Result<bool, Clash> {
        let mut solved = true;
        for &(unknown, value) in pairs {
            match (self.store.inspect(unknown), self.store.resolve(value)) {
                ((unknown, View::Apply(Head::Meta(meta))), value) => {
                    match self.store.operands(value) {
                        Some(_) => self.flex_rigid(meta, unknown, value)?,
                        None => self.equate(unknown, value)?,
                    }
                    solved &= self.store.resolve(unknown) != unknown
                        || self.store.resolve(value) != value;
                }
                _ => self.equate(unknown, value)?,
            }
        }
        Ok(solved)
    }

    pub(crate) fn prove(&mut self, proof: Term, goal: Term) -> Result<(), Clash> {
        let Some(solver) = self.store.solver.clone() else {
            return Err(Clash::Different(proof, goal));
        };
        self.origin = Default::default();
        match solver.prove(self.store, proof, goal) {
            Progress::Holds => {}
            Progress::Clash => return Err(Clash::Different(proof, goal)),
            Progress::Assign(pairs) => drop(self.assign_all(&pairs)?),
            Progress::Blocked => {
                self.origin = Origin::GOAL;
                self.postpone(proof, goal, &[goal]);
                self.origin = Default::default();
                self.unsettled = true;
            }
        }
        Ok(())
    }

    /// Has the solver look at all waiting goals together, once for each batch of changes.
    #[cold]
    pub(crate) fn settle(&mut self) -> Result<(), Clash> {
        let Some(solver) = self.store.solver.clone() else {
            return Ok(());
        };
        let goals: Vec<Term> = self
            .store
            .postponed()
            .into_iter()
            .filter_map(|equation| self.store.goal_of(equation))
            .collect();
        match (solver.settle(self.store, &goals), goals.last()) {
            (Progress::Clash, Some(&goal)) => Err(Clash::Different(goal, goal)),
            (Progress::Assign(pairs), _) => self.assign_all(&pairs).map(drop),
            _ => Ok(()),
        }
    }
}
