//! Loading any text ends without a panic, and the kernel accepts what reconstruction does.

#![no_main]

use std::cell::RefCell;

use treize::Session;
use treize_fuzz::{listen, session};

thread_local! {
    /// Loaded once, since that takes longer than most inputs do.
    static PRELUDE: RefCell<Session> = {
        let mut session = session();
        let prelude = include_str!("../../files/metatheory/prelude.elf");
        assert!(session.load_text("prelude.elf", prelude, listen).is_ok());
        let options = session.options_mut();
        options.echo = true;
        options.certify = true;
        options.allow_unsafe = true;
        RefCell::new(session)
    };
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    PRELUDE.with_borrow_mut(|session| {
        let prelude = session.checkpoint();
        session.load_text("fuzz.elf", &String::from_utf8_lossy(bytes), listen);
        assert!(session.restore(&prelude));
    });
});
