//! The shape of the crate, as `docs/architecture.md` promises it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The modules directly in `folder`, each with the texts of all its files.
fn modules(folder: &Path) -> BTreeMap<String, (PathBuf, String)> {
    let mut modules = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let text = if path.is_dir() {
            String::from_iter(self::modules(&path).into_values().map(|(_, text)| text))
        } else {
            fs::read_to_string(&path).unwrap()
        };
        let code = text
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        modules.insert(name, (path, Vec::from_iter(code).join("\n") + "\n"));
    }
    modules
}

/// The first name of each path that follows `prefix` in `text`.
fn imports(text: &str, prefix: &str) -> BTreeSet<String> {
    let first_name = |path: &str| {
        let mut names = path
            .trim()
            .split(|sign: char| !sign.is_alphanumeric() && sign != '_');
        names.next().unwrap().to_owned()
    };
    let paths = text
        .split(prefix)
        .skip(1)
        .flat_map(|rest| match rest.strip_prefix('{') {
            Some(group) => group.split('}').next().unwrap().split(',').collect(),
            None => vec![rest],
        });
    paths
        .map(first_name)
        .filter(|name| !name.is_empty())
        .collect()
}

/// Takes away, again and again, the modules that import none that is left.
fn assert_no_circle(folder: &Path, prefix: &str) {
    let all = modules(folder);
    let mut left = BTreeMap::new();
    for (name, (path, text)) in &all {
        // `super::` in a `mod.rs` names the siblings of its folder, and in other files their own.
        let mut imported = match prefix {
            "super::" if name == "mod" => continue,
            "super::" if path.is_dir() => imports(&modules(path)["mod"].1, prefix),
            _ => imports(text, prefix),
        };
        imported.remove(name);
        let unknown = imported.iter().find(|other| !all.contains_key(*other));
        assert_eq!(unknown, None, "`{name}` imports through a re-export");
        left.insert(name.clone(), imported);
        if path.is_dir() {
            assert_no_circle(path, "super::");
        }
    }
    while let Some(lowest) =
        (left.keys()).find(|name| left[*name].iter().all(|other| !left.contains_key(other)))
    {
        left.remove(&lowest.clone());
    }
    assert!(left.is_empty(), "a circle is among {left:?}");
}

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    assert_no_circle(&sources(), "crate::");
}

#[test]
fn only_the_host_touches_the_system() {
    for (name, (_, text)) in modules(&sources()) {
        let calls = [
            "fs::",
            "thread::",
            "Instant",
            "env::",
            ".is_dir()",
            ".exists()",
            "canonicalize",
        ];
        let touches = calls.iter().any(|call| text.contains(call));
        assert_eq!(touches, name == "host", "{name}");
    }
}
