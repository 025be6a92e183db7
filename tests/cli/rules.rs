//! Every rule of `signatures/` is needed by some query of `queries/`.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io, thread};

use treize_engine::{Diagnostic, DiagnosticKind, Engine, Event, Files};
use treize_syntax::{first_phrase, is_blank};

use crate::root;

/// The folders of `signatures/`, each with the configurations that load its rules.
const FOLDERS: [(&str, &[&str]); 3] = [
    ("signatures", &[REPORT, REPAIRED]),
    ("signatures/printed", &[REPORT]),
    ("signatures/repaired", &[REPAIRED]),
];
// These leave out the properties, so that it takes a query to notice that a rule is gone.
const REPORT: &str = "queries/report-open.cfg";
const REPAIRED: &str = "queries/repaired-open.cfg";

struct Rule {
    name: String,
    file: PathBuf,
    bytes: Range<usize>,
    configurations: &'static [&'static str],
}

/// The files of the project, less one rule if there is one.
struct Without<'a>(Option<&'a Rule>);

impl Files for Without<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut text = fs::read(root().join(path))?;
        if let Some(rule) = self.0.filter(|rule| rule.file == path) {
            text.drain(rule.bytes.clone());
        }
        Ok(text)
    }
}

fn first_error(files: &Without, configuration: &str) -> Option<Diagnostic> {
    let mut engine = Engine::default();
    engine.options.keep_going = false;
    engine.options.answers = false;
    let mut error = None;
    engine.load_from(files, configuration, |event| {
        if let Event::Diagnostic(diagnostic) = event {
            error = Some(diagnostic);
        }
    });
    error
}

/// Whether a search fails without `rule`. An error in a mere declaration does not count.
fn is_needed(rule: &Rule) -> bool {
    let errors = rule.configurations.iter();
    errors
        .filter_map(|configuration| first_error(&Without(Some(rule)), configuration))
        .any(|error| {
            error.kind() == DiagnosticKind::Rejected
                && error.message().contains("solution")
                && error
                    .location()
                    .is_some_and(|at| at.file.starts_with("queries"))
        })
}

/// The declarations in `text` whose names contain a slash.
fn rules_in(text: &str) -> Vec<(String, Range<usize>)> {
    let mut rules = Vec::new();
    let mut start = 0;
    while let Some(length) = first_phrase(&text[start..]) {
        let bytes = start..start + length;
        start = bytes.end;
        let first_line = text[bytes.clone()].lines().find(|line| !is_blank(line));
        let name = first_line.and_then(|line| line.split_whitespace().next());
        if let Some(name) = name.filter(|name| name.contains('/')) {
            rules.push((name.to_owned(), bytes));
        }
    }
    rules
}

fn all_rules() -> Vec<Rule> {
    let mut rules = Vec::new();
    for (folder, configurations) in FOLDERS {
        for entry in fs::read_dir(root().join(folder)).unwrap() {
            let file = Path::new(folder).join(entry.unwrap().file_name());
            if file.extension().is_some_and(|extension| extension == "elf") {
                let text = fs::read_to_string(root().join(&file)).unwrap();
                rules.extend(rules_in(&text).into_iter().map(|(name, bytes)| Rule {
                    name,
                    file: file.clone(),
                    bytes,
                    configurations,
                }));
            }
        }
    }
    rules
}

#[test]
fn the_scan_finds_every_rule_that_the_engine_does() {
    let rules = all_rules();
    for (configuration, signature) in [
        (REPORT, "signatures/report.cfg"),
        (REPAIRED, "signatures/repaired.cfg"),
    ] {
        let mut engine = Engine::default();
        assert!(engine.load(root().join(signature), |_| {}).is_ok());
        let mut declared = Vec::from_iter(engine.constants().filter(|name| name.contains('/')));
        let loaded = rules
            .iter()
            .filter(|rule| rule.configurations.contains(&configuration));
        let mut scanned = Vec::from_iter(loaded.map(|rule| rule.name.as_str()));
        declared.sort_unstable();
        scanned.sort_unstable();
        assert!(!scanned.is_empty());
        assert_eq!(scanned, declared);
    }
}

#[test]
fn deleting_any_rule_makes_a_query_fail() {
    for configuration in [REPORT, REPAIRED] {
        let error = first_error(&Without(None), configuration);
        assert!(error.is_none(), "{error:?}");
    }
    let rules = all_rules();
    let workers = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let unneeded: Vec<_> = thread::scope(|scope| {
        let share = |first| rules.iter().skip(first).step_by(workers);
        let shares: Vec<_> = (0..workers)
            .map(share)
            .map(|share| scope.spawn(|| Vec::from_iter(share.filter(|rule| !is_needed(rule)))))
            .collect();
        shares
            .into_iter()
            .flat_map(|share| share.join().unwrap())
            .map(|rule| format!("{} in {}", rule.name, rule.file.display()))
            .collect()
    });
    assert!(unneeded.is_empty(), "no query needs {unneeded:#?}");
}
