//! Settings.

use std::time::Duration;

use treize_print::Style;
use treize_prover::Effort;
use treize_search::Tabling;
use treize_unify::limits::DEFAULT_MEMORY;

/// How an engine loads and answers.
#[derive(Clone, Debug)]
pub struct Options {
    /// Have the kernel check a derivation for every solution, not only for those that show one.
    pub certify: bool,
    /// Accept `%trustme`, `%assert` and `%thaw`, and report each in an [`Event::Trusted`](crate::Event).
    pub allow_unsafe: bool,
    /// Go on loading after an error. On by default.
    pub keep_going: bool,
    /// Only reconstruct: run no `%query` or `%prove`, and check no claim. Those count as skipped.
    pub skims: bool,
    /// Report each declaration as reconstructed, in an [`Event::Declared`](crate::Event).
    pub echo: bool,
    /// Report the solutions of each `%query`, and not only count them. On by default.
    pub answers: bool,
    /// How many of each query's solutions are reported. The rest are counted.
    pub max_answers: u64,
    /// Print implicit arguments.
    pub implicit: bool,
    /// Print the implicit quantifiers of a declaration, as Twelf does.
    pub quantifiers: bool,
    /// The width that printed terms keep within where they can.
    pub width: usize,
    /// The longest that one declaration, or the search for one solution, may take.
    pub timeout: Option<Duration>,
    /// The most goals that it may call, definitions that it may unfold, and cases that it may split.
    pub max_steps: Option<u64>,
    /// What stops a query, if neither of those two is set.
    pub query_limit: Option<QueryLimit>,
    /// The most bytes that its terms, choices and stack may take. The default is 1 GB, and more
    /// than 16 GB counts as that. From 1 GB on, the stack is counted apart.
    pub max_memory: usize,
    /// How many threads share a load, the one that reads included. The default is 1. Nothing that
    /// is reported depends on it.
    pub jobs: usize,
    /// How tabled queries compare goals.
    pub tabling: Tabling,
    /// How hard the prover tries. A `%prove` gives its own depth.
    pub effort: Effort,
    /// What messages call the settings.
    pub names: SettingNames,
}

/// A limit on queries alone, for a front end that runs them unasked.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub struct QueryLimit {
    /// As [`Options::max_steps`].
    pub steps: u64,
    /// As [`Options::timeout`], but it holds only if the host has a clock.
    pub time: Duration,
}

/// What a front end calls the settings that a message may advise changing, with any quotes.
#[derive(Copy, Clone, Debug)]
#[allow(missing_docs)]
pub struct SettingNames {
    pub allow_unsafe: &'static str,
    pub timeout: &'static str,
    pub max_steps: &'static str,
    pub max_memory: &'static str,
}

impl Default for SettingNames {
    fn default() -> SettingNames {
        SettingNames {
            allow_unsafe: "`Options::allow_unsafe`",
            timeout: "`Options::timeout`",
            max_steps: "`Options::max_steps`",
            max_memory: "`Options::max_memory`",
        }
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            certify: false,
            allow_unsafe: false,
            keep_going: true,
            skims: false,
            echo: false,
            answers: true,
            max_answers: u64::MAX,
            implicit: false,
            quantifiers: false,
            width: Style::default().width,
            timeout: None,
            max_steps: None,
            query_limit: None,
            max_memory: DEFAULT_MEMORY,
            jobs: 1,
            tabling: Tabling::default(),
            effort: Effort::default(),
            names: SettingNames::default(),
        }
    }
}

impl Options {
    pub(crate) fn style(&self) -> Style {
        Style {
            width: self.width,
            implicit: self.implicit,
            quantifiers: self.quantifiers,
            ..Style::default()
        }
    }
}
