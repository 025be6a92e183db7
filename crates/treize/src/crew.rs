//! Threads that check theorems while the loader reads on.
//!
//! They only ever say "holds". A claim that fails, or that reaches a limit, is checked again by
//! the loader, so no message and no verdict depends on them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use treize_meta::{Obligation, Theory};
use treize_print::Notation;
use treize_unify::{Halt, Store, has_headroom};

use crate::state::State;

/// A check that takes more is left to the loader, so that threads do not multiply the ceiling.
const BYTES_EACH: usize = 128 << 20;

/// The address space to leave for each thread and for the loader. An allocator may reserve 128 MB
/// for a thread, and never give that back.
const ROOM_EACH: usize = BYTES_EACH + (128 << 20);

/// A claim, and the theory just after it was stated.
pub(crate) struct Task {
    pub theory: treize_meta::Checkpoint,
    pub obligations: Vec<Obligation>,
}

/// Every thread reads every batch, for its news. Each task is taken by one.
struct Batch {
    store: treize_unify::News,
    theory: treize_meta::News,
    tasks: Vec<Task>,
    /// The number of the first task, among all that the crew was given.
    first: usize,
    taken: AtomicUsize,
}

pub(crate) struct Crew {
    /// Each thread's batches, and a word from it when it is done with one.
    threads: Vec<(Sender<Arc<Batch>>, Receiver<()>)>,
    /// The batches that have not been waited for.
    outstanding: usize,
    /// How much of the state the threads know.
    told: (treize_unify::Checkpoint, treize_meta::Checkpoint),
    given: usize,
    first_failure: Arc<AtomicUsize>,
    dismissed: Arc<AtomicBool>,
}

impl Crew {
    /// Starts as many of `size` threads as the system allows and has room for.
    pub fn new(size: usize) -> Crew {
        let has_room = |&threads: &usize| has_headroom(ROOM_EACH.saturating_mul(threads + 1));
        let size = (1..=size).take_while(has_room).count();
        let first_failure = Arc::new(AtomicUsize::new(usize::MAX));
        let dismissed = Arc::new(AtomicBool::new(false));
        let start = |_| {
            let ((batches, inbox), (outbox, done)) = (mpsc::channel(), mpsc::channel());
            let (store, first_failure) = (Store::new(dismissed.clone()), first_failure.clone());
            let work = move || Halt::catch(|| work(store, &inbox, &outbox, &first_failure));
            let thread = thread::Builder::new().spawn(work);
            thread.ok().map(|_| (batches, done))
        };
        Crew {
            threads: (0..size).map_while(start).collect(),
            outstanding: 0,
            told: (
                Store::default().checkpoint(),
                Theory::default().checkpoint(),
            ),
            given: 0,
            first_failure,
            dismissed,
        }
    }

    /// Hands out `tasks`. Nothing that the crew was told before may have been undone in `state`.
    pub fn give(&mut self, state: &State, tasks: Vec<Task>) {
        let store = &state.signature.store;
        let batch = Arc::new(Batch {
            store: store.news(self.told.0),
            theory: state.theory.news(self.told.1),
            first: self.given,
            tasks,
            taken: AtomicUsize::new(0),
        });
        self.told = (store.checkpoint(), state.theory.checkpoint());
        self.given += batch.tasks.len();
        self.outstanding += 1;
        for (batches, _) in &self.threads {
            // A thread that is gone is noticed when it is waited for.
            let _ = batches.send(batch.clone());
        }
    }

    /// Whether some task is already known not to hold.
    pub fn has_failed(&self) -> bool {
        self.first_failure.load(Relaxed) != usize::MAX
    }

    /// Waits for all tasks. The first so many hold; `None` means that nothing can be said.
    pub fn wait(&mut self, interrupt: &AtomicBool) -> Option<usize> {
        let batches = std::mem::take(&mut self.outstanding);
        self.threads.first()?;
        for (_, done) in &self.threads {
            for _ in 0..batches {
                while let Err(reason) = done.recv_timeout(Duration::from_millis(10)) {
                    if reason == RecvTimeoutError::Disconnected || interrupt.load(Relaxed) {
                        return None;
                    }
                }
            }
        }
        Some(self.first_failure.load(Relaxed).min(self.given))
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.dismissed.store(true, Relaxed);
    }
}

fn work(
    mut store: Store,
    inbox: &Receiver<Arc<Batch>>,
    outbox: &Sender<()>,
    first_failure: &AtomicUsize,
) {
    // Names serve only to word a fault, and nobody reads those of this thread.
    let (mut theory, notation) = (Theory::default(), Notation::default());
    store.limit(BYTES_EACH, None);
    for batch in inbox {
        store.learn(&batch.store);
        theory.learn(&batch.theory);
        // From the last to the first, since a theory can only be wound back.
        let next = || (batch.tasks.len()).checked_sub(batch.taken.fetch_add(1, Relaxed) + 1);
        for position in std::iter::from_fn(next) {
            let (task, number) = (&batch.tasks[position], batch.first + position);
            if number > first_failure.load(Relaxed) {
                continue;
            }
            theory.restore(task.theory);
            let holds = |it| theory.check(&mut store, &notation, it).is_ok();
            if Halt::catch(|| task.obligations.iter().all(holds)) != Ok(true) {
                first_failure.fetch_min(number, Relaxed);
            }
        }
        theory.learn(&batch.theory);
        let _ = outbox.send(());
    }
}
