//! The playground's WebAssembly module under Node, beside the native program.

use std::path::Path;
use std::process::Command;

use crate::contest::{RUNS, Row, judged};
use crate::workloads::{in_project, treize};

/// How many checks one Node process makes. It compiles hot code better as it goes.
const CHECKS: usize = 10;

pub fn rows() -> Vec<Row> {
    vec![Row {
        name: "web/figure2".into(),
        run: Box::new(figure2),
    }]
}

/// A check of Figure 2, with the loading of the rules. It may take three times as long as natively.
fn figure2() -> Result<String, String> {
    let page = in_project("crates/web/page");
    if !page.join("engine/treize_web_bg.wasm").is_file() {
        return Ok("SKIPPED: the module is not built; see docs/playground.md".into());
    }
    let program = in_project("queries/programs/figure2.loop");
    let check = treize("native", &["loop", "check"], &program);
    let [mut native, mut first, mut later] = [f64::INFINITY; 3];
    for _ in 0..RUNS {
        let times = checks_in_node(&page, &program)?;
        first = first.min(times[0]);
        later = times[1..].iter().copied().fold(later, f64::min);
        for _ in 0..CHECKS {
            let cost = check.run().map_err(|error| error.to_string())?;
            native = native.min(cost.time.as_secs_f64());
        }
    }
    let cell = |time: f64| format!("{time:.3} s ({:.1}x)", time / native);
    let line = format!(
        "native {native:.3} s | WebAssembly {} | its first check {}",
        cell(later),
        cell(first)
    );
    judged(line, later <= 3.0 * native, "not within 3 times")
}

/// The seconds that each check takes in a new process.
fn checks_in_node(page: &Path, program: &Path) -> Result<Vec<f64>, String> {
    let output = Command::new("npm")
        .current_dir(page)
        .args(["run", "--silent", "time", "--"])
        .arg(program)
        .arg(CHECKS.to_string())
        .output()
        .map_err(|error| format!("`npm` failed: {error}"))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    let seconds = |line: &str| line.parse().map_err(|_| format!("`{line}` is no time"));
    let printed = String::from_utf8_lossy(&output.stdout);
    printed.lines().map(seconds).collect()
}
