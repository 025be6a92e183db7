//! A line on the terminal, once work has gone on for a second without a word.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const ERASE: &str = "\r\x1b[K";

struct Indicator {
    /// What is being done, and since when nothing has been printed.
    work: Option<(&'static str, Instant)>,
    is_drawn: bool,
}

static INDICATOR: Mutex<Indicator> = Mutex::new(Indicator {
    work: None,
    is_drawn: false,
});

/// Takes the line off the terminal. It stays off while the result is held.
fn erase() -> MutexGuard<'static, Indicator> {
    let mut indicator = INDICATOR.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::take(&mut indicator.is_drawn) {
        let _ = io::stderr().write_all(ERASE.as_bytes());
    }
    indicator
}

/// Keeps the line away, for printing or for reading, until this is dropped.
pub struct Suspension(MutexGuard<'static, Indicator>);

pub fn suspend() -> Option<Suspension> {
    // The stepper prints while it holds a suspension.
    (!IS_SUSPENDED.replace(true)).then(|| Suspension(erase()))
}

thread_local! {
    static IS_SUSPENDED: Cell<bool> = const { Cell::new(false) };
}

impl Drop for Suspension {
    fn drop(&mut self) {
        IS_SUSPENDED.set(false);
        if let Some((_, since)) = &mut self.0.work {
            *since = Instant::now();
        }
    }
}

/// Runs `work`, showing `label` if it takes long and standard error is a terminal.
pub fn during<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    static TICKER: Once = Once::new();
    if !io::stderr().is_terminal() {
        return work();
    }
    // If no thread can be had, there is just no line.
    TICKER.call_once(|| drop(thread::Builder::new().spawn(tick)));
    erase().work = Some((label, Instant::now()));
    let result = work();
    erase().work = None;
    result
}

fn tick() {
    loop {
        thread::sleep(PATIENCE / 4);
        let mut indicator = INDICATOR.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((label, since)) = indicator
            .work
            .filter(|(_, since)| since.elapsed() >= PATIENCE)
        {
            let seconds = since.elapsed().as_secs();
            let _ = write!(
                io::stderr(),
                "{ERASE}{label}… {seconds} s (Ctrl-C stops it)"
            );
            indicator.is_drawn = true;
        }
    }
}
