//! The time limit. A thread watches the clock and raises the interrupt flag, which all long work
//! polls anyway.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const RESOLUTION: Duration = Duration::from_millis(10);

#[derive(Copy, Clone, Default)]
enum Alarm {
    #[default]
    Off,
    At(Instant, Duration),
    Rung(Duration),
}

/// Its thread starts with the first time limit, and ends soon after it is dropped.
#[derive(Default)]
pub(crate) struct Watchdog(Option<Arc<Mutex<Alarm>>>);

fn lock(alarm: &Mutex<Alarm>) -> MutexGuard<'_, Alarm> {
    alarm.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Watchdog {
    /// Starts the clock afresh, and lowers the flag if it was the clock that raised it.
    pub fn arm(&mut self, limit: Option<Duration>, interrupt: &Arc<AtomicBool>) {
        if limit.is_some() && self.0.is_none() {
            self.0 = watch(interrupt.clone());
        }
        let Some(alarm) = &self.0 else { return };
        let mut alarm = lock(alarm);
        if matches!(*alarm, Alarm::Rung(_)) {
            interrupt.store(false, Ordering::Relaxed);
        }
        let next =
            limit.and_then(|limit| Some(Alarm::At(Instant::now().checked_add(limit)?, limit)));
        *alarm = next.unwrap_or_default();
    }

    /// Whether the system gave it a thread, without which no time limit holds.
    pub fn has_thread(&self) -> bool {
        self.0.is_some()
    }

    /// The limit, if it has been passed.
    pub fn expired(&self) -> Option<Duration> {
        match *lock(self.0.as_ref()?) {
            Alarm::Rung(limit) => Some(limit),
            _ => None,
        }
    }
}

fn watch(interrupt: Arc<AtomicBool>) -> Option<Arc<Mutex<Alarm>>> {
    let alarm = Arc::new(Mutex::new(Alarm::Off));
    let watched = Arc::downgrade(&alarm);
    let watcher = move || {
        while let Some(alarm) = watched.upgrade() {
            thread::sleep(RESOLUTION);
            let mut alarm = lock(&alarm);
            if let Alarm::At(deadline, limit) = *alarm
                && deadline <= Instant::now()
            {
                *alarm = Alarm::Rung(limit);
                interrupt.store(true, Ordering::Relaxed);
            }
        }
    };
    thread::Builder::new().spawn(watcher).ok().map(|_| alarm)
}
