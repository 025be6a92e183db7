//! The search for a counterexample: ground inputs for which the outputs have no derivation.
//!
//! It goes in rounds, each with twice the work of the one before. A round goes on with the
//! enumeration by size, makes random tries, and then varies earlier inputs. Work is counted in goals
//! and splits and never in time, so every run tries the same inputs in the same order.

mod enumerate;
mod generate;
mod guide;
mod outputs;
mod sample;
mod shrink;
mod statement;
mod tally;
mod vary;
mod witness;

use std::ops::ControlFlow;

use fastrand::Rng;
use treize_unify::{Constant, Halt, Term, limits};

use self::generate::Generator;
use self::guide::Policy;
use self::outputs::{Judge, Verdict};
use self::sample::Sampler;
use self::statement::Statement;
pub use self::statement::{Argument, Irrefutable};
use self::tally::Ledger;
pub use self::tally::Tally;
use self::vary::Stock;
use self::witness::{Digest, Witness, is_checked};
use crate::Workbench;

const SEED: u64 = 13;
/// The work of the first round's enumeration.
const FIRST_ALLOWANCE: u64 = 4_000;
/// That of the enumeration which follows a find.
const LAST_ALLOWANCE: u64 = 20_000;
/// How many times as much a round's random tries get.
const RANDOM_SHARE: u64 = 3;
/// And its variations of earlier inputs.
const VARIED_SHARE: u64 = 2;
/// Progress is told after so much work.
const PROGRESS_INTERVAL: u64 = 10_000;

/// A counterexample in the store.
pub struct Exhibit {
    /// Every argument of the statement. The kernel has checked the inputs.
    pub arguments: Vec<Argument>,
    /// The positions of the inputs.
    pub inputs: Vec<usize>,
    /// Those of the outputs.
    pub outputs: Vec<usize>,
}

/// Inputs whose outputs have no derivation.
struct Find {
    witness: Witness,
    size: u32,
    weight: usize,
}

/// What came of one run of the generator.
#[derive(Default)]
struct Attempt {
    find: Option<Find>,
    /// Whether it made an input, new or not.
    is_fruitful: bool,
    /// Whether it ran to its end.
    is_finished: bool,
    has_pruned: bool,
}

/// The search for a counterexample to one statement. It owns the store's scratch.
pub struct Refuter<'a> {
    workbench: Workbench<'a>,
    statement: Statement,
    judge: Judge,
    random: Rng,
    ledger: Ledger,
    /// The order of the hypotheses for the enumeration.
    order: Vec<usize>,
    sampler: Sampler,
    stock: Stock,
    /// The goals and splits that generation has taken.
    generated: u64,
    best: Option<Find>,
    progress: &'a mut dyn FnMut(&Tally),
    /// The work at which it is next told.
    progress_due: u64,
}

impl<'a> Refuter<'a> {
    /// `progress` will be told often what has been tried.
    pub fn new(
        mut workbench: Workbench<'a>,
        family: Constant,
        progress: &'a mut dyn FnMut(&Tally),
    ) -> Result<Refuter<'a>, Irrefutable> {
        let statement = Statement::read(&mut workbench, family)?;
        Ok(Refuter {
            judge: Judge::new(&workbench),
            random: Rng::with_seed(SEED),
            ledger: Ledger::default(),
            order: statement.hypotheses.clone(),
            sampler: Sampler::new(&statement),
            stock: Stock::default(),
            generated: 0,
            best: None,
            progress,
            progress_due: 0,
            workbench,
            statement,
        })
    }

    /// What has been tried.
    pub fn tally(&self) -> Tally {
        self.ledger.tally
    }

    /// Whether the types of the outputs are inhabited whatever the inputs, as for `plus +M +N -P`.
    pub fn is_trivial(&self) -> bool {
        self.statement.conclusions.is_empty()
    }

    /// Searches until it has a counterexample, or has tried all inputs, or a halt is noted.
    pub fn search(&mut self) {
        let mut allowance = FIRST_ALLOWANCE;
        while !self.is_over() {
            let round = Halt::intercept(|| {
                let before = self.work();
                self.enumerate(allowance, u32::MAX);
                let spent = self.work() - before;
                self.sample(RANDOM_SHARE * spent);
                self.vary(VARIED_SHARE * spent);
            });
            // One input whose terms explode ends only its round.
            if round.is_err_and(|halt| !matches!(halt, Halt::Memory(_))) || self.is_trivial() {
                return;
            }
            allowance = allowance.saturating_mul(2).min(1 << 40);
        }
    }

    /// Shrinks the counterexample, if there is one. After a halt, the smallest so far remains.
    pub fn minimise(&mut self) {
        let tally = self.ledger.tally;
        if let Some(mut best) = self.best.take() {
            let _halted = Halt::intercept(|| {
                self.shrink(&mut best);
                // Shrinking stays near what it was given, and there may be a smaller one elsewhere.
                self.enumerate(LAST_ALLOWANCE, best.size);
                if let Some(other) = self.best.take_if(|other| other.weight < best.weight) {
                    best = other;
                }
            });
            self.best = Some(best);
        }
        self.ledger.tally = tally;
    }

    /// The counterexample, built anew, checked by the kernel and judged once more.
    pub fn exhibit(&mut self) -> Option<Exhibit> {
        let arguments = self.open();
        let (signature, witness) = (&mut *self.workbench.signature, &self.best.as_ref()?.witness);
        for (&position, shape) in self.statement.inputs.iter().zip(&witness.0) {
            let (term, Argument { term: variable, ty }) =
                (shape.term(&mut signature.store), arguments[position]);
            if !is_checked(signature, Argument { term, ty }) {
                return None;
            }
            signature.store.unify(variable, term).ok()?;
        }
        let goals = types_at(&arguments, &self.statement.conclusions);
        self.judge
            .confirm(&mut self.workbench, &goals)
            .then(|| Exhibit {
                arguments,
                inputs: self.statement.inputs.clone(),
                outputs: self.statement.outputs.clone(),
            })
    }

    /// Whether the search has found a counterexample.
    pub fn has_found(&self) -> bool {
        self.best.is_some()
    }

    /// The goal whose failure is to be explained. Other outputs may get values on the way.
    pub fn blame(&mut self, exhibit: &Exhibit) -> Option<Term> {
        let goals = types_at(&exhibit.arguments, &self.statement.conclusions);
        self.judge.blame(&mut self.workbench, &goals)
    }

    /// For printing an exhibit.
    pub fn workbench(&mut self) -> &mut Workbench<'a> {
        &mut self.workbench
    }

    fn is_over(&self) -> bool {
        self.best.is_some() || self.ledger.tally.is_exhaustive || limits::check().is_err()
    }

    fn work(&self) -> u64 {
        self.generated + self.judge.work
    }

    /// An instance of the statement, on a clear scratch.
    fn open(&mut self) -> Vec<Argument> {
        self.workbench.signature.store.clear();
        self.statement.open(&mut self.workbench.signature.store)
    }

    /// Completes `arguments`, and judges each new input that is lighter than `bound`. A random try
    /// ends with its first input.
    fn attempt(
        &mut self,
        arguments: &[Argument],
        hypotheses: &[usize],
        policy: Policy,
        work: u64,
        bound: usize,
    ) -> Attempt {
        let Refuter {
            statement,
            judge,
            ledger,
            stock,
            ..
        } = self;
        let hypotheses = Vec::from_iter(hypotheses.iter().map(|&position| arguments[position]));
        let inputs = Vec::from_iter(statement.inputs.iter().map(|&input| arguments[input].term));
        let weighted = Vec::from_iter(
            (statement.inputs.iter())
                .map(|&input| (arguments[input].term, statement.weight(input))),
        );
        let goals = types_at(arguments, &statement.conclusions);
        let (mut attempt, judged_before) = (Attempt::default(), judge.work);
        let mut consume = |workbench: &mut Workbench, size| {
            attempt.is_fruitful = true;
            let patience = judge.patience();
            if let Some(Digest {
                fingerprint,
                weight,
            }) = Digest::of(workbench.signature, &weighted)
                && weight < bound
                && ledger.is_open(fingerprint, patience)
            {
                let verdict = judge.judge(workbench, &goals);
                if limits::check().is_err() {
                    return ControlFlow::Break(());
                }
                ledger.record(fingerprint, size, verdict, patience);
                if verdict == Verdict::Underivable {
                    attempt.find = Some(Find {
                        witness: Witness::copy(&mut workbench.signature.store, &inputs),
                        size,
                        weight,
                    });
                    return ControlFlow::Break(());
                }
                stock.offer(workbench.signature, &inputs, size);
            }
            match policy {
                Policy::UpTo(_) if judge.work - judged_before < 4 * work => {
                    ControlFlow::Continue(())
                }
                _ => ControlFlow::Break(()),
            }
        };
        let mut generator = Generator {
            workbench: &mut self.workbench,
            family: statement.family,
            policy,
            random: &mut self.random,
            work_left: work,
            has_pruned: false,
            consume: &mut consume,
        };
        let is_finished = generator.run(&hypotheses, &inputs).is_continue();
        let (spent, has_pruned) = (work - generator.work_left, generator.has_pruned);
        self.generated += spent + 1;
        limits::spend();
        if self.work() >= self.progress_due && bound == usize::MAX {
            self.progress_due = self.work() + PROGRESS_INTERVAL;
            (self.progress)(&self.ledger.tally);
        }
        Attempt {
            is_finished,
            has_pruned,
            ..attempt
        }
    }
}

fn types_at(arguments: &[Argument], positions: &[usize]) -> Vec<Term> {
    positions
        .iter()
        .map(|&position| arguments[position].ty)
        .collect()
}
