//! What every front end says of a load and of a solution.

use treize_engine::{Sink, Solution, Summary};

/// `1 query`, `2 queries`.
pub fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The values of its variables, or that it has none.
pub fn solution(solution: &Solution<impl Sink>) -> String {
    let text = solution.to_string();
    if text.is_empty() {
        "Yes.".to_owned()
    } else {
        text
    }
}

/// The same, as one of several.
pub fn numbered(found: &Solution) -> String {
    format!("% Solution {}\n{}", found.number(), solution(found))
}

/// The last line of a check. `certified` counts theorems, if that was asked for.
pub fn verdict(summary: &Summary, certified: Option<usize>) -> String {
    let grounds = grounds(summary);
    match certified {
        _ if summary.has_errors() => format!("Rejected: {grounds}."),
        _ if !summary.is_ok() => format!("Unfinished: {grounds}."),
        Some(count) => format!("Accepted: {grounds}, {count} certified."),
        None => format!("Accepted: {grounds}."),
    }
}

/// What is wrong, and what is left to do, or else what was loaded.
pub fn grounds(summary: &Summary) -> String {
    if summary.is_ok() {
        contents(summary)
    } else if !summary.has_errors() {
        unfinished(summary)
    } else if summary.holes > 0 {
        format!("{}; {}", damage(summary), unfinished(summary))
    } else {
        damage(summary)
    }
}

/// What was loaded, as in `2 files, 14 declarations, 1 query, 3 theorems`.
pub fn contents(summary: &Summary) -> String {
    [
        counted(summary.files as u64, "file", "files"),
        counted(summary.declarations as u64, "declaration", "declarations"),
        counted(summary.queries as u64, "query", "queries"),
        counted(summary.theorems as u64, "theorem", "theorems"),
    ]
    .join(", ")
}

/// What is left to do, as in `2 holes, and 1 directive not proved as a result`.
pub fn unfinished(summary: &Summary) -> String {
    let holes = counted(summary.holes as u64, "hole", "holes");
    match summary.unfinished {
        0 => holes,
        1 => format!("{holes}, and 1 directive not proved as a result"),
        count => format!("{holes}, and {count} directives not proved as a result"),
    }
}

fn damage(summary: &Summary) -> String {
    let errors = counted(summary.errors as u64, "error", "errors");
    match summary.skipped as u64 {
        0 => errors,
        count => {
            let skipped = counted(count, "declaration", "declarations");
            format!("{errors}, and {skipped} skipped as a result")
        }
    }
}
