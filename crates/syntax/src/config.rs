//! Configuration files, which list the files of a development.

use nom::bytes::complete::{take_till, take_till1, take_while};
use nom::sequence::preceded;
use nom::{IResult, Offset, Parser};

use crate::lexer::is_space;
use crate::{Name, Span};

/// The entries of a `.cfg` file, in order, repeats included.
///
/// An entry is the first word of a line, unless that starts with `%`. The rest of the line is
/// ignored, as in Twelf.
pub fn parse_config(text: &str) -> Vec<Name<'_>> {
    let mut entries = Vec::new();
    let mut rest = text;
    while let Ok((after, word)) = first_word_of_line(rest) {
        if !word.starts_with('%') {
            let start = text.offset(word);
            entries.push(Name {
                text: word,
                span: Span::between(start, start + word.len()),
            });
        }
        rest = after;
    }
    entries
}

/// `entry` with the rest of its line in `text`, up to a comment: a path that may have spaces.
pub fn whole_entry<'a>(text: &'a str, entry: Name) -> Name<'a> {
    let start = entry.span.start as usize;
    let line = text[start..].lines().next().unwrap_or_default();
    let comment = line
        .as_bytes()
        .windows(2)
        .position(|pair| is_space(pair[0]) && pair[1] == b'%');
    let path = line[..comment.unwrap_or(line.len())].trim_ascii_end();
    Name {
        text: path,
        span: Span::between(start, start + path.len()),
    }
}

fn first_word_of_line(input: &str) -> IResult<&str, &str, ()> {
    let space = |character| u8::try_from(character).is_ok_and(is_space);
    let (rest, word) = preceded(take_while(space), take_till1(space)).parse(input)?;
    let (rest, _) = take_till(|character| character == '\n').parse(rest)?;
    Ok((rest, word))
}
