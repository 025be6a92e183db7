//! Twelf's own examples, from the checkout that `TWELF_DIR` names. `--ignored` runs them, and
//! `--nocapture` shows the tally.

use std::path::PathBuf;
use std::{env, fs};

use treize::{Diagnostic, Event, Session};

/// Twelf's lists of what must load, with lines of the form `test PATH` or `testUnsafe PATH`.
const LISTS: [&str; 3] = [
    "regression.txt",
    "regression-public.txt",
    "regression-crary.txt",
];

fn first_error(path: PathBuf, allow_unsafe: bool) -> Option<Diagnostic> {
    let mut session = Session::new();
    let options = session.options_mut();
    options.allow_unsafe = allow_unsafe;
    options.keep_going = false;
    options.answers = false;
    let mut error = None;
    session.load(path, |event| {
        if let Event::Diagnostic(diagnostic) = event {
            error = Some(diagnostic);
        }
    });
    error
}

#[test]
#[ignore = "needs a checkout of Twelf, in TWELF_DIR"]
fn every_example_loads_or_names_an_unsupported_directive() {
    let checkout = env::var_os("TWELF_DIR").expect("TWELF_DIR must name a checkout of Twelf");
    let folder = PathBuf::from(checkout).join("TEST");
    let lists = LISTS.map(|list| fs::read_to_string(folder.join(list)).unwrap());
    let (mut accepted, mut unsupported, mut rejected) = (0, Vec::new(), Vec::new());
    for line in lists.iter().flat_map(|list| list.lines()) {
        let Some((command @ ("test" | "testUnsafe"), path)) = line.trim().split_once(' ') else {
            continue;
        };
        match first_error(folder.join(path), command == "testUnsafe") {
            None => accepted += 1,
            Some(error) if error.message().ends_with("is not supported") => {
                unsupported.push(format!("  {path}: {}", error.message()));
            }
            Some(error) => rejected.push(error.to_string()),
        }
    }
    println!(
        "{accepted} accepted, {} rejected, {} stopped by an unsupported directive:\n{}",
        rejected.len(),
        unsupported.len(),
        unsupported.join("\n")
    );
    assert!(rejected.is_empty(), "{}", rejected.join("\n"));
    assert!(accepted > 0);
}
