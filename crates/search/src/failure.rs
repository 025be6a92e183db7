//! Finding the subgoal that tells best why a goal has no solution.
//!
//! The search is run twice more. The first run notes every goal. A goal that was ever solved is
//! not to blame, and nor is anything under it: that is where lookups fail on their way to
//! success. Of the rest, the one that was called with most of a derivation standing is taken,
//! as a parser reports its furthest failure. The second run stops there, with its terms at hand.

use std::ops::ControlFlow;

use treize_unify::{Store, Term};

use crate::machine::Bookmark;
use crate::{Call, CallNumber, Evidence, Observer, Program, Search, Stop, Used};

/// A longer search is not explained.
const MOST_GOALS: usize = 4_000_000;

/// A goal with no solution.
#[derive(Copy, Clone)]
pub struct FailedGoal {
    /// The goal, as it was when it was called.
    pub call: Call,
    /// The clause whose premise is the next failed goal. The innermost has none.
    pub clause: Option<Used>,
}

struct Visit {
    /// The goal that it is a premise of, and by which clause.
    parent: Option<(CallNumber, Used)>,
    /// How many clauses the derivation had when it was called.
    progress: u32,
    /// The clause being tried on it.
    clause: Option<Used>,
    solved: bool,
}

#[derive(Default)]
struct CallTree {
    visits: Vec<Visit>,
    /// The goal whose premises are being called.
    present: Option<CallNumber>,
    progress: u32,
}

impl Observer for CallTree {
    fn call(&mut self, _: &mut Store, _: Call) -> ControlFlow<()> {
        let parent = self
            .present
            .and_then(|goal| Some((goal, self.visits[goal.0 as usize].clause?)));
        self.visits.push(Visit {
            parent,
            progress: self.progress,
            clause: None,
            solved: false,
        });
        if self.visits.len() < MOST_GOALS {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    fn attempt(&mut self, _: &mut Store, goal: CallNumber, clause: Used, _: bool) {
        let visit = &mut self.visits[goal.0 as usize];
        visit.clause = Some(clause);
        (self.present, self.progress) = (Some(goal), visit.progress + 1);
    }

    fn exit(&mut self, _: &mut Store, call: Call) {
        let visit = &mut self.visits[call.number.0 as usize];
        visit.solved = true;
        self.present = visit.parent.map(|(parent, _)| parent);
    }
}

impl CallTree {
    /// The telling goal and then its ancestors, each with the clause that leads down the chain.
    fn chain(&self) -> Vec<(CallNumber, Option<Used>)> {
        let mut blamed = vec![false; self.visits.len()];
        let mut best = 0;
        for (number, visit) in self.visits.iter().enumerate() {
            blamed[number] = !visit.solved
                && visit
                    .parent
                    .is_none_or(|(parent, _)| blamed[parent.0 as usize]);
            if blamed[number] && visit.progress > self.visits[best].progress {
                best = number;
            }
        }
        let parent = |&(goal, _): &(CallNumber, _)| {
            self.visits[goal.0 as usize]
                .parent
                .map(|(parent, clause)| (parent, Some(clause)))
        };
        std::iter::successors(Some((CallNumber(best as u32), None)), parent).collect()
    }
}

/// Pauses at the goal of a given number, or any later one.
struct Until {
    number: CallNumber,
    reached: Option<Call>,
}

impl Observer for Until {
    fn call(&mut self, _: &mut Store, call: Call) -> ControlFlow<()> {
        self.reached = Some(call);
        if call.number < self.number {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }
}

/// A chain of failed goals, each a premise of the one before, to be taken from the innermost out.
pub struct FailureChain {
    search: Search,
    chain: Vec<(FailedGoal, Bookmark)>,
    /// The number of the last goal called, and how many more all retries together may call.
    latest: u32,
    budget: u32,
}

impl FailureChain {
    /// `None` if `goal` has a solution, or takes too long to fail. The program must be prepared.
    pub fn new(program: &mut Program, store: &mut Store, goal: Term) -> Option<FailureChain> {
        let mut calls = CallTree::default();
        let stop = store.tentatively(|store| {
            Search::new(program, store, goal, Evidence::Derivation).run(program, store, &mut calls)
        });
        if stop != Stop::Exhausted {
            return None;
        }
        let mut search = Search::new(program, store, goal, Evidence::Derivation);
        let (mut chain, mut latest) = (Vec::new(), 0);
        for (number, clause) in calls.chain().into_iter().rev() {
            let mut until = Until {
                number,
                reached: None,
            };
            if search.run(program, store, &mut until) != Stop::Paused {
                return None;
            }
            chain.push((
                FailedGoal {
                    call: until.reached?,
                    clause,
                },
                search.bookmark(store),
            ));
            latest = number.0;
        }
        Some(FailureChain {
            search,
            chain,
            latest,
            budget: 100_000 + 2 * calls.visits.len() as u32,
        })
    }

    /// The innermost goal that is left, with the store as it was when that was called.
    pub fn innermost(&mut self, program: &Program, store: &mut Store) -> Option<FailedGoal> {
        let (failed, bookmark) = self.chain.last()?;
        self.search.rewind(program, store, bookmark);
        Some(*failed)
    }

    /// Is done with the innermost goal.
    pub fn pop(&mut self) {
        self.chain.pop();
    }

    /// Right after [`FailureChain::innermost`], looks for a solution of another `atom` of the same
    /// family, under the same hypotheses. It gives up if that takes long.
    pub fn try_instead(&mut self, program: &Program, store: &mut Store, atom: Term) -> bool {
        self.search.ask_instead(program, store, atom);
        let mut until = Until {
            number: CallNumber(self.latest + self.budget),
            reached: None,
        };
        let stop = self.search.run(program, store, &mut until);
        if let Some(call) = until.reached {
            self.budget = self.budget.saturating_sub(call.number.0 - self.latest);
            self.latest = call.number.0;
        }
        stop == Stop::Solved
    }
}
