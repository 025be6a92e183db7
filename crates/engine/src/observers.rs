//! Asking for a trace or a profile of the searches to come.

use hashbrown::HashMap;
use treize_unify::Constant;

/// What the user wants after a pause.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Resume {
    /// Pause at the next line.
    Step,
    /// Pause once the present goal is solved or has failed.
    Over,
    /// Pause at the next breakpoint.
    Continue,
    /// Stop the search.
    Abort,
}

/// Where a trace goes.
pub trait Console: Send {
    /// Shows a line.
    fn show(&mut self, line: &str);
    /// Waits for the user.
    fn pause(&mut self) -> Resume;
}

/// What to trace. Names are those of families or of rules.
pub struct Trace {
    /// `None` traces nothing, and no names trace everything.
    pub shown: Option<Vec<String>>,
    /// Where to pause.
    pub breakpoints: Vec<String>,
    /// Where to show it.
    pub console: Box<dyn Console>,
}

/// How a rule has fared.
#[derive(Copy, Clone, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// How often its head was unified with a goal. The index spares most that would clash.
    pub tries: u64,
    /// How often it gave its goal a solution.
    pub successes: u64,
    /// How often it was given up.
    pub backtracks: u64,
}

/// What searches are watched for. By default they are not watched, and pay nothing.
#[derive(Default)]
pub struct Observers {
    /// The trace, if any.
    pub trace: Option<Trace>,
    pub(crate) profile: Option<HashMap<Constant, Counts>>,
}

impl Observers {
    /// Starts to count, from nothing.
    pub fn start_profile(&mut self) {
        self.profile = Some(HashMap::new());
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.trace.is_none() && self.profile.is_none()
    }
}
