//! `:load` and `:save`.

use std::path::{self, Path, PathBuf};
use std::{env, fs};

use rustyline::completion::unescape;
use treize_render::wording;

use super::workspace::Workspace;
use crate::commands::{programs, render};
use crate::source::Source;
use crate::status::Status;
use crate::terminal::output::{self, say};

pub fn load(workspace: &mut Workspace, argument: &str) {
    workspace.add(Source::Path(path(argument)));
}

/// Replaces only what an earlier `:save` wrote, and nobody has changed since.
pub fn save(workspace: &mut Workspace, argument: &str) {
    let path = path(argument);
    let is_own = (workspace.saved.get(&path))
        .is_some_and(|text| fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes()));
    if path.symlink_metadata().is_ok() && !is_own {
        let path = path.display();
        output::error(format_args!("`{path}` exists; :save! overwrites it"));
    } else {
        overwrite(workspace, argument);
    }
}

pub fn overwrite(workspace: &mut Workspace, argument: &str) {
    let path = path(argument);
    let name = path.display();
    let is_typed = |source: &&Source| matches!(source, Source::Typed(_));
    let typed = workspace.sources().filter(is_typed).count() as u64;
    if typed == 0 {
        return output::error("no declaration has been typed, so there is nothing to save");
    }
    if programs::is_program(&path) || path.extension().is_some_and(|ending| ending == "cfg") {
        return output::error(format_args!(
            "`{name}` would not be read as LF; end it in .elf"
        ));
    }
    if workspace.sources().any(|source| is_file(source, &path)) {
        return output::error(format_args!(
            "`{name}` is loaded, and what it declares would be lost; save to another file"
        ));
    }
    let text = String::from_iter(workspace.sources().map(line));
    if render::replace(&path, &text) != Status::Accepted {
        return;
    }
    workspace.saved.insert(path.clone(), text);
    let loaded = workspace.sources().filter(|source| !is_typed(source));
    let loaded = Vec::from_iter(loaded.map(Source::to_string));
    let entries = wording::counted(typed, "entry", "entries");
    if loaded.is_empty() {
        say!("Saved {entries} to {name}.");
    } else {
        say!(
            "Saved {entries} to {name}, to be loaded after {}.",
            loaded.join(", ")
        );
    }
    let mut after_typing = workspace.sources().skip_while(|source| !is_typed(source));
    if let Some(file) = after_typing.find(|source| !is_typed(source)) {
        output::warning(format_args!(
            "some were typed before {file} was loaded; if it needs them, split {name} at its comment"
        ));
    }
}

/// What was typed, or a comment for what was loaded.
fn line(source: &Source) -> String {
    match source {
        Source::Typed(text) => format!("{text}\n"),
        // A line feed would end the comment, and `%.` the file.
        _ => {
            format!("% Loaded here: {source}")
                .replace('\n', " ")
                .replace("%.", "% .")
                + "\n"
        }
    }
}

fn is_file(source: &Source, path: &Path) -> bool {
    let (Source::Path(loaded), Ok(path)) = (source, path.canonicalize()) else {
        return false;
    };
    loaded.canonicalize().is_ok_and(|loaded| loaded == path)
}

/// The path that `argument` means. As in a shell, a `~` in quotes is itself.
fn path(argument: &str) -> PathBuf {
    if let Some(quoted) = argument.strip_prefix('"') {
        return quoted.trim_end_matches('"').into();
    }
    // Completion escapes the spaces in a path, where the separator is not itself a backslash.
    let plain = |text| PathBuf::from(&*unescape(text, cfg!(unix).then_some('\\')));
    match (argument.strip_prefix('~'), env::home_dir()) {
        (Some(rest), Some(home)) if rest.is_empty() || rest.starts_with(path::is_separator) => {
            home.join(plain(rest.trim_start_matches(path::is_separator)))
        }
        _ => plain(argument),
    }
}
