//! Making inputs. The machine derives the hypotheses, each on the solutions of those before it, so
//! that they agree on the indices they share. Splitting then grounds what is still open.

use std::ops::ControlFlow;

use fastrand::Rng;
use treize_meta::Alternative;
use treize_search::{Candidate, Evidence, Search, Stop, Used};
use treize_unify::{Constant, Head, Meta, Scope, Term, View, deeper, limits};

use super::guide::{Extent, Fuel, Guide, Policy};
use super::statement::Argument;
use crate::Workbench;

/// Is shown each way of grounding the inputs, with its size, and may end the generation.
pub(super) type Consumer<'c> = dyn FnMut(&mut Workbench, u32) -> ControlFlow<()> + 'c;

pub(super) struct Generator<'g, 'w> {
    pub workbench: &'g mut Workbench<'w>,
    /// That of the statement.
    pub family: Constant,
    pub policy: Policy,
    pub random: &'g mut Rng,
    /// How many more goals and splits it may take.
    pub work_left: u64,
    /// Whether it has left something out for its size.
    pub has_pruned: bool,
    pub consume: &'g mut Consumer<'g>,
}

/// A term that may hold metavariables, and the fuel of each.
type Unfilled = (Term, Fuel);

impl<'w> Generator<'_, 'w> {
    /// Derives `hypotheses` in that order, and grounds `inputs`. It breaks if it stops before the
    /// end. In any case the store is left as it was.
    pub fn run(&mut self, hypotheses: &[Argument], inputs: &[Term]) -> ControlFlow<()> {
        let fuel = match self.policy {
            Policy::UpTo(_) => Fuel(0.0),
            Policy::Random(taste) => taste.filling,
        };
        let unfilled = Vec::from_iter(inputs.iter().rev().map(|&input| (input, fuel)));
        self.derive_all(hypotheses, &unfilled, 0)
    }

    fn derive_all(
        &mut self,
        rest: &[Argument],
        unfilled: &[Unfilled],
        size: u32,
    ) -> ControlFlow<()> {
        match rest.split_first() {
            Some((&first, later)) => {
                let owed = rest.len() as u32;
                self.derive(first, Extent { size, owed }, &mut |this, size| {
                    this.derive_all(later, unfilled, size)
                })
            }
            None => self.fill(unfilled.to_vec(), size),
        }
    }

    /// Goes on with `next` for each derivation of `wanted`.
    fn derive(
        &mut self,
        wanted: Argument,
        extent: Extent,
        next: &mut dyn FnMut(&mut Self, u32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.tentatively(|this| {
            let (program, store) = (
                &mut *this.workbench.program,
                &mut this.workbench.signature.store,
            );
            let mut search = Search::new(program, store, wanted.ty, Evidence::Derivation);
            search.ignore_cuts();
            let flow = this.each_solution(&mut search, wanted.term, extent, next);
            search.end(this.workbench.program);
            flow
        })
    }

    fn each_solution(
        &mut self,
        search: &mut Search,
        proof: Term,
        extent: Extent,
        next: &mut dyn FnMut(&mut Self, u32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut guide = Guide::new(self.policy, self.random.fork(), extent);
        loop {
            let (program, store) = (
                &*self.workbench.program,
                &mut self.workbench.signature.store,
            );
            guide.calls_left = self.work_left;
            let stop = search.run(program, store, &mut guide);
            self.work_left = guide.calls_left;
            self.has_pruned |= guide.has_pruned;
            self.spend()?;
            match stop {
                Stop::Paused | Stop::Halted => return ControlFlow::Break(()),
                Stop::Exhausted => return ControlFlow::Continue(()),
                Stop::Solved => self.tentatively(|this| {
                    let store = &mut this.workbench.signature.store;
                    match search.derivation(this.workbench.program, store) {
                        Some(found) if store.unify(proof, found.term).is_ok() => {
                            next(this, guide.extent.size)
                        }
                        _ => ControlFlow::Continue(()),
                    }
                })?,
            }
        }
    }

    /// Grounds `unfilled`, from the last.
    fn fill(&mut self, mut unfilled: Vec<Unfilled>, size: u32) -> ControlFlow<()> {
        let store = &mut self.workbench.signature.store;
        while let Some((term, fuel)) = unfilled.pop() {
            let term = store.resolve(term);
            if let Some(variable) = store.as_meta(term) {
                return deeper(|| self.split(variable, fuel, unfilled, size));
            }
            // A variable comes after those of its type, so it is split first and constrains them.
            let Ok(parts) = store.unknowns(&[term]) else {
                return ControlFlow::Continue(());
            };
            unfilled.extend(parts.into_iter().map(|part| (part, fuel)));
        }
        if store.postponed().is_empty() {
            (self.consume)(self.workbench, size)
        } else {
            self.has_pruned = true;
            ControlFlow::Continue(())
        }
    }

    fn split(
        &mut self,
        variable: Meta,
        fuel: Fuel,
        later: Vec<Unfilled>,
        size: u32,
    ) -> ControlFlow<()> {
        if self.workbench.signature.store.scope_of(variable) != Scope::EMPTY {
            self.has_pruned = true;
            return ControlFlow::Continue(());
        }
        let Some(cases) = self.cases(variable) else {
            return self.search_for(variable, fuel, later, size);
        };
        let candidates = Vec::from_iter(cases.iter().map(|case| self.candidate(case.head())));
        let order = (self.policy).order(&candidates, (Extent { size, owed: 0 }, fuel), self.random);
        self.has_pruned |= order.len() < cases.len();
        for position in order.into_iter().rev() {
            self.spend()?;
            self.tentatively(|this| {
                let mut splitter = this.workbench.splitter(this.family, &[]);
                if !splitter.instantiate(variable, cases[position]) {
                    return ControlFlow::Continue(());
                }
                let fuel = fuel.share(candidates[position].premises, this.random);
                this.fill([&later[..], &[(variable.into(), fuel)]].concat(), size + 1)
            })?;
        }
        ControlFlow::Continue(())
    }

    /// The equations that wait would block a split. They are heeded when a case is taken.
    fn cases(&mut self, variable: Meta) -> Option<Vec<Alternative<'w>>> {
        self.tentatively(|this| {
            this.workbench.signature.store.withdraw();
            this.workbench.splitter(this.family, &[]).cases(variable)
        })
    }

    /// For a variable that has no list of cases, such as a number. Later solutions count as larger.
    fn search_for(
        &mut self,
        variable: Meta,
        fuel: Fuel,
        mut later: Vec<Unfilled>,
        size: u32,
    ) -> ControlFlow<()> {
        let term = Term::from(variable);
        let ty = self.workbench.signature.store.type_of_unknown(term);
        let (skipped, most) = match self.policy {
            Policy::UpTo(most) => (0, most),
            Policy::Random(_) => (self.random.u32(..4 + 8 * fuel.0 as u32), u32::MAX),
        };
        let is_literal = (self.workbench.signature.store.family(ty))
            .is_some_and(|family| self.workbench.theory.is_foreign(family));
        later.push((term, fuel));
        let (mut earlier, mut is_past_bound) = (0, false);
        self.has_pruned = true;
        let flow = self.derive(
            Argument { term, ty },
            Extent { size, owed: 1 },
            &mut |this, size| {
                let size = size + earlier;
                earlier += u32::from(is_literal);
                is_past_bound = size > most;
                if is_past_bound {
                    ControlFlow::Break(())
                } else if is_literal && earlier <= skipped {
                    ControlFlow::Continue(())
                } else {
                    this.fill(later.clone(), size)
                }
            },
        );
        if is_past_bound {
            ControlFlow::Continue(())
        } else {
            flow
        }
    }

    /// A head, as the rule that it would be for the machine.
    fn candidate(&self, head: Head) -> Candidate {
        let signature = &*self.workbench.signature;
        let Head::Constant(constant) = head else {
            return Candidate {
                clause: Used::Hypothesis(Default::default()),
                premises: 0,
                guesses: false,
            };
        };
        let range = |&ty: &Term| match signature.store.view(ty) {
            View::Pi(_, _, to) | View::Arrow(_, to) => Some(to),
            _ => None,
        };
        let ty = signature.store.entry(constant).classifier;
        let arity = std::iter::successors(range(&ty), range).count();
        Candidate {
            clause: Used::Rule(constant),
            premises: arity.saturating_sub(signature.notation.implicit(constant)),
            guesses: false,
        }
    }

    fn spend(&mut self) -> ControlFlow<()> {
        self.work_left = self.work_left.saturating_sub(1);
        if self.work_left == 0 || limits::step().is_err() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn tentatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.workbench.signature.store.mark();
        let result = work(self);
        self.workbench.signature.store.undo(mark);
        self.workbench.signature.store.commit(mark);
        result
    }
}
