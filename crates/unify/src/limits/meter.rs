//! Counting what the work of a thread takes.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::halt::Halt;

/// The most bytes that a store's addresses can reach.
pub const MOST_MEMORY: usize = DEFAULT_MEMORY * if usize::BITS < 64 { 1 } else { 16 };

/// The limit on memory where none is chosen.
pub const DEFAULT_MEMORY: usize = 1 << 30;

/// How far memory may run past its limit, on the way to a place that can return.
const LEAST_MARGIN: usize = 8 << 20;
const HIGHEST_CEILING: usize = MOST_MEMORY - MOST_MEMORY / 32;

/// How much work may follow a halt, on the way to a place that can return.
const GRACE: u32 = 1 << 20;

/// The clock and the cancellation are looked at after so many steps, or so many polls.
const RATION: u32 = 32;

/// What the system must be able to give beyond what is asked, for all that nobody counts.
const SPARE: usize = 40 << 20;

/// A phase may hold this much without asking the system.
const PETTY: usize = 1 << 20;

/// Tells the time.
pub trait Clock: Send + Sync {
    /// The time since some fixed moment.
    fn now(&self) -> Duration;
}

/// Asks for work to stop, from another thread or a signal handler. Its clones are one token.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Has the work that heeds this token stop soon.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Takes the request back, for the work to come.
    pub fn withdraw(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether work is to stop.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How long work may take, and by which clock.
#[derive(Clone)]
#[allow(missing_docs)]
pub struct TimeLimit {
    pub allowed: Duration,
    pub clock: Arc<dyn Clock>,
}

/// What one piece of work may take.
#[derive(Clone)]
pub struct Limits {
    /// In bytes. From [`DEFAULT_MEMORY`] on, the stack may take as much again.
    pub memory: usize,
    /// Goals called, definitions unfolded and cases looked at.
    pub steps: Option<u64>,
    /// From the start of the work.
    pub time: Option<TimeLimit>,
    /// What may stop it sooner.
    pub cancellation: Option<Cancellation>,
}

impl Limits {
    /// No limit but what the store can address.
    pub const NONE: Limits = Limits {
        memory: MOST_MEMORY,
        steps: None,
        time: None,
        cancellation: None,
    };

    /// Runs `work` within these limits, in place of any that are in force around it. If it is
    /// cancelled already, it begins with that halt noted.
    pub fn enforce<T>(self, work: impl FnOnce() -> T) -> Result<T, Halt> {
        let started = self.time.as_ref().map(|time| time.clock.now());
        let meter = Meter::new(self, started.unwrap_or_default());
        let _outer = Suspended {
            meter: Some(METER.replace(meter)),
            steps: STEPS.replace(0),
        };
        METER.with_borrow_mut(Meter::look_around);
        Halt::intercept(work)
    }
}

impl Halt {
    /// Runs `work` under the limits in force, and takes charge of its halt, if it has one.
    pub fn intercept<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
        let outcome = Halt::catch(work);
        let noted = METER.with_borrow_mut(|meter| meter.halt.take());
        noted.map_or(outcome, Err)
    }
}

struct Meter {
    limits: Limits,
    started: Duration,
    /// The steps that have been handed to [`STEPS`].
    granted: u64,
    /// The bytes of the store, as it last told.
    stored: usize,
    /// See [`hold`].
    held: usize,
    /// The most that a phase may hold before the system is asked again.
    assured: usize,
    /// The first limit that was passed.
    halt: Option<Halt>,
    /// The work done since.
    overrun: u32,
}

thread_local! {
    static METER: RefCell<Meter> = const { RefCell::new(Meter::new(Limits::NONE, Duration::ZERO)) };
    /// How many steps and polls may pass before the meter is consulted.
    static STEPS: Cell<u32> = const { Cell::new(0) };
    static POLLS: Cell<u32> = const { Cell::new(0) };
    /// The bytes of the further stack segments in use.
    pub(super) static STACK: Cell<usize> = const { Cell::new(0) };
}

/// The metering of outer work, which goes on when this is dropped.
struct Suspended {
    meter: Option<Meter>,
    steps: u32,
}

impl Drop for Suspended {
    fn drop(&mut self) {
        if let Some(meter) = self.meter.take() {
            METER.set(meter);
        }
        STEPS.set(self.steps);
    }
}

impl Meter {
    const fn new(limits: Limits, started: Duration) -> Meter {
        Meter {
            limits,
            started,
            granted: 0,
            stored: 0,
            held: 0,
            assured: PETTY,
            halt: None,
            overrun: 0,
        }
    }

    fn note(&mut self, halt: Halt) {
        self.halt.get_or_insert(halt);
        STEPS.set(0);
    }

    /// Notes a cancellation, or the end of the time.
    fn look_around(&mut self) {
        let Limits {
            cancellation, time, ..
        } = &self.limits;
        if cancellation
            .as_ref()
            .is_some_and(Cancellation::is_cancelled)
        {
            self.note(Halt::Interrupted);
        } else if let Some(TimeLimit { allowed, clock }) = time
            && clock.now().saturating_sub(self.started) >= *allowed
        {
            self.note(Halt::Time(*allowed));
        }
    }

    /// Takes one step, and hands out some more.
    fn grant_steps(&mut self) -> Result<(), Halt> {
        self.look_around();
        let most = self.limits.steps.unwrap_or(u64::MAX);
        let ration = (most - self.granted).min(RATION.into());
        if ration == 0 {
            self.note(Halt::Steps(most));
        }
        self.halt.map_or(Ok(()), Err)?;
        self.granted += ration;
        STEPS.set(ration as u32 - 1);
        Ok(())
    }

    /// Notes a halt unless `bytes` fit beside all that is counted, and fails if they pass the margin.
    fn weigh(&mut self, bytes: usize) -> Result<(), Halt> {
        let limit = self.limits.memory.min(MOST_MEMORY);
        let heap = (self.stored + self.held).saturating_add(bytes);
        let total = if limit < DEFAULT_MEMORY {
            heap.saturating_add(STACK.get())
        } else {
            heap.max(STACK.get())
        };
        let ceiling = limit.min(HIGHEST_CEILING);
        if total > ceiling {
            self.note(Halt::Memory(limit));
        }
        if total > ceiling + LEAST_MARGIN.max(ceiling / 32) {
            return Err(Halt::Memory(limit));
        }
        if bytes > self.assured {
            // A vector that doubles may need its old place and its new one at once.
            if !has_headroom(bytes.saturating_mul(2)) {
                self.note(Halt::Exhausted);
                return Err(Halt::Exhausted);
            }
            self.assured = bytes + bytes / 8;
        }
        Ok(())
    }
}

/// Counts one step, and fails if a halt is noted.
#[inline]
pub fn step() -> Result<(), Halt> {
    match STEPS.get().checked_sub(1) {
        Some(left) => STEPS.set(left),
        None => return grant_steps(),
    }
    Ok(())
}

#[cold]
fn grant_steps() -> Result<(), Halt> {
    METER.with_borrow_mut(Meter::grant_steps)
}

/// Like [`step`], for work that cannot return early.
#[inline]
pub fn spend() {
    if step().is_err() {
        poll();
    }
}

/// Fails if a halt is noted.
#[inline]
pub fn check() -> Result<(), Halt> {
    METER.with_borrow(|meter| meter.halt).map_or(Ok(()), Err)
}

/// Is called by every loop that may run long without allocating or taking steps.
#[inline]
pub fn poll() {
    match POLLS.get().checked_sub(1) {
        Some(left) => POLLS.set(left),
        None => work(RATION),
    }
}

/// Stands for so many [`poll`]s.
#[cold]
pub fn work(polls: u32) {
    POLLS.set(RATION);
    let overdue = METER.with_borrow_mut(|meter| {
        meter.look_around();
        let halt = meter.halt?;
        meter.overrun = meter.overrun.saturating_add(polls);
        (meter.overrun > GRACE).then_some(halt)
    });
    // Where there is no unwinding, to be late is better than to end the process.
    if let Some(halt) = overdue
        && cfg!(panic = "unwind")
    {
        halt.raise();
    }
}

/// Whether work may go on, with `bytes` beside the store and the stack. If not, a halt is noted.
pub fn fits(bytes: usize) -> bool {
    METER.with_borrow_mut(|meter| {
        meter.look_around();
        meter.weigh(bytes).is_ok() && meter.halt.is_none()
    })
}

/// Notes that the user has stopped the work by some other means than its cancellation.
pub fn interrupt() {
    METER.with_borrow_mut(|meter| meter.note(Halt::Interrupted));
}

/// Like [`fits`], for work that cannot return early.
pub fn require(bytes: usize) {
    if let Err(halt) = METER.with_borrow_mut(|meter| meter.weigh(bytes)) {
        halt.raise();
    }
}

/// Counts `bytes` as in use for the rest of the work.
pub fn hold(bytes: usize) {
    METER.with_borrow_mut(|meter| meter.held += bytes);
}

pub(crate) fn note_stored(bytes: usize) {
    METER.with_borrow_mut(|meter| meter.stored = bytes);
}

/// Whether the system could give `bytes` more, and some to spare. An ordinary allocation aborts
/// when it fails, so this is asked before memory gets that tight.
#[cold]
pub fn has_headroom(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = probe.try_reserve_exact(bytes.saturating_add(SPARE)).is_ok();
    std::hint::black_box(probe);
    granted
}
