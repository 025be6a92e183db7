//! Threads that make the checks which the loader has put off.
//!
//! They only ever say "holds". A step whose check fails, or reaches a limit, is taken again by
//! the loader, so no message and no verdict depends on them.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};

use treize_meta::{Theory, TheorySnapshot};
use treize_signature::{Signature, SignatureSnapshot};
use treize_unify::limits::{Limits, has_headroom};

use super::step::{Debt, half_of};
use crate::engine::Engine;
use crate::state::State;

/// A check that takes more is left to the loader, so that threads do not multiply the limit.
const BYTES_EACH: usize = 128 << 20;

/// The address space to leave for each thread and for the loader. An allocator may reserve 128 MB
/// for a thread, and never give that back.
const ROOM_EACH: usize = BYTES_EACH + (128 << 20);

/// With so many batches left, the loader does better to copy the theory and help than to wait.
const WORTH_HELPING: usize = 3;

/// What a step owes, and the theory just after it.
pub(super) struct Task {
    pub theory: TheorySnapshot,
    pub debt: Debt,
}

/// How far the parts of the state that threads copy have grown.
#[derive(Copy, Clone)]
pub(super) struct Progress {
    signature: SignatureSnapshot,
    theory: TheorySnapshot,
}

impl Progress {
    pub fn of(state: &State) -> Progress {
        Progress {
            signature: state.signature.snapshot(),
            theory: state.theory.snapshot(),
        }
    }
}

/// Every thread reads every batch, to keep its copy of the state. Each task is taken by one.
struct Batch {
    signature: treize_signature::News,
    theory: treize_meta::News,
    tasks: Vec<Task>,
    /// The number of its first task, among all since the last wait.
    first: usize,
    taken: AtomicUsize,
}

/// What all who check have in common.
struct Shared {
    /// For each task.
    limits: Limits,
    first_failure: AtomicUsize,
}

pub(super) struct Workers {
    /// Each thread's batches, and a word from it when it is done with one.
    threads: Vec<(Sender<Arc<Batch>>, Receiver<()>)>,
    shared: Arc<Shared>,
    /// How much of the state the threads know.
    told: Progress,
    /// The batches from the first that has tasks left to take.
    backlog: VecDeque<Arc<Batch>>,
    /// How many batches, and how many tasks, were given since the last wait.
    batches: usize,
    tasks: usize,
}

impl Workers {
    /// Starts as many threads as the options ask for beside the loader's, the host allows and the
    /// system has room for, if that is any.
    pub fn start(engine: &Engine) -> Option<Workers> {
        let has_room = |&threads: &usize| has_headroom(ROOM_EACH.saturating_mul(threads + 1));
        let wanted = (1..engine.options.jobs).take_while(has_room).count();
        let mut limits = half_of(engine.limits());
        limits.memory = BYTES_EACH.min(limits.memory / wanted.max(1));
        let shared = Arc::new(Shared {
            limits,
            first_failure: AtomicUsize::new(usize::MAX),
        });
        let start = |_| {
            let ((batches, inbox), (outbox, done)) = (mpsc::channel(), mpsc::channel());
            let shared = shared.clone();
            let work = move || serve(&inbox, &outbox, &shared);
            engine.host.spawn(Box::new(work)).then_some((batches, done))
        };
        let threads = Vec::from_iter((0..wanted).map_while(start));
        (!threads.is_empty()).then(|| Workers {
            threads,
            shared,
            told: Progress::of(&State::default()),
            backlog: VecDeque::new(),
            batches: 0,
            tasks: 0,
        })
    }

    /// Hands out `tasks`. What the threads were told must stand in `state`, or have been
    /// [rewound](Workers::rewind).
    pub fn give(&mut self, state: &State, tasks: Vec<Task>) {
        let batch = Arc::new(Batch {
            signature: state.signature.news(self.told.signature),
            theory: state.theory.news(self.told.theory),
            first: self.tasks,
            tasks,
            taken: AtomicUsize::new(0),
        });
        self.told = Progress::of(state);
        self.batches += 1;
        self.tasks += batch.tasks.len();
        for (batches, _) in &self.threads {
            // A thread that is gone is noticed when it is waited for.
            let _ = batches.send(batch.clone());
        }
        self.backlog.push_back(batch);
        while self.backlog.pop_front_if(|old| old.is_taken()).is_some() {}
    }

    /// Has the threads forget what they were told after `progress`.
    pub fn rewind(&mut self, progress: Progress) {
        self.told = progress;
    }

    /// Whether waiting is sure to confirm less than all.
    pub fn have_failed(&self) -> bool {
        self.shared.first_failure.load(Relaxed) != usize::MAX
    }

    /// Sees the tasks since the last wait done, and says how many of the first are known to hold.
    /// `None` means that a thread is gone.
    pub fn wait(&mut self, state: &mut State) -> Option<usize> {
        if self.backlog.len() >= WORTH_HELPING && !self.have_failed() {
            let mut theory = state.theory.clone();
            for batch in self.backlog.iter().rev() {
                batch.check(&mut state.signature, &mut theory, &self.shared);
            }
            state.signature.store.clear();
        }
        self.backlog.clear();
        let (batches, tasks) = (self.batches, self.tasks);
        (self.batches, self.tasks) = (0, 0);
        let finishes = |(_, done): &(_, Receiver<()>)| done.iter().take(batches).count() == batches;
        let are_done = self.threads.iter().all(finishes);
        are_done.then(|| tasks.min(self.shared.first_failure.swap(usize::MAX, Relaxed)))
    }
}

impl Batch {
    fn is_taken(&self) -> bool {
        self.taken.load(Relaxed) >= self.tasks.len()
    }

    /// Checks the tasks that nobody has taken, from the last to the first, since `theory` can only
    /// be wound back.
    fn check(&self, signature: &mut Signature, theory: &mut Theory, shared: &Shared) {
        let next = || (self.tasks.len()).checked_sub(self.taken.fetch_add(1, Relaxed) + 1);
        for position in std::iter::from_fn(next) {
            let (task, number) = (&self.tasks[position], self.first + position);
            if number > shared.first_failure.load(Relaxed) {
                continue;
            }
            theory.restore(task.theory);
            let limits = shared.limits.clone();
            if limits.enforce(|| is_met(&task.debt, signature, theory)) != Ok(true) {
                shared.first_failure.fetch_min(number, Relaxed);
            }
        }
    }
}

fn is_met(debt: &Debt, signature: &mut Signature, theory: &Theory) -> bool {
    // This also tells the meter how large the signature is.
    signature.store.clear();
    let is_well_typed = |&constant| signature.confirm(constant).is_ok();
    debt.constants.iter().all(is_well_typed)
        && (debt.obligations.iter())
            .all(|owed| (theory.check(&mut signature.store, &signature.notation, owed)).is_ok())
}

/// The life of one thread. It ends early if it cannot keep up its copy of the state.
fn serve(inbox: &Receiver<Arc<Batch>>, outbox: &Sender<()>, shared: &Shared) {
    let (mut signature, mut theory) = <(Signature, Theory)>::default();
    for batch in inbox {
        let limits = Limits {
            memory: shared.limits.memory,
            ..Limits::NONE
        };
        if limits
            .enforce(|| signature.learn(&batch.signature))
            .is_err()
        {
            return;
        }
        theory.learn(&batch.theory);
        batch.check(&mut signature, &mut theory, shared);
        theory.learn(&batch.theory);
        let _ = outbox.send(());
    }
}
