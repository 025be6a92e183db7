//! The calls that wait for answers, and the stage in which each goes on.

use std::collections::VecDeque;

use super::suspend::Suspension;
use crate::table::EntryId;

/// A suspension, by the order in which it was made.
#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct SuspensionId(u32);

/// Each suspension is in just one of the lists.
pub(super) struct Agenda {
    suspensions: Vec<Suspension>,
    /// By entry, those that have taken all its answers.
    idle: Vec<Vec<SuspensionId>>,
    this_stage: VecDeque<SuspensionId>,
    next_stage: Vec<SuspensionId>,
    /// How many may follow the present one.
    stages_left: u64,
}

impl Agenda {
    /// At the start of the first stage.
    pub fn new(stages_left: u64) -> Agenda {
        Agenda {
            suspensions: Vec::new(),
            idle: Vec::new(),
            this_stage: VecDeque::new(),
            next_stage: Vec::new(),
            stages_left,
        }
    }

    /// How many calls have been suspended.
    pub fn count(&self) -> usize {
        self.suspensions.len()
    }

    /// Adds a call whose entry has so many `answers` by now.
    pub fn add(&mut self, suspension: Suspension, answers: usize) {
        let id = SuspensionId(self.suspensions.len() as u32);
        let (entry, taken) = (suspension.entry, suspension.taken);
        self.suspensions.push(suspension);
        if taken < answers {
            self.schedule(id);
        } else {
            self.rest(id, entry);
        }
    }

    /// Schedules the calls that wait for `entry`, which has a new answer.
    #[inline]
    pub fn wake(&mut self, entry: EntryId) {
        while let Some(id) = self.idle.get_mut(entry.0 as usize).and_then(Vec::pop) {
            self.schedule(id);
        }
    }

    /// The next call to go on, which is counted on to take all the answers there are.
    pub fn take(&mut self) -> Option<&mut Suspension> {
        if self.this_stage.is_empty() {
            self.stages_left = self.stages_left.checked_sub(1)?;
            self.next_stage.sort_unstable();
            self.this_stage.extend(self.next_stage.drain(..));
        }
        let id = self.this_stage.pop_front()?;
        self.rest(id, self.suspensions[id.0 as usize].entry);
        Some(&mut self.suspensions[id.0 as usize])
    }

    /// First calls form a tree, so passing answers along them cannot keep a stage from ending.
    fn schedule(&mut self, id: SuspensionId) {
        if self.suspensions[id.0 as usize].is_first_call {
            self.this_stage.push_front(id);
        } else {
            self.next_stage.push(id);
        }
    }

    fn rest(&mut self, id: SuspensionId, entry: EntryId) {
        let entry = entry.0 as usize;
        if self.idle.len() <= entry {
            self.idle.resize_with(entry + 1, Vec::new);
        }
        self.idle[entry].push(id);
    }
}
