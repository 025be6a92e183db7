//! How soon false conjectures are refuted. They are the `false-*.elf` of the folder `cases/conjectures`
//! beside the conformance suites, so these rows need `TREIZE_SUITES`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::contest::{Entrant, RUNS, Row, judged};
use crate::workloads::treize;

const BOUND: Duration = Duration::from_secs(1);

pub fn rows() -> Vec<Row> {
    let Some(suites) = std::env::var_os("TREIZE_SUITES").map(PathBuf::from) else {
        return Vec::new();
    };
    let entries = fs::read_dir(suites.join("cases/conjectures"))
        .into_iter()
        .flatten();
    let mut files = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
    files.sort();
    let row = |file: PathBuf| {
        let name = file.file_stem()?.to_str()?.strip_prefix("false-")?;
        Some(Row {
            name: format!("prover/{name}"),
            run: Box::new(move || refute(&file)),
        })
    };
    files.into_iter().filter_map(row).collect()
}

/// The whole process, beside one that only loads the file.
fn refute(file: &Path) -> Result<String, String> {
    let refuting = best(&Entrant {
        status: 1,
        ..treize("refute", &["refute", "claim"], file)
    })?;
    let loading = best(&treize("check", &["check"], file))?;
    let line = format!(
        "refute {:.3} s | {:.1}x its check",
        refuting.as_secs_f64(),
        refuting.div_duration_f64(loading)
    );
    judged(line, refuting < BOUND, "it should take under a second")
}

fn best(entrant: &Entrant) -> Result<Duration, String> {
    let mut best = Duration::MAX;
    for _ in 0..RUNS {
        let cost = entrant.run();
        best = best.min(
            cost.map_err(|error| format!("{} failed: {error}", entrant.label))?
                .time,
        );
    }
    Ok(best)
}
