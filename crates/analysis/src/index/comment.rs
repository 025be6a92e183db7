//! The comment that belongs to a declaration.

use treize_syntax::{TokenKind, tokens};

use super::file::File;

/// The comments that reach down to the declaration at `offset`, with no empty line between. One
/// that starts on the last line of the declaration before belongs to that.
pub(super) fn above(file: &File, offset: u32) -> Option<String> {
    let declarations = &file.declarations;
    let begun = declarations.partition_point(|declaration| declaration.span.start <= offset);
    let (declaration, earlier) = declarations[..begun].split_last()?;
    if offset > declaration.span.end {
        return None;
    }
    let start = earlier.last().map_or(0, |previous| previous.span.end);
    let gap = &file.source.text()[start as usize..declaration.span.start as usize];
    let first_line_end = if earlier.is_empty() {
        0
    } else {
        gap.find('\n')?
    };
    let (mut lines, mut previous_end) = (Vec::new(), 0);
    let is_apart = |between: &str| between.matches('\n').count() > 1;
    for comment in tokens(gap).filter(|comment| comment.span.start as usize >= first_line_end) {
        let range = comment.span.range();
        if is_apart(&gap[previous_end..range.start]) {
            lines.clear();
        }
        previous_end = range.end;
        let text = &gap[range];
        if comment.kind == TokenKind::BlockComment {
            let inside = &text["%{".len()..text.len() - "}%".len()];
            lines.extend(inside.lines().map(str::trim));
        } else {
            lines.push(text.trim_start_matches('%').trim());
        }
    }
    let text = lines.join("\n").trim().to_owned();
    (!text.is_empty() && !is_apart(&gap[previous_end..])).then_some(text)
}
