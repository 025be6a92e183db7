//! Any line is a server command or an error, and any path in one can be asked for.

#![no_main]

use protocol::Command;
use treize_fuzz::{Memory, engine, listen};

#[path = "../../../crates/cli/src/terminal/lines.rs"]
#[allow(dead_code, reason = "standard input is not read")]
pub(crate) mod lines;
/// Where the protocol looks for those.
mod terminal {
    pub(crate) use crate::lines;
}
#[path = "../../../crates/cli/src/server/protocol.rs"]
#[allow(dead_code, reason = "only some commands are carried out")]
mod protocol;

const FILES: Memory = Memory {
    configuration: b"nat.elf",
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut engine = engine();
    for line in String::from_utf8_lossy(bytes).split('\n') {
        match Command::parse(line) {
            None => assert_eq!(line.trim(), ""),
            Some(Err(message)) => assert!(!message.contains('\n')),
            Some(Ok(Command::Set("chatter", value))) => engine.options.echo = value != "0",
            Some(Ok(Command::Set("unsafe", value))) => {
                engine.options.allow_unsafe = value == "true";
            }
            Some(Ok(Command::ShowDeclaration(name))) => drop(engine.declaration(name)),
            Some(Ok(Command::Make(path) | Command::LoadFile(path))) => {
                assert!(!path.is_empty() && line.contains(path) || path == "sources.cfg");
                engine.load_from(&FILES, path, listen);
            }
            Some(Ok(Command::Reset | Command::Quit)) => engine.reset(),
            Some(Ok(_)) => {}
        }
    }
});
