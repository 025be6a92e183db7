//! The parser of `.elf` files reads any bytes to their end, and its spans lie in the text.

#![no_main]

use treize_syntax::{Parser, Source, Span, first_phrase, parse_goal, parse_term};

#[path = "../../../crates/syntax/tests/syntax/show.rs"]
#[allow(dead_code, reason = "only the table of operators is needed")]
mod show;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = Source::from_bytes("fuzz.elf", bytes);
    let text = source.text();
    let check = |span: Span| {
        assert!(text.get(span.start as usize..span.end as usize).is_some());
        assert!(source.position(span.start).line <= source.position(span.end).line);
    };
    for next in [Parser::next_declaration, Parser::next_phrase] {
        let mut parser = Parser::new(text);
        while let Some(parsed) = next(&mut parser, &show::fixities) {
            match parsed {
                Ok(declaration) => check(declaration.span),
                Err(error) => [error.span, error.problem.span].into_iter().for_each(check),
            }
        }
    }
    check(parse_term(text, &show::fixities).map_or_else(|it| it.span, |(tree, it)| tree.span(it)));
    if let Err(problem) = parse_goal(text, &show::fixities) {
        check(problem.span);
    }
    assert!(first_phrase(text).is_none_or(|length| text.is_char_boundary(length)));
});
