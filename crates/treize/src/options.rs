//! Settings.

use std::time::Duration;

use treize_engine as engine;

/// How a [`Session`](crate::Session) loads and answers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Have the kernel check a derivation for every solution, not only for those that show one.
    pub certify: bool,
    /// Accept `%trustme`, `%assert` and `%thaw`, and report each in an [`Event::Trusted`](crate::Event).
    pub allow_unsafe: bool,
    /// Go on loading after an error. On by default.
    pub keep_going: bool,
    /// Report each declaration as reconstructed, in an [`Event::Declared`](crate::Event).
    pub echo: bool,
    /// Report the solutions of each `%query`, and not only count them. On by default.
    pub answers: bool,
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
    /// The most bytes that its terms, choices and stack may take. The default is 1 GB, and more
    /// than 16 GB counts as that. From 1 GB on, the stack is counted apart.
    pub max_memory: usize,
    /// How many threads share a load, the one that reads included. The default is 1. Nothing that
    /// is reported depends on it.
    pub jobs: usize,
}

impl Default for Options {
    fn default() -> Options {
        let defaults = engine::Options::default();
        Options {
            certify: defaults.certify,
            allow_unsafe: defaults.allow_unsafe,
            keep_going: defaults.keep_going,
            echo: defaults.echo,
            answers: defaults.answers,
            implicit: defaults.implicit,
            quantifiers: defaults.quantifiers,
            width: defaults.width,
            timeout: defaults.timeout,
            max_steps: defaults.max_steps,
            max_memory: defaults.max_memory,
            jobs: defaults.jobs,
        }
    }
}

impl Options {
    pub(crate) fn to_engine(&self) -> engine::Options {
        engine::Options {
            certify: self.certify,
            allow_unsafe: self.allow_unsafe,
            keep_going: self.keep_going,
            echo: self.echo,
            answers: self.answers,
            implicit: self.implicit,
            quantifiers: self.quantifiers,
            width: self.width,
            timeout: self.timeout,
            max_steps: self.max_steps,
            max_memory: self.max_memory,
            jobs: self.jobs,
            ..engine::Options::default()
        }
    }
}
