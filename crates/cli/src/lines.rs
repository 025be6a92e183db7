//! Reading commands a line at a time, as the server and the REPL do.

use std::io::{self, BufRead};

/// The next line of standard input, without its end. Bytes that are not UTF-8 are replaced.
pub fn read_line() -> io::Result<Option<String>> {
    let line = io::stdin().lock().split(b'\n').next().transpose()?;
    Ok(line.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
}

/// The first word of `text` and what follows it, without the spaces around either.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}
