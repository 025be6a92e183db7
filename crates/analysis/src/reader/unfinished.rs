//! Making a declaration that is still being typed into one that can be read.

use treize_syntax::{Bracket, TokenKind, tokens};

/// `text` up to its first period, with whatever is open there closed, and a period.
pub(super) fn finished(text: &str) -> String {
    let (mut open, mut end, mut lacks_term) = (Vec::new(), 0, false);
    for token in tokens(text) {
        match token.kind {
            TokenKind::Period | TokenKind::End | TokenKind::Stop | TokenKind::Fault(_) => break,
            TokenKind::LineComment | TokenKind::BlockComment => continue,
            TokenKind::Open(bracket) => open.push(bracket),
            TokenKind::Close(_) => _ = open.pop(),
            _ => {}
        }
        end = token.span.end as usize;
        lacks_term = matches!(
            token.kind,
            TokenKind::Arrow
                | TokenKind::BackArrow
                | TokenKind::Colon
                | TokenKind::Equals
                | TokenKind::Open(_)
                | TokenKind::Close(Bracket::Square | Bracket::Curly)
        );
    }
    let mut finished = text[..end].to_owned();
    if lacks_term {
        finished.push_str(" _");
    }
    for bracket in open.into_iter().rev() {
        finished.push_str(match bracket {
            Bracket::Round => ")",
            Bracket::Square => "] _",
            Bracket::Curly => "} _",
        });
    }
    finished + " ."
}
