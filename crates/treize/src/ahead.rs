//! Reading ahead of the theorems that are still being checked.
//!
//! The loader takes each claim for true, and holds back all that it would report. If one turns out
//! false, it goes back to just before that claim and continues alone. So what is reported is
//! exactly what one thread would report.

use treize_meta::Obligation;
use treize_syntax::Form;

use crate::crew::{Crew, Task};
use crate::state::{Snapshot, State};
use crate::{Event, Options, Summary};

/// Threads pay only in a run of this many declarations with no search between them.
const WORTH_DEFERRING: usize = 100;
const BATCH: usize = 64;

/// The place just before a claim, and the state there.
pub(crate) struct Restart {
    /// The number of a file, and an offset in it.
    pub place: (usize, usize),
    pub snapshot: Snapshot,
    pub summary: Summary,
    pub caveats: usize,
}

pub(crate) struct Ahead {
    jobs: usize,
    crew: Option<Crew>,
    /// The declarations since everything was last settled.
    run: usize,
    /// The number of claims that are known to hold.
    settled: usize,
    /// For each further claim, how many of the `events` came before it.
    unsettled: Vec<(Restart, usize)>,
    ungiven: Vec<Task>,
    events: Vec<Event>,
}

impl Ahead {
    /// `None` under a limit, which a claim's statement and its check share.
    pub fn new(options: &Options) -> Option<Ahead> {
        let unlimited = options.timeout.is_none()
            && options.max_steps.is_none()
            && options.max_memory >= Options::default().max_memory;
        (options.jobs > 1 && unlimited).then(|| Ahead {
            jobs: options.jobs,
            crew: None,
            run: 0,
            settled: 0,
            unsettled: Vec::new(),
            ungiven: Vec::new(),
            events: Vec::new(),
        })
    }

    /// Whether all must be [settled](Ahead::settle) before `form`. A search may be long and may be
    /// watched, and a domain changes how the unifier works.
    pub fn must_settle(&self, form: &Form) -> bool {
        match form {
            Form::Query { .. } | Form::TabledQuery { .. } | Form::Solve { .. } | Form::Use(_) => {
                true
            }
            Form::Trusted(form) => self.must_settle(form),
            _ => self.crew.as_ref().is_some_and(Crew::has_failed),
        }
    }

    /// Notes that `form` is next, and says whether it is a claim to be [deferred](Ahead::defer).
    pub fn begin(&mut self, state: &State, form: &Form, restart: Restart) -> bool {
        self.run += 1;
        let deferring = matches!(form, Form::Claim(_))
            && self.run > WORTH_DEFERRING
            && state.domains.is_empty()
            && !state.theory.has_doubted();
        if deferring {
            self.unsettled.push((restart, self.events.len()));
        }
        deferring
    }

    /// Has the claim that was just stated checked later.
    pub fn defer(&mut self, state: &State, obligations: Vec<Obligation>) {
        self.ungiven.push(Task {
            theory: state.theory.checkpoint(),
            obligations,
        });
        if self.ungiven.len() == BATCH {
            self.give(state);
        }
    }

    fn give(&mut self, state: &State) {
        let crew = self.crew.get_or_insert_with(|| Crew::new(self.jobs));
        crew.give(state, std::mem::take(&mut self.ungiven));
    }

    /// Reports `event` as soon as all before it is settled.
    pub fn tell(&mut self, event: Event, listener: &mut dyn FnMut(Event)) {
        match self.unsettled.is_empty() {
            true => listener(event),
            false => self.events.push(event),
        }
    }

    /// Waits for the verdicts, and reports all up to the first claim that is not known to hold.
    /// If there is one, this must not be used again.
    pub fn settle(&mut self, state: &State, listener: &mut dyn FnMut(Event)) -> Option<Restart> {
        self.run = 0;
        self.unsettled.first()?;
        self.give(state);
        let crew = self.crew.as_mut();
        let holding = crew.and_then(|crew| crew.wait(&state.interrupt));
        let confirmed = holding.map_or(0, |count| count - self.settled);
        self.settled += confirmed;
        let (restart, before) = self.unsettled.drain(..).nth(confirmed).unzip();
        self.events.truncate(before.unwrap_or(usize::MAX));
        self.events.drain(..).for_each(listener);
        restart
    }
}
