//! Columns and line breaks in the figures of rules.

use treize_engine::Engine;
use treize_render::text;

fn figure(signature: &str, rule: &str) -> String {
    let mut engine = Engine::default();
    assert!(engine.load_text("rules.elf", signature, |_| {}).is_ok());
    text::rules(&engine.outline().unwrap(), rule, 40).unwrap()
}

#[test]
fn a_line_is_as_wide_as_its_judgment_looks() {
    let signature = "t : type. 自然 : t. e\u{301} : t. p : t -> type. r : p 自然 <- p e\u{301}.";
    assert_eq!(figure(signature, "r"), " p e\u{301}\n────── r\np 自然");
}

#[test]
fn no_line_breaks_inside_a_string() {
    let string = format!("\"{}\"", "word ".repeat(10));
    let signature = format!("%use equality/strings. p : string -> type. r : p {string}.");
    let figure = figure(&signature, "r");
    assert!(figure.ends_with(&format!("\np\n  {string}")), "{figure}");
}
