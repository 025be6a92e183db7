//! Standard input, read on a thread of its own so that an interrupt can end a wait for it.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{io, thread};

use treize_engine::{Cancellation, Diagnostic, DiagnosticKind};
use treize_syntax::{first_phrase, is_blank};

use crate::terminal::lines::read_line;

const LINES_AHEAD: usize = 64;

/// Why there is no line.
pub enum Stop {
    Interrupt,
    End,
}

enum Message {
    Line(String),
    /// Only wakes the reader, who then looks at the flag.
    Wake,
    End(io::Result<()>),
}

struct Queue {
    messages: Receiver<Message>,
    end: Option<io::Result<()>>,
}

#[derive(Clone)]
pub struct Input {
    queue: Arc<Mutex<Queue>>,
    cancellation: Cancellation,
}

impl Input {
    pub fn open(cancellation: Cancellation) -> io::Result<Input> {
        let (sender, messages) = mpsc::sync_channel(LINES_AHEAD);
        let input = Input {
            queue: Arc::new(Mutex::new(Queue {
                messages,
                end: None,
            })),
            cancellation,
        };
        let (waker, handle) = (sender.clone(), input.clone());
        ctrlc::set_handler(move || {
            handle.cancellation.cancel();
            // Nobody waits on a queue that is full.
            let _ = waker.try_send(Message::Wake);
        })
        .map_err(io::Error::other)?;
        thread::Builder::new().spawn(move || {
            loop {
                match read_line() {
                    Ok(Some(line)) => sender.send(Message::Line(line))?,
                    other => return sender.send(Message::End(other.map(drop))),
                }
            }
        })?;
        Ok(input)
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn line(&self) -> Result<String, Stop> {
        let mut queue = self.queue();
        while queue.end.is_none() {
            if self.is_interrupted() {
                return Err(Stop::Interrupt);
            }
            match queue.messages.recv().unwrap_or(Message::End(Ok(()))) {
                Message::Line(line) => return Ok(line),
                Message::Wake => {}
                Message::End(end) => queue.end = Some(end),
            }
        }
        Err(Stop::End)
    }

    /// The text up to the next period. As in Twelf, the rest of that line is dropped.
    pub fn phrase(&self) -> Result<String, Stop> {
        let mut text = String::new();
        loop {
            match self.line() {
                Ok(line) => text.extend([&line, "\n"]),
                // The parser will say what the unfinished phrase lacks.
                Err(Stop::End) if !is_blank(&text) => return Ok(text),
                Err(stop) => return Err(stop),
            }
            if let Some(length) = first_phrase(&text) {
                text.truncate(length);
                return Ok(text);
            }
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.cancellation.is_cancelled()
    }

    /// Whether `problem` only tells of an interrupt, which has a reply of its own.
    pub fn has_caused(&self, problem: &Diagnostic) -> bool {
        self.is_interrupted() && problem.kind() == DiagnosticKind::Interrupted
    }

    /// An interrupt lasts until the command that it stops has ended.
    pub fn forget_interrupt(&self) {
        self.cancellation.withdraw();
    }

    /// Whether the input came to its end, or failed.
    pub fn close(&self) -> io::Result<()> {
        self.queue().end.take().unwrap_or(Ok(()))
    }
}
