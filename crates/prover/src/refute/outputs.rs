//! Showing that the outputs have no derivation, by finite failure.
//!
//! A canonical object of an atomic type is a constant or a parameter, applied to arguments. The
//! machine tries every rule and every hypothesis, and discards one only if its head clashes. What it
//! leaves unchecked (the type of a rule's variable, a postponed equation) can only make it succeed.
//! So a search that is exhausted has seen every derivation, unless one of these holds:
//!
//! | The search | Here |
//! |---|---|
//! | was cut off, or halted | It shows nothing. |
//! | was pruned by `%deterministic` | Cuts are ignored. |
//! | had a `{x:A}` in scope, which it does not assume | A goal of the family of `A` puts it in doubt. |
//! | met a family with two names, whose rules it keeps apart | A goal of either name does. |
//! | asked a solver, which does not combine hypotheses or user's rules | So does that goal. |
//!
//! A `%clause` is a derived rule, so it changes nothing. The statement's own rules are never tried.

use std::ops::ControlFlow;

use hashbrown::HashSet;
use treize_meta::Theory;
use treize_search::{Call, Evidence, Observer, Program, Search, Stop};
use treize_unify::{Constant, Scope, Store, Term, limits};

use crate::Workbench;

/// How many goals a search may call at the least.
const LEAST_PATIENCE: u64 = 500;
/// And at the most.
const MOST_PATIENCE: u64 = 1 << 20;

/// What a search for the outputs has shown.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// It found a solution.
    Derivable,
    /// There is no derivation.
    Underivable,
    /// Nothing, though it ended.
    Unknown,
    /// Nothing, but a longer one might.
    CutOff,
}

/// Searches for the outputs of one input after another, and learns how long that takes.
pub(super) struct Judge {
    /// The defined families, and those that they stand for.
    aliased: HashSet<Constant>,
    /// The most goals that a search has called and still ended.
    longest: u64,
    least_patience: u64,
    /// How many were cut off.
    cut_off: u64,
    /// Which goal goes first. An unlucky order can make a search endless.
    first: usize,
    /// How many goals all searches have called.
    pub work: u64,
}

impl Judge {
    pub fn new(workbench: &Workbench) -> Judge {
        let (signature, mut aliased) = (&*workbench.signature, HashSet::new());
        for constant in (0..signature.kernel().entries().len() as u32).map(Constant) {
            if let Some(value) = signature.store.entry(constant).value
                && !signature.is_object(constant)
                && !signature.notation.is_abbreviation(constant)
            {
                aliased.insert(constant);
                aliased.extend(signature.store.family(value));
            }
        }
        Judge {
            aliased,
            longest: 0,
            least_patience: LEAST_PATIENCE,
            cut_off: 0,
            first: 0,
            work: 0,
        }
    }

    /// How many goals the next search may call.
    pub fn patience(&self) -> u64 {
        // One search in four may be four times as long, and so on. So none is too long for ever.
        let bonus = 2 * ((self.cut_off + 1).trailing_zeros() / 2);
        let least = self.least_patience << bonus.min(20);
        least.max(4 * self.longest).min(MOST_PATIENCE)
    }

    /// Has every search go on for longer, unless that cannot help.
    pub fn insist(&mut self) -> bool {
        let can_help = self.cut_off > 0 && self.least_patience < MOST_PATIENCE;
        if can_help {
            (self.least_patience, self.cut_off) = (8 * self.least_patience, 0);
        }
        can_help
    }

    /// Whether `goals` have a common solution. The store is left as it was.
    pub fn judge(&mut self, workbench: &mut Workbench, goals: &[Term]) -> Verdict {
        let verdict = self.judge_in_any_order(workbench, goals, self.patience());
        self.cut_off += u64::from(verdict == Verdict::CutOff);
        verdict
    }

    /// The same with all the patience there is, for goals that are known to fail.
    pub fn confirm(&mut self, workbench: &mut Workbench, goals: &[Term]) -> bool {
        self.judge_in_any_order(workbench, goals, MOST_PATIENCE) == Verdict::Underivable
    }

    fn judge_in_any_order(
        &mut self,
        workbench: &mut Workbench,
        goals: &[Term],
        calls: u64,
    ) -> Verdict {
        for _ in 0..goals.len().max(1) {
            match self.judge_within(workbench, goals, calls) {
                Verdict::CutOff => self.first += 1,
                verdict => return verdict,
            }
        }
        Verdict::CutOff
    }

    fn judge_within(&mut self, workbench: &mut Workbench, goals: &[Term], calls: u64) -> Verdict {
        let goals = self.in_order(goals);
        let mut watch = self.watch(workbench.theory, calls);
        let store = &mut workbench.signature.store;
        let stop = solve_all(workbench.program, store, &goals, &mut watch);
        let Watch {
            calls,
            is_in_doubt,
            is_conditional,
            ..
        } = watch;
        self.work += calls;
        // After a halt, a unification may have clashed for no other reason.
        if matches!(stop, Stop::Paused | Stop::Halted) || limits::check().is_err() {
            return Verdict::CutOff;
        }
        self.longest = self.longest.max(calls);
        match stop {
            Stop::Solved if !is_conditional => Verdict::Derivable,
            Stop::Exhausted if !is_in_doubt => Verdict::Underivable,
            _ => Verdict::Unknown,
        }
    }

    /// Of `goals`, which have no common solution, the one to explain: one that fails alone, or else
    /// the first that fails once those before it are solved. Their solutions stay in the store.
    pub fn blame(&mut self, workbench: &mut Workbench, goals: &[Term]) -> Option<Term> {
        let patience = 4 * self.longest + LEAST_PATIENCE;
        let goals = self.in_order(goals);
        for &goal in &goals {
            let mut watch = self.watch(workbench.theory, patience);
            let store = &mut workbench.signature.store;
            if solve_all(workbench.program, store, &[goal], &mut watch) == Stop::Exhausted {
                return Some(goal);
            }
        }
        let (program, store) = (&mut *workbench.program, &mut workbench.signature.store);
        for goal in goals {
            let before = store.mark();
            let mut search = Search::new(program, store, goal, Evidence::Derivation);
            let stop = search.run(program, store, &mut self.watch(workbench.theory, patience));
            search.end(program);
            if stop != Stop::Solved {
                store.undo(before);
                return (stop == Stop::Exhausted).then_some(goal);
            }
        }
        None
    }

    fn in_order(&self, goals: &[Term]) -> Vec<Term> {
        let (earlier, later) = goals.split_at(self.first % goals.len().max(1));
        [later, earlier].concat()
    }

    fn watch<'a>(&'a self, theory: &'a Theory, most_calls: u64) -> Watch<'a> {
        Watch {
            theory,
            aliased: &self.aliased,
            calls: 0,
            most_calls,
            is_in_doubt: false,
            is_conditional: false,
        }
    }
}

/// Runs each goal on every solution of those before it, until all are solved.
fn solve_all(program: &mut Program, store: &mut Store, goals: &[Term], watch: &mut Watch) -> Stop {
    let Some((&goal, later)) = goals.split_first() else {
        watch.is_conditional = !store.postponed().is_empty();
        return Stop::Solved;
    };
    let was_typed = store.is_typed();
    let stop = store.tentatively(|store| {
        let mut search = Search::new(program, store, goal, Evidence::None);
        search.ignore_cuts();
        let stop = loop {
            match search.run(program, store, watch) {
                Stop::Solved => match solve_all(program, store, later, watch) {
                    Stop::Exhausted => {}
                    stop => break stop,
                },
                stop => break stop,
            }
        };
        search.end(program);
        stop
    });
    store.set_typed(was_typed);
    stop
}

/// Cuts a search off, and notes whether it may have passed over a derivation.
struct Watch<'a> {
    theory: &'a Theory,
    aliased: &'a HashSet<Constant>,
    calls: u64,
    most_calls: u64,
    is_in_doubt: bool,
    /// Whether the solution leaves equations unsolved.
    is_conditional: bool,
}

impl Watch<'_> {
    /// Whether a goal of `family` may have a derivation that begins with no rule or hypothesis. With
    /// no evidence kept, `scope` holds just the parameters that a `{x:A}` has bound.
    fn has_other_heads(&self, store: &Store, family: Constant, mut scope: Scope) -> bool {
        while scope != Scope::EMPTY {
            if store.family(store.innermost(scope).1) == Some(family) {
                return true;
            }
            scope = store.outer(scope);
        }
        self.aliased.contains(&family) || store.solver().is_some() && self.theory.is_foreign(family)
    }
}

impl Observer for Watch<'_> {
    fn call(&mut self, store: &mut Store, call: Call) -> ControlFlow<()> {
        self.is_in_doubt = self.is_in_doubt
            || (store.target(call.atom))
                .is_none_or(|family| self.has_other_heads(store, family, call.scope));
        self.calls += 1;
        if self.calls > self.most_calls {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
