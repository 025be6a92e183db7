//! Any `.cfg` file is read, and loading it ends, even if it lists itself.

#![no_main]

use treize_fuzz::{Memory, engine, listen};
use treize_syntax::{Source, parse_config};

libfuzzer_sys::fuzz_target!(|configuration: &[u8]| {
    let source = Source::from_bytes("sources.cfg", configuration);
    for entry in parse_config(source.text()) {
        let range = entry.span.start as usize..entry.span.end as usize;
        assert_eq!(&source.text()[range], entry.text);
    }
    engine().load_from(&Memory { configuration }, "sources.cfg", listen);
});
