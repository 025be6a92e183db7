//! The report's rules and examples, which the program carries with it.

use std::io;
use std::path::Path;

use clap::ValueEnum;
use treize_engine::Files;

/// Each file's path from the root of the project, and its content.
pub static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// One of the two rule sets.
#[derive(Copy, Clone, PartialEq, Eq, ValueEnum)]
pub enum Rules {
    Report,
    Repaired,
}

impl Rules {
    /// The configuration, in [`Embedded`], that loads these rules and then the examples.
    /// It freezes nothing, so that a user can add a rule.
    pub fn configuration(self) -> &'static str {
        match self {
            Rules::Report => "queries/report-open.cfg",
            Rules::Repaired => "queries/repaired-open.cfg",
        }
    }

    /// The configuration that loads these rules and nothing else.
    pub fn alone(self) -> &'static str {
        match self {
            Rules::Report => "signatures/report.cfg",
            Rules::Repaired => "signatures/repaired.cfg",
        }
    }

    /// The configuration that also checks the properties of these rules.
    pub fn with_properties(self) -> &'static str {
        match self {
            Rules::Report => "queries/report.cfg",
            Rules::Repaired => "queries/repaired.cfg",
        }
    }
}

/// `signatures/` and `queries/` as they were when the program was built.
pub struct Embedded;

impl Files for Embedded {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        FILES
            .iter()
            .find(|(name, _)| Path::new(name) == path)
            .map(|(_, content)| content.to_vec())
            .ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}
