//! Which bugs of Redex's benchmark `treize refute` finds, and how soon.

mod models;

use std::process::Command;
use std::time::Instant;

use models::{BUGS, Conjecture, Edit, LIST_MACHINE, STLC, STLC_SUB};

use crate::contest::{Row, judged};

/// How many seconds the search has for a bug, and for a correct model.
const FOR_A_BUG: u32 = 20;
const FOR_A_CORRECT_MODEL: u32 = 5;

pub fn rows() -> Vec<Row> {
    let correct = [STLC, STLC_SUB, LIST_MACHINE].map(|conjecture| Row {
        name: format!("redex/{}", conjecture.name),
        run: Box::new(move || {
            let search = refute(&conjecture, &[], FOR_A_CORRECT_MODEL)?;
            judged(search.line, !search.found, "the model is correct")
        }),
    });
    let faulty = BUGS.map(|bug| Row {
        name: format!("redex/{}", bug.name),
        run: Box::new(move || {
            let search = refute(&bug.conjecture, bug.edits, FOR_A_BUG)?;
            judged(search.line, search.found, "the bug was missed")
        }),
    });
    correct.into_iter().chain(faulty).collect()
}

struct Search {
    found: bool,
    line: String,
}

/// Times the whole process, once: its seed is fixed.
fn refute(conjecture: &Conjecture, edits: &[Edit], timeout: u32) -> Result<Search, String> {
    let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
    let model = conjecture.write(edits, folder.path());
    let start = Instant::now();
    let output = Command::new(env!("CARGO_BIN_EXE_treize"))
        .args(["refute", "--timeout", &timeout.to_string()])
        .arg(conjecture.family)
        .arg(model)
        .output()
        .map_err(|error| error.to_string())?;
    let seconds = start.elapsed().as_secs_f64();
    let printed = String::from_utf8_lossy(&output.stdout);
    let found = printed.starts_with("Counterexample");
    // A model that does not load also gives status 1.
    if output.status.code() != Some(i32::from(found)) {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    let verdict = printed.lines().next().unwrap_or_default();
    let line = format!("{seconds:.3} s | {verdict}");
    Ok(Search { found, line })
}
