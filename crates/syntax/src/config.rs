//! Configuration files, which list the files of a development.

use nom::bytes::complete::{take_till, take_till1, take_while};
use nom::sequence::preceded;
use nom::{IResult, Offset, Parser};

use crate::lexer::is_space;
use crate::{Name, Problem, Span};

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

/// The warning that `entry` is followed on its line in `text` by more than a comment, if it is.
pub fn unread_after(text: &str, entry: Name) -> Option<Problem> {
    let line = whole_entry(text, entry);
    let rest = line.text.get(entry.text.len()..)?;
    let rest = rest.trim_start_matches(|character| u8::try_from(character).is_ok_and(is_space));
    if rest.is_empty() {
        return None;
    }
    let end = line.span.end as usize;
    let message = format!("the rest of this line, `{rest}`, is ignored");
    let problem = Problem::new(Span::between(end - rest.len(), end), message);
    Some(problem.note("put each file on a line of its own, and start a comment with `%`"))
}

fn first_word_of_line(input: &str) -> IResult<&str, &str, ()> {
    let space = |character| u8::try_from(character).is_ok_and(is_space);
    let (rest, word) = preceded(take_while(space), take_till1(space)).parse(input)?;
    let (rest, _) = take_till(|character| character == '\n').parse(rest)?;
    Ok((rest, word))
}
