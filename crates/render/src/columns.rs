//! Text in a font of fixed width.

use treize_engine::Tagged;
use unicode_width::UnicodeWidthStr;

/// Breaks `text` between words into one line or more, and indents all but the first.
pub fn wrap(text: &Tagged, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.words() {
        match lines.last_mut() {
            None => lines.push(word.to_owned()),
            Some(line) if columns(line) + columns(word) < width => line.extend([" ", word]),
            Some(_) if word.is_empty() => {}
            Some(_) => lines.push(format!("  {word}")),
        }
    }
    lines
}

pub fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| columns(line)).max().unwrap_or(0)
}

/// A Chinese character takes two columns, and a combining accent none.
pub fn columns(text: &str) -> usize {
    text.width()
}
