//! Watching a search. The machine is compiled once more for nobody, so watching costs only those
//! who watch.

use std::ops::ControlFlow;

use treize_unify::{Constant, Level, Scope, Store, Term};

/// A goal, by the order in which goals are called, from 0.
#[derive(Copy, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CallNumber(pub u32);

/// An atomic goal. Its handles are good only until the search goes on.
#[derive(Copy, Clone, Debug)]
pub struct Call {
    /// Which goal it is.
    pub number: CallNumber,
    /// Its parameters, and a parameter for each hypothesis.
    pub scope: Scope,
    /// Its family and arguments.
    pub atom: Term,
}

/// A clause that a goal is tried against.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Used {
    /// A rule of the signature.
    Rule(Constant),
    /// The hypothesis that this parameter proves.
    Hypothesis(Level),
    /// No clause, but a constraint solver.
    Solver,
}

/// A clause that may match a goal.
#[derive(Copy, Clone, Debug)]
pub struct Candidate {
    /// Which it is.
    pub clause: Used,
    /// How many premises it has.
    pub premises: usize,
    /// Whether it has a variable that cannot be read off its head.
    pub guesses: bool,
}

/// Is told what a search does.
///
/// A goal that is called is a premise of the goal last matched, or of the parent of the goal that
/// last exited. An attempt on an earlier goal means that all goals since have been given up.
pub trait Observer {
    /// Whether it is told anything.
    #[inline]
    fn is_active(&self) -> bool {
        true
    }

    /// Whether the goal with these arguments, which is about to be called, is to commit to its first
    /// solution.
    fn needs_one_solution(&mut self, _store: &mut Store, _arguments: &[Term]) -> bool {
        false
    }

    /// Whether it is to [choose](Observer::choose) among the clauses of each goal.
    #[inline]
    fn orders_clauses(&self) -> bool {
        false
    }

    /// The position of the clause to try next on `goal`, or `None` to fail it. It is asked again after
    /// each failure, with the same candidates, of which there is at least one.
    fn choose(&mut self, _goal: CallNumber, _candidates: &[Candidate]) -> Option<usize> {
        None
    }

    /// A goal is about to be solved. To break is to pause the search there.
    fn call(&mut self, store: &mut Store, call: Call) -> ControlFlow<()>;

    /// The head of a clause was unified with a goal, or clashed. The index spares most clashes.
    fn attempt(&mut self, _store: &mut Store, _goal: CallNumber, _clause: Used, _matched: bool) {}

    /// A goal is solved, for the first time or again.
    fn exit(&mut self, _store: &mut Store, _call: Call) {}
}

pub(crate) struct Nobody;

impl Observer for Nobody {
    #[inline]
    fn is_active(&self) -> bool {
        false
    }

    fn call(&mut self, _: &mut Store, _: Call) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
