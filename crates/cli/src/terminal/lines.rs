//! Reading commands a line at a time, as the server and the REPL do.

use std::io::{self, BufRead};

/// The next line of standard input, without its end. It is decoded as a file is.
pub fn read_line() -> io::Result<Option<String>> {
    let line = io::stdin().lock().split(b'\n').next().transpose()?;
    Ok(line.map(|bytes| treize_syntax::decode(bytes.strip_suffix(b"\r").unwrap_or(&bytes))))
}

/// The first word of `text` and what follows it, without the spaces around either.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}
