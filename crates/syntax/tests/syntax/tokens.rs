//! The tokens that are offered with their comments.

use treize_syntax::{Fault, TokenKind, tokens};

fn read(text: &str) -> Vec<(TokenKind, &str)> {
    let spelt = tokens(text).map(|token| {
        let range = token.span.start as usize..token.span.end as usize;
        (token.kind, &text[range])
    });
    spelt.collect()
}

#[test]
fn comments_have_their_spans() {
    assert_eq!(
        read("é % one. %{\n%{ a %{ b }% }% \"% c\"%"),
        [
            (TokenKind::Name, "é"),
            (TokenKind::LineComment, "% one. %{"),
            (TokenKind::BlockComment, "%{ a %{ b }% }%"),
            (TokenKind::Text, "\"% c\""),
            (TokenKind::LineComment, "%"),
        ]
    );
}

#[test]
fn nothing_follows_what_ends_the_input() {
    let stopped = [(TokenKind::LineComment, "% a "), (TokenKind::Stop, "%.")];
    assert_eq!(read("% a %. b"), stopped);
    let unclosed = TokenKind::Fault(Fault::UnclosedComment);
    assert_eq!(read("%{ a"), [(unclosed, "%{")]);
}
