//! What is kept of a load: each thing that happened, and the state after it.

use super::step::{Step, Verdict};
use crate::diagnostic::Diagnostic;
use crate::event::{Event, Summary};
use crate::state::Snapshot;

pub(super) struct Record {
    /// The position of its source in the project.
    pub file: usize,
    pub entry: Entry,
    /// It would be the same for any text that agrees with its source up to this byte, inclusive.
    pub horizon: usize,
    /// Whether the load was being cancelled, which may have cut an explanation short.
    pub is_tentative: bool,
    pub snapshot: Snapshot,
    /// Of the load so far.
    pub summary: Summary,
}

pub(super) enum Entry {
    /// The start of the source, with a warning if it was loaded before.
    Start(Option<Diagnostic>),
    Step(Step),
    /// Its end, with a warning if some of it was left unread.
    End(Option<Diagnostic>),
}

impl Entry {
    /// What a user must be told of it, even by a load that passes over it.
    pub fn reports(&self) -> Vec<Event> {
        match self {
            Entry::Step(step) => step.reports().collect(),
            Entry::Start(warning) | Entry::End(warning) => {
                warning.iter().cloned().map(Event::Warning).collect()
            }
        }
    }

    pub fn count_in(&self, summary: &mut Summary) {
        let Entry::Step(step) = self else {
            return;
        };
        summary.holes += step.holes.len();
        match step.verdict {
            Verdict::Accepted => summary.declarations += 1,
            Verdict::Proved => {
                summary.declarations += 1;
                summary.theorems += 1;
            }
            Verdict::Answered => summary.queries += 1,
            Verdict::Unfinished => summary.unfinished += 1,
            Verdict::Skipped => summary.skipped += 1,
            Verdict::Failed(_) => summary.errors += 1,
        }
    }
}

impl Record {
    /// Whether a new parser can go on after it. An unclosed comment, say, ends its file, which only
    /// the parser that met it knows.
    pub fn is_resumable(&self) -> bool {
        !matches!(self.entry, Entry::Step(_)) || self.horizon < usize::MAX
    }

    /// Where reading goes on after it: the position of a source, and an offset if that is open.
    pub fn next_place(&self) -> (usize, Option<u32>) {
        match &self.entry {
            Entry::Start(_) => (self.file, Some(0)),
            Entry::Step(step) => (self.file, Some(step.span.end)),
            Entry::End(_) => (self.file + 1, None),
        }
    }
}
