//! A prompt with no line editor. The terminal itself edits a line, and drops it at Ctrl-C.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::terminal::{Line, PROMPT};
use crate::terminal::lines::read_line;
use crate::terminal::output;

#[derive(Default)]
pub struct Plain {
    wait: Arc<Wait>,
    /// The line that was typed after a Ctrl-C, to be given after the cancellation.
    held: Option<Line>,
}

/// The wait for a line, which Ctrl-C does not end.
#[derive(Default)]
struct Wait {
    is_under_way: AtomicBool,
    is_cancelled: AtomicBool,
}

impl Plain {
    /// A function for Ctrl-C. If a line is awaited, it starts the entry afresh and gives `true`.
    pub fn canceller(&self) -> impl Fn() -> bool + use<> {
        let wait = self.wait.clone();
        move || {
            let at_prompt = wait.is_under_way.load(Ordering::SeqCst);
            if at_prompt {
                wait.is_cancelled.store(true, Ordering::SeqCst);
                output::on_screen(&format!("\n{PROMPT}"));
            }
            at_prompt
        }
    }

    pub fn read(&mut self, prompt: &str) -> io::Result<Line> {
        if let Some(line) = self.held.take() {
            return Ok(line);
        }
        self.wait.is_under_way.store(true, Ordering::SeqCst);
        output::on_screen(prompt);
        let line = read_line()?.map_or(Line::End, Line::Text);
        self.wait.is_under_way.store(false, Ordering::SeqCst);
        if self.wait.is_cancelled.swap(false, Ordering::SeqCst) {
            self.held = Some(line);
            return Ok(Line::Cancelled);
        }
        Ok(line)
    }
}
