use treize_syntax::{Parser, parse_config, parse_goal, parse_term};

use crate::show::{expr, fixities, results, slice, term};

#[test]
fn depth_needs_no_call_stack() {
    const DEPTH: usize = 100_000;
    let nests = [
        ("(", ")"),
        ("s (", ")"),
        ("[x] ", ""),
        ("{x:", "} a"),
        ("a -> ", ""),
        ("", " <- a"),
        ("a , ", ""),
        ("~ ", ""),
        ("", " !"),
        ("", " a"),
        ("%{", "}%"),
    ];
    let run = move || {
        for (before, after) in nests {
            let text = format!("c : f {}z{}.", before.repeat(DEPTH), after.repeat(DEPTH));
            assert!(results(&text).next().unwrap().is_ok(), "{before}z{after}");
        }
    };
    std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(run)
        .unwrap()
        .join()
        .unwrap();
}

/// Seeded texts made of `pieces`, so that a failure repeats.
fn random_texts(pieces: &str) -> impl Iterator<Item = String> {
    let pieces: Vec<_> = pieces.split('|').collect();
    let mut state = 13_u64;
    let mut below = move |bound: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % bound
    };
    (0..50_000).map(move |_| {
        (0..below(14))
            .map(|_| pieces[below(pieces.len())])
            .collect()
    })
}

#[test]
fn any_text_is_read_to_its_end_with_valid_spans() {
    let pieces = "a|X|λ| | |\n|.|. |:| : | = |_|(|)|[|]|{|}|%|%{|}%|\"|\x04|\0| -> | + | ~ |1 |* |\
                  %query |%define |%solve |%name |%infix left |%sig |--|(*|*)|mode |\u{A0}";
    for text in random_texts(pieces) {
        let mut read = 0;
        for result in results(&text) {
            if let Err(error) = &result {
                slice(&text, error.problem.span);
                _ = (error.problem.offered_repair()).map(|repair| repair.apply(&text));
            }
            let span = result.map_or_else(|error| error.span, |declaration| declaration.span);
            assert!(
                read <= span.start && !slice(&text, span).is_empty(),
                "{text:?}"
            );
            read = span.end;
        }
        let mut parser = Parser::new(&text);
        while parser.next_phrase(&fixities).is_some() {}
        let _ = (parse_goal(&text, &fixities), parse_config(&text));
    }
}

#[test]
fn the_span_of_a_term_reads_as_that_term() {
    for text in random_texts("a |b |c |(|)|(a)|[x]|{x:a}|-> |<- |: |+ |, |* |~ |not |! |? ") {
        if let Ok((tree, root)) = parse_term(&text, &fixities) {
            assert_eq!(
                term(slice(&text, tree.span(root))),
                expr(&tree, root),
                "{text:?}"
            );
        }
    }
}
