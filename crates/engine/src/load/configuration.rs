//! A configuration as Twelf's server reads it: under any name, and with all that are nested in it
//! before any source file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashSet;
use treize_syntax::{Parser, Source, parse_config};

use super::project::{has_extension, read};
use crate::diagnostic::Diagnostic;
use crate::host::Files;

/// The paths to load for the configuration `path`. That is `path` itself if a
/// [`Project`](crate::Project) knows it for what it is, and else the files that it lists.
pub fn configuration_roots(files: &dyn Files, path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let source = read(files, path, None)?;
    let is_configuration = has_extension(path, "cfg");
    if !is_configuration && (has_extension(path, "elf") || begins_with_declaration(&source)) {
        return Ok(vec![path.to_owned()]);
    }
    let listed = list(files, path, &Arc::new(source), &mut HashSet::new())?;
    Ok(if is_configuration {
        vec![path.to_owned()]
    } else {
        listed
    })
}

/// The source files of `configuration`, which was read from `path`, that are not yet `seen`.
fn list(
    files: &dyn Files,
    path: &Path,
    configuration: &Arc<Source>,
    seen: &mut HashSet<PathBuf>,
) -> Result<Vec<PathBuf>, Diagnostic> {
    let (folder, mut sources) = (path.parent().unwrap_or(Path::new("")), Vec::new());
    for entry in parse_config(configuration.text()) {
        let listed = folder.join(entry.text.replace('\\', "/"));
        if !seen.insert(files.identity(&listed)) {
            continue;
        }
        if has_extension(&listed, "cfg") {
            let nested = read(files, &listed, Some((configuration.clone(), entry.span)))?;
            sources.extend(list(files, &listed, &Arc::new(nested), seen)?);
        } else {
            sources.push(listed);
        }
    }
    Ok(sources)
}

fn begins_with_declaration(source: &Source) -> bool {
    let first = Parser::new(source.text()).next_declaration(&|_| None);
    matches!(first, Some(Ok(_)))
}
