//! Twelf's directives, and the errors for those that are not read.

use crate::token::COMMENT_SYNTAX;
use crate::{Problem, Span};

/// Every directive that Twelf knows, supported or not.
pub const DIRECTIVES: &[&str] = &[
    "%abbrev",
    "%assert",
    "%block",
    "%clause",
    "%compile",
    "%covers",
    "%define",
    "%deterministic",
    "%establish",
    "%fquery",
    "%freeze",
    "%include",
    "%infix",
    "%keepTable",
    "%mode",
    "%name",
    "%open",
    "%postfix",
    "%prefix",
    "%prove",
    "%query",
    "%querytabled",
    "%reduces",
    "%sig",
    "%solve",
    "%struct",
    "%subord",
    "%tabled",
    "%terminates",
    "%thaw",
    "%theorem",
    "%total",
    "%trustme",
    "%unique",
    "%use",
    "%where",
    "%worlds",
];

/// `word`, if it is a directive.
pub(crate) fn known(word: &str) -> Option<&'static str> {
    DIRECTIVES.iter().copied().find(|&known| known == word)
}

/// The error for a directive that the grammar has no rule for.
pub(crate) fn rejected(word: &str, span: Span) -> Problem {
    unknown(word, span).unwrap_or_else(|| Problem::new(span, format!("`{word}` is not supported")))
}

/// The error for `word`, unless it is one of Twelf's directives.
pub(crate) fn unknown(word: &str, span: Span) -> Option<Problem> {
    if DIRECTIVES.contains(&word) {
        return None;
    }
    let problem = Problem::new(span, format!("unknown directive `{word}`"));
    Some(match nearest(word) {
        Some(near) => problem.note(format!("did you mean `{near}`?")),
        None => problem.note(COMMENT_SYNTAX),
    })
}

/// The directive that `word` may be a misspelling of.
pub(crate) fn nearest(word: &str) -> Option<&'static str> {
    let tolerance = if word.len() > 6 { 2 } else { 1 };
    DIRECTIVES
        .iter()
        .filter(|known| known.len().abs_diff(word.len()) <= tolerance)
        .map(|known| (distance(word.as_bytes(), known.as_bytes()), *known))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, known)| known)
}

/// The fewest insertions, deletions, replacements and swaps between two words, ignoring case.
fn distance(from: &[u8], to: &[u8]) -> usize {
    let same = |row: usize, column: usize| from[row - 1].eq_ignore_ascii_case(&to[column - 1]);
    let mut table = vec![vec![0; to.len() + 1]; from.len() + 1];
    for row in 0..=from.len() {
        for column in 0..=to.len() {
            table[row][column] = if row == 0 || column == 0 {
                row + column
            } else {
                let replace = table[row - 1][column - 1] + usize::from(!same(row, column));
                let best = replace.min(table[row - 1][column].min(table[row][column - 1]) + 1);
                let swapped =
                    row > 1 && column > 1 && same(row - 1, column) && same(row, column - 1);
                if swapped {
                    best.min(table[row - 2][column - 2] + 1)
                } else {
                    best
                }
            };
        }
    }
    table[from.len()][to.len()]
}
