//! Threads that check theorems.
//!
//! They only ever say "holds". A claim that fails, or that reaches a limit, is checked again by
//! the loader, so no message and no verdict depends on them.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, Sender};

use treize_meta::{Obligation, Theory, TheorySnapshot};
use treize_signature::Notation;
use treize_unify::limits::{Limits, has_headroom};
use treize_unify::{Store, StoreSnapshot};

use crate::engine::Engine;
use crate::state::State;

/// A check that takes more is left to the loader, so that threads do not multiply the limit.
const BYTES_EACH: usize = 128 << 20;

/// The address space to leave for each thread and for the loader. An allocator may reserve 128 MB
/// for a thread, and never give that back.
const ROOM_EACH: usize = BYTES_EACH + (128 << 20);

/// A claim, and the theory just after it was stated.
pub(super) struct Task {
    pub theory: TheorySnapshot,
    pub obligations: Vec<Obligation>,
}

/// Every thread reads every batch, to keep its copy of the state. Each task is taken by one.
struct Batch {
    store: treize_unify::News,
    theory: treize_meta::News,
    tasks: Vec<Task>,
    /// The number of its first task, among all since the last wait.
    first: usize,
    taken: AtomicUsize,
}

pub(super) struct Workers {
    /// Each thread's batches, and a word from it when it is done with one.
    threads: Vec<(Sender<Arc<Batch>>, Receiver<()>)>,
    /// How much of the state the threads know.
    told: (StoreSnapshot, TheorySnapshot),
    /// How many batches, and how many tasks, were given since the last wait.
    batches: usize,
    tasks: usize,
    first_failure: Arc<AtomicUsize>,
}

impl Workers {
    /// Starts as many threads as the options ask for, the host allows and the system has room for.
    pub fn start(engine: &Engine) -> Workers {
        let has_room = |&threads: &usize| has_headroom(ROOM_EACH.saturating_mul(threads + 1));
        let first_failure = Arc::new(AtomicUsize::new(usize::MAX));
        let start = |_| {
            let ((batches, inbox), (outbox, done)) = (mpsc::channel(), mpsc::channel());
            let limits = Limits {
                memory: BYTES_EACH,
                cancellation: engine.cancellation.clone(),
                ..Limits::NONE
            };
            let first_failure = first_failure.clone();
            let work = move || serve(&inbox, &outbox, &limits, &first_failure);
            engine.host.spawn(Box::new(work)).then_some((batches, done))
        };
        let wanted = (1..=engine.options.jobs).take_while(has_room).count();
        Workers {
            threads: (0..wanted).map_while(start).collect(),
            told: (Store::default().snapshot(), Theory::default().snapshot()),
            batches: 0,
            tasks: 0,
            first_failure,
        }
    }

    /// Hands out `tasks`. Nothing that the threads were told before may have been undone in `state`.
    pub fn give(&mut self, state: &State, tasks: Vec<Task>) {
        let store = &state.signature.store;
        let batch = Arc::new(Batch {
            store: store.news(self.told.0),
            theory: state.theory.news(self.told.1),
            first: self.tasks,
            tasks,
            taken: AtomicUsize::new(0),
        });
        self.told = (store.snapshot(), state.theory.snapshot());
        self.batches += 1;
        self.tasks += batch.tasks.len();
        for (batches, _) in &self.threads {
            // A thread that is gone is noticed when it is waited for.
            let _ = batches.send(batch.clone());
        }
    }

    /// Whether waiting is sure to confirm less than all.
    pub fn have_failed(&self) -> bool {
        self.threads.is_empty() || self.first_failure.load(Relaxed) != usize::MAX
    }

    /// Waits for the tasks since the last wait, and says how many of the first are known to hold.
    pub fn wait(&mut self) -> usize {
        let (batches, tasks) = (self.batches, self.tasks);
        (self.batches, self.tasks) = (0, 0);
        let finishes = |(_, done): &(_, Receiver<()>)| done.iter().take(batches).count() == batches;
        if self.threads.is_empty() || !self.threads.iter().all(finishes) {
            return 0;
        }
        self.first_failure.load(Relaxed).min(tasks)
    }
}

/// The life of one thread. It ends early if it cannot keep up its copy of the state.
fn serve(
    inbox: &Receiver<Arc<Batch>>,
    outbox: &Sender<()>,
    limits: &Limits,
    first_failure: &AtomicUsize,
) {
    // Names serve only to word a fault, and nobody reads those of this thread.
    let (mut store, mut theory, notation) = <(Store, Theory, Notation)>::default();
    for batch in inbox {
        if limits
            .clone()
            .enforce(|| store.learn(&batch.store))
            .is_err()
        {
            return;
        }
        theory.learn(&batch.theory);
        // From the last to the first, since a theory can only be wound back.
        let next = || (batch.tasks.len()).checked_sub(batch.taken.fetch_add(1, Relaxed) + 1);
        for position in std::iter::from_fn(next) {
            let (task, number) = (&batch.tasks[position], batch.first + position);
            if number > first_failure.load(Relaxed) {
                continue;
            }
            theory.restore(task.theory);
            let holds = |claimed| theory.check(&mut store, &notation, claimed).is_ok();
            if limits
                .clone()
                .enforce(|| task.obligations.iter().all(holds))
                != Ok(true)
            {
                first_failure.fetch_min(number, Relaxed);
            }
        }
        theory.learn(&batch.theory);
        let _ = outbox.send(());
    }
}
