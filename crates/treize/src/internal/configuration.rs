//! A configuration as Twelf's server reads it: under any name, and with all that are nested in it
//! before any source file.

use std::fs;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;
use treize_syntax::{Parser, Problem, Source, Span, parse_config};

use crate::{Diagnostic, DiagnosticKind};

/// The paths to load for the configuration `path`. That is `path` itself if the loader knows it
/// for what it is, and else the files that it lists.
pub fn configuration_roots(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let source = read(path, None)?;
    let is_configuration = has_extension(path, "cfg");
    if !is_configuration && (has_extension(path, "elf") || begins_with_declaration(&source)) {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    list(path, &source, &mut HashSet::new(), &mut files)?;
    if is_configuration {
        Ok(vec![path.to_owned()])
    } else {
        Ok(files)
    }
}

/// Adds to `files` those of `configuration`, which was read from `path`, that are not yet `seen`.
fn list(
    path: &Path,
    configuration: &Source,
    seen: &mut HashSet<PathBuf>,
    files: &mut Vec<PathBuf>,
) -> Result<(), Diagnostic> {
    let folder = path.parent().unwrap_or(Path::new(""));
    for entry in parse_config(configuration.text()) {
        let listed = folder.join(entry.text.replace('\\', "/"));
        if !seen.insert(listed.canonicalize().unwrap_or_else(|_| listed.clone())) {
            continue;
        }
        if has_extension(&listed, "cfg") {
            let nested = read(&listed, Some((configuration, entry.span)))?;
            list(&listed, &nested, seen, files)?;
        } else {
            files.push(listed);
        }
    }
    Ok(())
}

/// A failure is placed at the `entry` that lists `path`, if there is one.
fn read(path: &Path, entry: Option<(&Source, Span)>) -> Result<Source, Diagnostic> {
    let name = path.display().to_string();
    let bytes = fs::read(path).map_err(|error| {
        let (configuration, span) = entry.unzip();
        let message = format!("cannot read `{name}`: {error}");
        let problem = Problem::new(span.unwrap_or_default(), message);
        Diagnostic::new(DiagnosticKind::Unreadable, problem, configuration)
    })?;
    Ok(Source::from_bytes(name, &bytes))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    (path.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn begins_with_declaration(source: &Source) -> bool {
    let first = Parser::new(source.text()).next_declaration(&|_| None);
    matches!(first, Some(Ok(_)))
}
