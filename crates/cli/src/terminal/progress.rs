//! A line on the terminal, once work has gone on for a second without a word.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle, TermLike};

use crate::terminal::output;

const PATIENCE: Duration = Duration::from_secs(1);

/// It is made by the first piece of work, if there can be one.
static LINE: OnceLock<Option<ProgressBar>> = OnceLock::new();

struct Work {
    label: &'static str,
    /// How far it has come, if it says.
    state: Option<String>,
    silent_since: Instant,
}

fn current_work() -> MutexGuard<'static, Option<Work>> {
    static WORK: Mutex<Option<Work>> = Mutex::new(None);
    WORK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, showing `label` if it takes long and the terminal can redraw a line.
pub fn during<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    if LINE.get_or_init(start_line).is_none() {
        return work();
    }
    *current_work() = Some(Work {
        label,
        state: None,
        silent_since: Instant::now(),
    });
    let result = work();
    suspend(|| *current_work() = None);
    result
}

/// Has the line show `state`, which is short, in place of the hint on how to stop.
pub fn tell(state: String) {
    if let Some(work) = current_work().as_mut() {
        work.state = Some(state);
    }
}

/// Keeps the line away while `talk` prints or reads. Calls must not nest.
pub fn suspend<T>(talk: impl FnOnce() -> T) -> T {
    let Some(Some(line)) = LINE.get() else {
        return talk();
    };
    line.suspend(|| {
        let result = talk();
        if let Some(work) = current_work().as_mut() {
            work.silent_since = Instant::now();
        }
        result
    })
}

fn start_line() -> Option<ProgressBar> {
    if !io::stderr().is_terminal() || output::is_dumb_terminal() {
        return None;
    }
    // The ticker would panic where no thread can be had.
    thread::Builder::new().spawn(|| ()).ok()?.join().ok()?;
    let style = ProgressStyle::with_template("{work}").ok()?;
    let target = ProgressDrawTarget::term_like(Box::new(PlainLine));
    let line = ProgressBar::with_draw_target(None, target);
    line.set_style(style.with_key("work", describe_work));
    line.enable_steady_tick(PATIENCE / 4);
    Some(line)
}

/// Where this writes nothing, there is no line.
fn describe_work(_: &ProgressState, line: &mut dyn fmt::Write) {
    if let Some(work) = current_work().as_ref()
        && work.silent_since.elapsed() >= PATIENCE
    {
        let seconds = work.silent_since.elapsed().as_secs();
        let state = work.state.as_deref().unwrap_or("Ctrl-C stops it");
        let _ = write!(line, "{}… {seconds} s ({state})", work.label);
    }
}

/// Standard error as a terminal of one line, which the cursor never leaves. It needs no escape
/// codes, so it is the same whether or not colours are wanted.
#[derive(Debug)]
struct PlainLine;

impl TermLike for PlainLine {
    fn width(&self) -> u16 {
        40
    }

    fn height(&self) -> u16 {
        1
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        io::stderr().write_all(text.as_bytes())
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        writeln!(io::stderr(), "{text}")
    }

    fn clear_line(&self) -> io::Result<()> {
        self.write_str(&format!("\r{}\r", " ".repeat(self.width().into())))
    }

    fn flush(&self) -> io::Result<()> {
        io::stderr().flush()
    }

    fn move_cursor_up(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_down(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_left(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_right(&self, _: usize) -> io::Result<()> {
        Ok(())
    }
}
