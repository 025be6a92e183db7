//! The rule sets, and where they are among the built-in files.

use std::mem;
use std::path::PathBuf;

use treize_engine::{Engine, Event, Files, Summary};

/// One of the two built-in rule sets.
#[derive(Copy, Clone, Debug, PartialEq, Eq)]
pub enum Rules {
    /// As the report prints them.
    Report,
    /// With its errata repaired.
    Repaired,
}

impl Rules {
    /// Both.
    pub const ALL: [Rules; 2] = [Rules::Report, Rules::Repaired];

    /// What a user calls them.
    pub fn name(self) -> &'static str {
        match self {
            Rules::Report => "report",
            Rules::Repaired => "repaired",
        }
    }

    /// Those that a user calls `name`.
    pub fn named(name: &str) -> Option<Rules> {
        Rules::ALL.into_iter().find(|rules| rules.name() == name)
    }

    /// The configuration that loads these rules and then the examples. It freezes nothing, so that
    /// a user can add a rule.
    pub fn configuration(self) -> &'static str {
        match self {
            Rules::Report => "queries/report-open.cfg",
            Rules::Repaired => "queries/repaired-open.cfg",
        }
    }

    /// The configuration that also checks the properties of these rules.
    pub fn with_properties(self) -> &'static str {
        match self {
            Rules::Report => "queries/report.cfg",
            Rules::Repaired => "queries/repaired.cfg",
        }
    }

    /// Loads these rules and nothing else.
    pub fn load(
        self,
        engine: &mut Engine,
        builtin: &dyn Files,
        listener: impl FnMut(Event),
    ) -> Summary {
        let alone = match self {
            Rules::Report => "signatures/report.cfg",
            Rules::Repaired => "signatures/repaired.cfg",
        };
        load(engine, builtin, alone, listener)
    }
}

/// The rules that judge a program.
#[derive(Clone, Debug)]
pub enum RuleSet {
    /// From the built-in files.
    Builtin(Rules),
    /// A configuration of the user's own, from the engine's host.
    Path(PathBuf),
}

impl RuleSet {
    /// `builtin`, if they are among those files.
    pub fn among<'a>(&self, builtin: &'a dyn Files) -> Option<&'a dyn Files> {
        matches!(self, RuleSet::Builtin(_)).then_some(builtin)
    }

    /// Loads them.
    pub fn load(
        &self,
        engine: &mut Engine,
        builtin: &dyn Files,
        listener: impl FnMut(Event),
    ) -> Summary {
        match self {
            RuleSet::Builtin(rules) => rules.load(engine, builtin, listener),
            RuleSet::Path(path) => without_answers(engine, |engine| engine.load(path, listener)),
        }
    }
}

/// Whether `engine` has a rule set, built in or not.
pub(crate) fn are_loaded(engine: &Engine) -> bool {
    engine.constants().any(|name| name == "id-exp")
}

/// Loads a built-in configuration.
pub(crate) fn load(
    engine: &mut Engine,
    builtin: &dyn Files,
    configuration: &str,
    listener: impl FnMut(Event),
) -> Summary {
    without_answers(engine, |engine| {
        engine.load_from(builtin, configuration, listener)
    })
}

/// The queries that come with rules are their tests, whose solutions need only be counted.
fn without_answers(engine: &mut Engine, load: impl FnOnce(&mut Engine) -> Summary) -> Summary {
    let answers = mem::take(&mut engine.options.answers);
    let summary = load(engine);
    engine.options.answers = answers;
    summary
}
