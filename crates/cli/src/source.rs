//! The places that declarations come from.

use std::fmt;
use std::path::{Path, PathBuf};

use treize_engine::{Diagnostic, Disk, Engine, Event, Project, Summary};
use treize_loop::rules::Rules;
use treize_syntax::{Problem, Span};

use crate::builtin::Embedded;
use crate::commands::programs;
use crate::input::{self, StandardInput};

/// What diagnostics call text that was typed at the prompt.
const TYPED: &str = "<input>";

#[derive(Clone, PartialEq, Eq)]
pub enum Source {
    Builtin(Rules),
    Path(PathBuf),
    StandardInput,
    Typed(String),
}

impl Source {
    /// What `path` means on the command line.
    pub fn argument(path: &Path) -> Source {
        if input::is_meant_by(path) {
            Source::StandardInput
        } else {
            Source::Path(path.to_owned())
        }
    }

    /// The texts of `sources`, as one project.
    pub fn project(sources: &[Source]) -> Result<Project, Diagnostic> {
        let mut whole = Project::default();
        for source in sources {
            let part = match source {
                Source::Builtin(rules) => Project::read(&Embedded, &[rules.configuration()]),
                Source::Path(path) if programs::is_program(path) => {
                    let message = format!("`{source}` is a program, and a proof needs a signature");
                    let problem = Problem::new(Span::default(), message);
                    return Err(Diagnostic::rejection(problem, None));
                }
                Source::Path(path) => Project::read(&Disk, &[path]),
                Source::StandardInput => Project::read(&StandardInput, &[input::NAME]),
                Source::Typed(text) => Project::of_text(TYPED, text),
            };
            part.unreadable.map_or(Ok(()), Err)?;
            whole.sources.extend(part.sources);
        }
        Ok(whole)
    }

    pub fn load(&self, engine: &mut Engine, listener: impl FnMut(Event)) -> Summary {
        match self {
            Source::Builtin(rules) => engine.load_from(&Embedded, rules.configuration(), listener),
            Source::Path(path) if programs::is_program(path) => programs::load(engine, path),
            Source::Path(path) => engine.load(path, listener),
            Source::StandardInput => engine.load_from(&StandardInput, input::NAME, listener),
            Source::Typed(text) => engine.load_text(TYPED, text, listener),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Source::Builtin(rules) => write!(formatter, "the built-in {}", rules.configuration()),
            Source::Path(path) => path.display().fmt(formatter),
            Source::StandardInput => formatter.write_str(input::NAME),
            Source::Typed(text) => write!(formatter, "`{text}`"),
        }
    }
}
