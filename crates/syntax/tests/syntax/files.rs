use treize_syntax::{Position, Source, parse_config};

use crate::show::slice;

fn decode(bytes: &[u8]) -> String {
    Source::from_bytes("test", bytes).text().to_owned()
}

#[test]
fn encodings() {
    assert_eq!(decode(b"\xEF\xBB\xBFa"), "a");
    assert_eq!(decode(b"% caf\xE9 \xCE\xBB"), "% café λ");
    assert_eq!(decode(b"% \x93\x80\x94"), "% “€”");
    assert_eq!(decode(b"a\0 \0\xBB\x03"), "a λ");
    assert_eq!(decode(b"% \0a\0b\0c"), "% \0a\0b\0c");
    assert_eq!(decode(b"\xFF\xFEa\0\xBB\x03"), "aλ");
    assert_eq!(decode(b"\xFE\xFF\0a\x03\xBB\0"), "aλ\u{FFFD}");
}

#[test]
fn carriage_returns_end_lines_only_where_nothing_else_does() {
    assert_eq!(decode(b"% a\rb\r"), "% a\nb\n");
    assert_eq!(decode(b"% a\rb\r\n"), "% a\rb\r\n");
}

#[test]
fn positions_count_characters() {
    let source = Source::new("test", "a\r\nλx\n");
    let place = |offset| {
        let Position { line, column } = source.position(offset);
        (line, column)
    };
    assert_eq!(
        [0, 2, 3, 4, 5, 7, 99].map(place),
        [(1, 1), (1, 3), (2, 1), (2, 1), (2, 2), (3, 1), (3, 1)]
    );
}

#[test]
fn a_source_can_be_shared_between_threads() {
    fn shared<T: Send + Sync>() {}
    shared::<Source>();
}

#[test]
fn an_entry_is_the_first_word_of_a_line() {
    let text = "%c x\n\n  a.elf b.elf\r\n\t% d\nété/s.cfg \nlast%.elf";
    let entries = parse_config(text);
    let names: Vec<_> = entries.iter().map(|entry| entry.text).collect();
    assert_eq!(names, ["a.elf", "été/s.cfg", "last%.elf"]);
    assert!(
        entries
            .iter()
            .all(|entry| slice(text, entry.span) == entry.text)
    );
}
