//! Loading any text ends without a panic, and the kernel accepts what reconstruction does.

#![no_main]

use std::cell::RefCell;

use treize_engine::Engine;
use treize_fuzz::{engine, listen};

thread_local! {
    /// Loaded once, since that takes longer than most inputs do.
    static PRELUDE: RefCell<Engine> = {
        let mut engine = engine();
        let prelude = include_str!("../../files/metatheory/prelude.elf");
        assert!(engine.load_text("prelude.elf", prelude, listen).is_ok());
        let options = &mut engine.options;
        options.echo = true;
        options.certify = true;
        options.allow_unsafe = true;
        RefCell::new(engine)
    };
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    PRELUDE.with_borrow_mut(|engine| {
        let prelude = engine.snapshot();
        engine.load_text("fuzz.elf", &String::from_utf8_lossy(bytes), listen);
        assert!(engine.restore(&prelude));
    });
});
