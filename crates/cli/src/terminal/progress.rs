//! A line on the terminal, once work has gone on for a second without a word.
//!
//! It needs no escape codes, so it is the same whether or not colours are wanted.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::terminal::output;

const PATIENCE: Duration = Duration::from_secs(1);

struct Indicator {
    /// What is being done, and since when nothing has been printed.
    work: Option<(&'static str, Instant)>,
    /// How many columns of the terminal the line takes now.
    width: usize,
}

impl Indicator {
    /// Writes `text` over the line.
    fn draw(&mut self, text: &str) {
        let blank = " ".repeat(self.width);
        let _ = io::stderr().write_all(format!("\r{blank}\r{text}").as_bytes());
        self.width = text.chars().count();
    }
}

static INDICATOR: Mutex<Indicator> = Mutex::new(Indicator {
    work: None,
    width: 0,
});

/// Takes the line off the terminal. It stays off while the result is held.
fn erase() -> MutexGuard<'static, Indicator> {
    let mut indicator = INDICATOR.lock().unwrap_or_else(PoisonError::into_inner);
    if indicator.width > 0 {
        indicator.draw("");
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

/// Runs `work`, showing `label` if it takes long and the terminal can redraw a line.
pub fn during<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    static TICKER: Once = Once::new();
    if !io::stderr().is_terminal() || output::is_dumb_terminal() {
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
            indicator.draw(&format!("{label}… {seconds} s (Ctrl-C stops it)"));
        }
    }
}
