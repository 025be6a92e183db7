//! Asking for a trace or a profile of the searches to come.

use hashbrown::HashMap;
use treize_unify::Constant;

use crate::Session;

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
pub struct Watch {
    /// The trace, if any.
    pub trace: Option<Trace>,
    pub(crate) profile: Option<HashMap<Constant, Counts>>,
}

/// What the searches of `session` are watched for.
pub fn watch(session: &mut Session) -> &mut Watch {
    &mut session.state.watch
}

impl Watch {
    /// Starts to count, from nothing.
    pub fn start_profile(&mut self) {
        self.profile = Some(HashMap::new());
    }
}

/// The counts of each rule, in signature order, for every family that a search could have called.
pub fn profile(session: &mut Session) -> Vec<(String, Counts)> {
    session.begin();
    let state = &mut session.state;
    let counts = state.watch.profile.take().unwrap_or_default();
    state.signature.store.clear();
    state.program.prepare(&mut state.signature.store);
    let store = &state.signature.store;
    let called: Vec<Constant> = counts
        .keys()
        .filter_map(|&rule| store.target(store.entry(rule).classifier))
        .collect();
    let families = state.program.callees(&called);
    let mut rules: Vec<Constant> = families
        .into_iter()
        .flat_map(|it| state.theory.rules(it))
        .copied()
        .collect();
    rules.sort_unstable();
    let row = |rule| {
        (
            state.signature.notation.name(rule).to_owned(),
            counts.get(&rule).copied().unwrap_or_default(),
        )
    };
    rules.into_iter().map(row).collect()
}
