//! Text in a font of fixed width.

/// Breaks `text` at spaces into one line or more, and indents all but the first.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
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

pub fn columns(text: &str) -> usize {
    text.chars().count()
}
